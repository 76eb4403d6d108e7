using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Support;

/// <summary>Simulated samples for measuring the size and power of tests, made without the library's models.</summary>
internal static class Experiments
{
    /// <summary>The share of seeded replications in which a p-value is below <paramref name="level"/>.</summary>
    public static double RejectionRate(int replications, Func<RandomStream, double> pValue, double level = 0.05) =>
        Enumerable.Range(0, replications).Count(replication => pValue(new RandomStream(2024, replication)) < level) / (double)replications;

    public static double[] Normals(this RandomStream random, int count)
    {
        double[] values = new double[count];
        random.FillNormal(values);
        return values;
    }

    /// <summary>A stationary AR(1) with variance 1.</summary>
    public static double[] Autoregression(this RandomStream random, int count, double rho, double mean = 0)
    {
        double[] values = random.Normals(count);
        for (int day = 1; day < count; day++)
        {
            values[day] = rho * values[day - 1] + Math.Sqrt(1 - rho * rho) * values[day];
        }

        return Array.ConvertAll(values, value => value + mean);
    }

    /// <summary>GJR returns whose long-run variance is 1, and their conditional variances.</summary>
    public static (double[] Returns, double[] Variances) Clustered(
        this RandomStream random, int count, double alpha = 0.1, double beta = 0.85, double gamma = 0)
    {
        double[] returns = random.Normals(count), variances = new double[count];
        double variance = 1;
        for (int day = 0; day < count; day++)
        {
            variances[day] = variance;
            double shock = returns[day] *= Math.Sqrt(variance);
            variance = 1 - alpha - beta - gamma / 2 + (alpha + (shock < 0 ? gamma : 0)) * shock * shock + beta * variance;
        }

        return (returns, variances);
    }

    /// <summary>Dated percent returns with leverage, and a noisy measure <c>rv</c> of 70% of each day's variance.</summary>
    public static MarketData Market(int days, int seed = 1)
    {
        var random = new RandomStream(seed);
        var (returns, variances) = random.Clustered(days, alpha: 0.05, beta: 0.85, gamma: 0.12);
        DateOnly[] dates = [.. Enumerable.Range(0, days).Select(new DateOnly(2020, 1, 1).AddDays)];
        return MarketData.FromReturns(returns, ReturnUnit.Percent, dates)
            .WithRealizedVariance(
                [.. variances.Select((variance, day) => (0.6 * variance + 0.1 * returns[day] * returns[day]) * random.NextGamma(8) / 8)]);
    }

    /// <summary>Adds quotes that follow the smoothed measure, with a premium and noise.</summary>
    public static MarketData WithIndex(this MarketData market)
    {
        var random = new RandomStream(market.Count);
        double level = 0.7;
        return market.WithVolatilityIndex(
            [.. market.RealizedMeasures[0].Values.Select(
                x => Math.Sqrt(252 * (0.6 + (level += 0.3 * (x - level)))) + 0.5 * random.NextNormal())]);
    }

    /// <summary>The same market up to a position, and other values of every series after it.</summary>
    public static MarketData ChangedAfter(this MarketData market, int last)
    {
        var changed = MarketData.FromReturns(Scaled(market.Returns, -2), market.Unit, [.. market.Dates!])
            .WithRealizedVariance(Scaled(market.RealizedMeasures[0].Values, 3));
        return market.VolatilityIndex is { } quotes ? changed.WithVolatilityIndex(Scaled(quotes, 1.5)) : changed;

        double[] Scaled(Series values, double factor) => [.. values.Select((value, day) => day > last ? factor * value : value)];
    }
}
