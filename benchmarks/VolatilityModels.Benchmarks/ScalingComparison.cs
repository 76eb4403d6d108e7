using VolatilityModels.Evaluation;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>How time and allocated memory grow with ten times the days, assets or paths, and what a second core gives.</summary>
internal sealed class ScalingComparison : IComparison
{
    public string Name => "scaling";

    public void Run()
    {
        var (model, truth) = (new Garch(), KnownModels.Truth("garch"));
        var (history, fit) = (model.Simulate(truth, 100_000, ReturnUnit.Percent, seed: 1), model.Fit(KnownModels.Data("garch")));
        var assets = Enumerable
            .Range(0, 500)
            .Select(seed => KeyValuePair.Create($"{seed}", model.Simulate(truth, 2000, ReturnUnit.Percent, seed)))
            .ToArray();
        Tenfold("10,000 to 100,000 days", 10_000, days => model.Fit(history[..days]));
        Tenfold("50 to 500 assets", 50, count => FitAll(count, threads: 1));
        Tenfold("100,000 to a million paths", 100_000, paths => fit.Simulate(22, paths, new(Seed: 1) { MaxThreads = 1 }));
        Timing.Print(
            "500 assets on two threads",
            Timing.Median(() => FitAll(500, threads: 2)),
            "one thread",
            Timing.Median(() => FitAll(500, threads: 1)));

        void FitAll(int count, int threads) => SeriesFits.Of(model, assets[..count].ToDictionary(), new FitOptions { MaxThreads = threads });
    }

    private static void Tenfold(string title, int size, Action<int> work)
    {
        double time = Timing.Median(() => work(10 * size), 1) / Timing.Median(() => work(size), 1);
        Console.WriteLine($"{title,-52} time {time:F1}x, memory {Allocated(10 * size) / Allocated(size):F1}x");

        double Allocated(int own)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            work(own);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }
}
