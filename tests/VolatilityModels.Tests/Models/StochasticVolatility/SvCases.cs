using MathNet.Numerics.Distributions;
using VolatilityModels.Distributions;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Models;

/// <summary>Models, and data drawn straight from their equations without the library's simulator.</summary>
internal static class SvCases
{
    public static SvParameters Typical => new(Mu: 0.2, Phi: 0.92, Sigma: 0.35, Rho: -0.6, Xi: -0.5, SigmaU: 0.4, Nu: 8, Mean: 0.05);

    public static FitOptions OneThread { get; } = new() { MaxThreads = 1 };

    /// <summary>A model with one short chain and a small filter.</summary>
    public static SvModel Quick(bool realized = false, bool student = false) =>
        (realized ? new RealizedSv() : (SvModel)new StochasticVolatility()) with
        {
            Innovations = student ? Innovation.StudentT : Innovation.Normal,
            Seed = 1,
            Chains = 1,
            Draws = 1000,
            WarmUp = 200,
            Particles = 1000,
        };

    public static SvModel Fix(this SvModel model, string name, double value) =>
        model is RealizedSv realized ? realized.Fix(name, value) : ((StochasticVolatility)model).Fix(name, value);

    public static SvModel FixAll(this SvModel model, SvParameters values) =>
        model.ModelParameters.Aggregate(model, (sofar, parameter) => sofar.Fix(parameter.Name, values[parameter]));

    /// <summary>Dated percent data from the typical parameters.</summary>
    public static MarketData Data(int days, int seed = 1) => Draw(Typical, days, new Random(seed)).Data;

    /// <summary>Dated percent returns, a measure that is missing on every fifth day, and the log variances behind them.</summary>
    public static (MarketData Data, double[] LogVariances) Draw(SvParameters p, int days, Random random)
    {
        double[] returns = new double[days], measures = new double[days], path = new double[days];
        double g = Normal.Sample(random, p.Mu, p.Sigma / Math.Sqrt(1 - p.Phi * p.Phi));
        for (int day = 0; day < days; day++)
        {
            double shock = Normal.Sample(random, 0, 1), lambda = p.IsStudent ? (p.Nu - 2) / Gamma.Sample(random, p.Nu / 2, 0.5) : 1;
            (path[day], returns[day]) = (g, p.Mean + Math.Sqrt(lambda) * shock * Math.Exp(g / 2));
            measures[day] = day % 5 == 3 ? double.NaN : Math.Exp(Normal.Sample(random, p.Xi + g, p.SigmaU));
            g = p.Mu + p.Phi * (g - p.Mu) + p.Sigma * Normal.Sample(random, p.Rho * shock, Math.Sqrt(1 - p.Rho * p.Rho));
        }

        DateOnly[] dates = [.. Enumerable.Range(0, days).Select(new DateOnly(2020, 1, 1).AddDays)];
        return (MarketData.FromReturns(returns, ReturnUnit.Percent, dates).WithRealizedVariance(measures), path);
    }

    /// <summary>The same days with other returns.</summary>
    public static MarketData WithReturns(this MarketData data, Func<double, int, double> change) =>
        MarketData.FromReturns([.. data.Returns.Select(change)], data.Unit, [.. data.Dates!])
            .WithRealizedVariance(data.RealizedMeasures[0].Values);
}
