using System.Runtime.InteropServices;
using VolatilityModels.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>The time per effective draw of the worst-mixing parameter, warm-up included, on one thread and under stochvol's priors.</summary>
internal sealed class SvComparison : IComparison
{
    public string Name => "sv";

    public void Run()
    {
        var data = SharedData.NikkeiFirstWindow();
        var priors = new SvPriors { Nu = Prior.Gamma(1, 0.1) };
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(file, MemoryMarshal.AsBytes(data.Returns.Span));
            foreach (var (errors, argument) in new[] { (Innovation.Normal, "normal"), (Innovation.StudentT, "t") })
            {
                var model = new StochasticVolatility { Mean = MeanEquation.Zero, Innovations = errors, Priors = priors };
                var peer = Peer.R("stochvol_sv.R", file, argument);
                double theirs = peer.GetProperty("seconds").GetDouble() / peer.GetProperty("effective").GetDouble();
                Timing.Print($"{model.Name}, 1,000 days, per effective draw", SecondsPerEffectiveDraw(model, data), "stochvol", theirs);
            }
        }
        finally
        {
            File.Delete(file);
        }
    }

    /// <summary>Pools several seeds, since an effective sample size is itself a noisy estimate.</summary>
    public static double SecondsPerEffectiveDraw(SvModel model, MarketData data)
    {
        List<double> sizes = [];
        double seconds = Timing.Median(
            () => sizes.Add((model with { Seed = sizes.Count }).Fit(data, new() { MaxThreads = 1 })
                .Posterior.Min(draws => draws.EffectiveSampleSize)),
            seconds: 0.1);
        return seconds / sizes.Average();
    }
}

/// <summary>The time per effective draw on ten times the days, simulated from the Nikkei estimates.</summary>
internal sealed class SvScalingComparison : IComparison
{
    public string Name => "sv-scaling";

    public void Run()
    {
        foreach (var errors in new[] { Innovation.Normal, Innovation.StudentT })
        {
            var model = new StochasticVolatility { Mean = MeanEquation.Zero, Innovations = errors, Chains = 1 };
            var nikkei = SharedData.NikkeiFirstWindow();
            var data = model.Fit(nikkei).Parameters.Aggregate(model, (given, row) => given.Fix(row.Name, row.Estimate))
                .Fit(nikkei).Simulate(10_000, 1, new(Seed: 1)).ToMarketData();
            Timing.Print(
                $"{model.Name}, 1,000 days, per effective draw",
                SvComparison.SecondsPerEffectiveDraw(model, data[..1000]),
                "10,000 days",
                SvComparison.SecondsPerEffectiveDraw(model, data));
        }
    }
}

/// <summary>
/// Daily refits on 1,000 Nikkei days with one short chain, begun warm and cold, and the Monte Carlo error of their forecasts.
/// </summary>
internal sealed class SvRollingComparison : IComparison
{
    private const int Windows = 20;

    public string Name => "sv-rolling";

    public void Run()
    {
        var data = SharedData.Market("nikkei_study.csv", "return_cc", ReturnUnit.Percent, "rv5").Between(new(2013, 11, 14));
        foreach (var family in new SvModel[] { new StochasticVolatility { Draws = 3000 }, new RealizedSv { Draws = 600 } })
        {
            var model = family with { Mean = MeanEquation.Zero, Innovations = Innovation.StudentT, Chains = 1 };
            var first = model.Fit(data[..1000]);
            double worst = 0;
            Timing.Print($"{model.Name}, {model.Draws} draws, a warm refit", PerWindow(warm: true), "cold", PerWindow(warm: false));
            Console.WriteLine($"  largest Monte Carlo error of a forecast: {worst:P2}");

            double PerWindow(bool warm) => Timing.Median(
                () =>
                {
                    var fit = first;
                    for (int start = 1; start <= Windows; start++)
                    {
                        fit = model.Fit(data.Slice(start, 1000), new() { WarmStart = warm ? fit : null, MaxThreads = 1 });
                        var forecast = fit.Forecast(1);
                        worst = Math.Max(worst, forecast.MonteCarloErrors[0] / forecast.Variances[0]);
                    }
                },
                seconds: 0.1) / Windows;
        }
    }
}
