using VolatilityModels.Evaluation;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>How time and allocated memory grow with ten times the days, assets or paths.</summary>
internal sealed class ScalingComparison : IComparison
{
    public string Name => "scaling";

    public void Run()
    {
        var model = new Garch();
        var (history, assets) = (model.Simulate(KnownModels.Truth("garch"), 100_000, ReturnUnit.Percent, seed: 1), Workloads.Assets(500));
        var fit = model.Fit(history);
        Tenfold("10,000 to 100,000 days", 10_000, days => model.Fit(history[..days]));
        Tenfold("50 to 500 assets", 50, count => SeriesFits.Of(model, assets[..count].ToDictionary(), new FitOptions { MaxThreads = 1 }));
        Tenfold("100,000 to a million paths, kept", 100_000, Simulate);
        Tenfold("  the same in pages new to the process", 100_000, Simulate, () => GC.Collect(2, GCCollectionMode.Aggressive, true, true));
        Tenfold("100,000 to a million paths, summed in batches", 100_000, paths => new TailRisk { Paths = paths, MaxThreads = 1 }.Forecast(fit, 22));

        void Simulate(int paths) => fit.Simulate(22, paths, new(Seed: 1) { MaxThreads = 1 });
    }

    private static void Tenfold(string title, int size, Action<int> work, Action? before = null)
    {
        var (large, small) = Timing.InTurns(() => work(10 * size), () => work(size), before);
        Console.WriteLine(
            $"{title,-52} {small * 1e3:G3} to {large * 1e3:G4} ms, {large / small:F1}x; allocated {Allocated(10 * size) / Allocated(size):F1}x");

        double Allocated(int own)
        {
            long start = GC.GetAllocatedBytesForCurrentThread();
            work(own);
            return GC.GetAllocatedBytesForCurrentThread() - start;
        }
    }
}
