using VolatilityModels;
using VolatilityModels.Diagnostics;

namespace Replication;

/// <summary>The table of descriptive statistics with which the papers open.</summary>
internal static class Summary
{
    public static void Summarize(this Workspace work, string name, params IEnumerable<(string Name, Series Values)> series) => work.Save(
        name,
        series.Select(each => (each.Name, each.Values, Moments: SummaryStatistics.Of(each.Values))),
        each => each.Name,
        ("observations", each => each.Moments.Observations),
        ("mean", each => each.Moments.Mean.Estimate),
        ("standard deviation", each => each.Moments.StandardDeviation.Estimate),
        ("skewness", each => each.Moments.Skewness.Estimate),
        ("kurtosis", each => each.Moments.Kurtosis.Estimate),
        ("minimum", each => each.Moments.Minimum),
        ("maximum", each => each.Moments.Maximum),
        ("autocorrelation (1)", each => Autocorrelations.Of(each.Values, lags: 1).Values[1]),
        ("adjusted Ljung-Box (10)", each => ResidualTests.AdjustedLjungBox(each.Values, lags: 10).Statistic));
}
