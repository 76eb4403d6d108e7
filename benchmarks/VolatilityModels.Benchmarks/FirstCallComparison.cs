using System.Diagnostics;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>A script's first GARCH fit, the JIT included, each time in a new process.</summary>
internal sealed class FirstCallComparison : IComparison
{
    public const string Command = "first-fit";

    public string Name => "first-call";

    public static void Measure()
    {
        double[] returns = SharedData.Column(Workloads.SpxFile, "return_cc", 100);
        var watch = Stopwatch.StartNew();
        _ = new Garch().Fit(MarketData.FromReturns(returns, ReturnUnit.Percent)).Parameters;
        Console.WriteLine(watch.ElapsedMilliseconds);
    }

    public void Run()
    {
        double[] times =
        [
            .. Enumerable.Range(0, 7).Select(_ => Peer.Run("dotnet", [typeof(IComparison).Assembly.Location, Command]).GetDouble()).Order(),
        ];
        Console.WriteLine($"The first GARCH fit of a process: {times[3]} ms (from {times[0]} to {times[^1]})");
    }
}
