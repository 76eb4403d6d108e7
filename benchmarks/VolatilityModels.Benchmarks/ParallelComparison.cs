using VolatilityModels.Evaluation;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>What rolling windows and many assets gain from sharing a register, and from a second core.</summary>
internal sealed class ParallelComparison : IComparison
{
    public string Name => "parallel";

    public void Run()
    {
        var spx = Workloads.Spx();
        var assets = Workloads.Assets(500).ToDictionary();
        foreach (var model in (GarchTypeModel[])[new Garch(), new Egarch(), new Aparch()])
        {
            Compare($"{assets.Count} {model.Name} assets", model, (own, threads) => SeriesFits.Of(own, assets, new() { MaxThreads = threads }));
        }

        foreach (var model in (GarchTypeModel[])[new Garch(), new Egarch(), new RealizedEgarch()])
        {
            var study = new RollingStudy { Window = 2000 };
            string title = $"{spx.Count - study.Window + 1} {model.Name} refits";
            Compare(title, model, (own, threads) => (study with { MaxThreads = threads }).Run([own], spx));
        }
    }

    private static void Compare(string title, IVolatilityModel model, Action<IVolatilityModel, int> work)
    {
        var (shared, alone) = Timing.InTurns(() => work(model, 1), () => work(new Alone(model), 1));
        Timing.Print($"{title}, several to a register", shared, "one", alone);
        var (two, one) = Timing.InTurns(() => work(model, 2), () => work(model, 1));
        Timing.Print("  on two threads", two, "one", one);
    }

    /// <summary>The same fits behind the public interface, where they cannot share a register with one another.</summary>
    private sealed class Alone(IVolatilityModel model) : IVolatilityModel
    {
        public string Name => model.Name;

        public IVolatilityFit Fit(MarketData data) => model.Fit(data);

        public IVolatilityFit Fit(MarketData data, FitOptions options) => model.Fit(data, options);
    }
}
