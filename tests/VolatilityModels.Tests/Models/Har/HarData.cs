using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Models;

internal static class HarData
{
    /// <summary>Dated days whose measures share a persistent log variance; a tenth of them have a jump.</summary>
    public static MarketData Simulate(int days, ReturnUnit unit = ReturnUnit.Percent)
    {
        var random = new RandomStream(1);
        double scale = unit == ReturnUnit.Percent ? 1 : 1e-4, level = 0;
        double[] Draw(Func<int, double> value) => [.. Enumerable.Range(0, days).Select(value)];
        double[] variance = Draw(_ => scale * Math.Exp(level = 0.96 * level + 0.2 * random.NextNormal()));
        double[] c = Draw(t => variance[t] * Math.Exp(0.3 * random.NextNormal()));
        double[] j = Draw(_ => random.NextDouble() < 0.1 ? scale * random.NextDouble() : 0), rv = Draw(t => c[t] + j[t]);
        double[] down = Draw(t => rv[t] * (0.3 + 0.4 * random.NextDouble()));
        DateOnly[] dates = [.. Enumerable.Range(0, days).Select(new DateOnly(2020, 1, 1).AddDays)];
        return MarketData.FromReturns(Draw(t => Math.Sqrt(1.5 * variance[t]) * random.NextNormal()), unit, dates)
            .WithRealizedVariance(rv)
            .WithRealizedMeasure(c, "c", MeasureKind.Continuous)
            .WithRealizedMeasure(j, "j", MeasureKind.Jump)
            .WithRealizedMeasure(Draw(t => c[t] * c[t] * (1 + random.NextDouble())), "rq", MeasureKind.Quarticity)
            .WithRealizedMeasure(Draw(t => rv[t] - down[t]), "up", MeasureKind.UpsideSemivariance)
            .WithRealizedMeasure(down, "down", MeasureKind.DownsideSemivariance);
    }

    public static Series Values(this MarketData data, string measure) => data.Measure(measure, "The test").Values;

    public static MarketData ReturnsOnly(this MarketData data) => MarketData.FromReturns(data.Returns, data.Unit, [.. data.Dates!]);
}
