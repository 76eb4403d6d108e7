using System.Diagnostics;
using System.Numerics.Tensors;
using VolatilityModels.Models;
using VolatilityModels.Pricing;

namespace VolatilityModels.Benchmarks;

/// <summary>
/// Simulated paths: their speed against arch, which also keeps every path and averages the variances, and their memory when streamed.
/// </summary>
internal sealed class SimulationComparison : IComparison
{
    public string Name => "simulation";

    public void Run()
    {
        // First, while the process's peak memory is still its own.
        var vix = new VixModel(new RealizedEgarch()).Fit(Workloads.SpxWithVix());
        var watch = Stopwatch.StartNew();
        vix.CumulativeReturns(ProbabilityMeasure.RiskNeutral, 250, 1_000_000, new(Seed: 1) { MaxThreads = 1 }, burnIn: 750);
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"A million Realized EGARCH paths of 1,000 days: {watch.Elapsed.TotalSeconds:F1} s, "
            + $"peak memory of the process {process.PeakWorkingSet64 >> 20} MB");

        var fit = new Garch().Fit(Workloads.Spx());
        double last = 0;
        var (seconds, arch) = Timing.BesidePeer(Simulate, () => Peer.Python("arch_fit.py", SharedData.PathOf(Workloads.SpxFile), "simulation"));
        Timing.Print(
            $"100,000 GARCH paths of 22 days ({last:F3}, {arch.GetProperty("value").GetDouble():F3})",
            seconds,
            "arch",
            arch.GetProperty("seconds").GetDouble());

        void Simulate()
        {
            var paths = fit.Simulate(22, 100_000, new(Seed: 1) { MaxThreads = 1 });
            for (int day = 0; day < paths.Days; day++)
            {
                last = TensorPrimitives.Average(paths.VariancesOn(day).Span);
            }
        }
    }
}
