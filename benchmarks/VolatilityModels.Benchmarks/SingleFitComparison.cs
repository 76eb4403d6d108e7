using System.Text.Json;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>From an array of returns to estimates with robust errors, against arch and rugarch.</summary>
internal sealed class SingleFitComparison : IComparison
{
    public string Name => "fits";

    public void Run()
    {
        var spx = Workloads.Spx();
        double[] returns = spx.Returns.ToArray(), measure = spx.RealizedMeasures[0].Values.ToArray();
        string path = SharedData.PathOf(Workloads.SpxFile);
        foreach (var (name, model) in Workloads.Models)
        {
            Compare(() => model.Fit(MarketData.FromReturns(returns, ReturnUnit.Percent)), "arch", () => Peer.Python("arch_fit.py", path, name));
        }

        // rugarch starts at the mean squared return.
        var realized = new RealizedGarch { Mean = MeanEquation.Zero, Start = VarianceStart.Fixed(returns.Average(value => value * value)) };
        Compare(
            () => realized.Fit(MarketData.FromReturns(returns, ReturnUnit.Percent).WithRealizedVariance(measure)),
            "rugarch",
            () => Peer.R("rugarch_fit.R", path));
    }

    private static void Compare(Func<GarchTypeFit> fit, string peer, Func<JsonElement> runPeer)
    {
        var (seconds, result) = Timing.BesidePeer(() => _ = fit().Parameters, runPeer);
        double gain = fit().LogLikelihood - result.GetProperty("value").GetDouble();
        Timing.Print($"{fit().Model.Name} (log-likelihood {gain:+0.0000;-0.0000})", seconds, peer, result.GetProperty("seconds").GetDouble());
    }
}
