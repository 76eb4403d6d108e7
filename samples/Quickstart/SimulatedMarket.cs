using MathNet.Numerics.Distributions;
using VolatilityModels;
using VolatilityModels.Models;
using VolatilityModels.Pricing;

namespace Quickstart;

/// <summary>Returns, a realized variance and index quotes from a Realized EGARCH model with known parameters.</summary>
internal static class SimulatedMarket
{
    private const int Days = 2500;
    private const int Seed = 1;

    /// <summary>Part of the truth: quotes this precise would turn a wrong first variance into a bias.</summary>
    public static VarianceStart Start => VarianceStart.Unconditional;

    /// <summary>For percent returns, and near the estimates for the S&amp;P 500.</summary>
    public static IReadOnlyDictionary<string, double> Truth { get; } = new Dictionary<string, double>
    {
        ["lambda"] = 0.03,
        ["omega"] = -0.005,
        ["beta"] = 0.985,
        ["tau1"] = -0.08,
        ["tau2"] = 0.015,
        ["gamma"] = 0.1,
        ["kappa"] = -0.3,
        ["phi"] = 1.05,
        ["delta1"] = -0.08,
        ["delta2"] = 0.12,
        ["sigma"] = 0.55,
        ["xi"] = -0.9,
        ["sigma_index"] = 1,
    };

    public static MarketData Create()
    {
        var model = new VixModel(new RealizedEgarch { Start = Start });

        // Paths start where a fit stands, so the market opens with one ordinary day.
        var firstDay = MarketData.FromReturns([0.5], ReturnUnit.Percent).WithRealizedVariance([0.5]);
        var path = model.Filter(firstDay, Truth).Simulate(Days - 1, paths: 1, new SimulationOptions(Seed)).ToMarketData();
        DateOnly[] weekdays = [.. Enumerable.Range(0, Days).Select(day => new DateOnly(2015, 1, 5).AddDays(day / 5 * 7 + day % 5))];
        var market = MarketData.FromReturns([.. firstDay.Returns, .. path.Returns], ReturnUnit.Percent, weekdays)
            .WithRealizedVariance([.. firstDay.RealizedMeasures[0].Values, .. path.RealizedMeasures[0].Values]);

        var noise = new Normal(0, Truth["sigma_index"], new Random(Seed));
        return market.WithVolatilityIndex([.. model.Filter(market, Truth).ImpliedIndex.Select(index => index + noise.Sample())]);
    }
}
