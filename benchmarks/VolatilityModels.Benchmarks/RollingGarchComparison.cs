using System.Runtime.InteropServices;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>922 daily GARCH and EGARCH refits on 1,000 Nikkei days, each begun warm and with its forecast, beside a loop over arch.</summary>
internal sealed class RollingGarchComparison : IComparison
{
    private const int Window = 1000;
    private const int Refits = 922;

    public string Name => "rolling-garch";

    public void Run()
    {
        var data = SharedData.Market("nikkei_study.csv", "return_cc", ReturnUnit.Percent).Between(new(2013, 11, 14))[..(Window + Refits - 1)];
        var study = new RollingStudy { Window = Window, MaxThreads = 1 };
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(file, MemoryMarshal.AsBytes(data.Returns.Span));
            foreach (string name in (string[])["garch", "egarch"])
            {
                var model = Workloads.Models[name];
                var (seconds, arch) =
                    Timing.BesidePeer(() => study.Run([model], data), () => Peer.Python("arch_rolling.py", file, $"{Window}", name));
                Timing.Print($"{Refits} {model.Name} refits, one thread", seconds, "arch", arch.GetProperty("seconds").GetDouble());
                double[] gaps = [.. study.Run([model], data).Forecasts(model.Name)
                    .Zip(arch.GetProperty("variances").EnumerateArray(), (row, peer) => Math.Abs(row.Variance / peer.GetDouble() - 1)).Order()];
                Console.WriteLine($"  relative difference of the forecasts: median {gaps[Refits / 2]:E1}, largest {gaps[^1]:E1}");
            }
        }
        finally
        {
            File.Delete(file);
        }

        var idle = new Idle(new Garch().Fit(data));
        double overhead = Timing.Median(() => study.Run([idle], data)) / Refits;
        Console.WriteLine($"The study's own work, with a model that does none: {1e6 * overhead:F2} µs an origin");
    }

    private sealed class Idle(IVolatilityFit fit) : IVolatilityModel
    {
        public string Name => "idle";

        public IVolatilityFit Fit(MarketData data) => fit;
    }
}
