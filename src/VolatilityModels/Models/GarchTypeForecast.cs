using System.Numerics.Tensors;

namespace VolatilityModels.Models;

/// <summary>A variance forecast with the expected returns that go with it.</summary>
public sealed class GarchTypeForecast : VarianceForecast
{
    internal GarchTypeForecast(PathModel origin, double[] variances, DateOnly? date, ForecastMethod method, CancellationToken cancellation)
        : base(variances, origin.Dynamics.Structure.Unit, date, method)
    {
        var (structure, recursion) = (origin.Dynamics.Structure, origin.Dynamics.Recursion);
        double[] lags = Array.ConvertAll(recursion[structure.AutoregressionAt..structure.PendingAt], coefficient => coefficient.Value);
        double[] means = [.. origin.LastReturns, .. variances];
        foreach (ref double mean in structure.Mean.HasPremium ? means.AsSpan(lags.Length) : [])
        {
            mean = origin.Dynamics.Premium.Value * (structure.Engine.PremiumIsInVariance ? mean : Math.Sqrt(mean)) - structure.Convexity * mean;
        }

        for (int day = lags.Length; day < means.Length; day++)
        {
            means[day] = (structure.Mean.HasPremium ? means[day] : 0) + origin.Carry + recursion[Structure.MeanAt].Value + Echo(lags, means, day);
        }

        (Means, ReturnVariances) = (Series.Wrap(means.AsMemory(lags.Length)), Variances);
        if (lags.Length > 0)
        {
            // A shock echoes through the mean's lags into later returns, and so into their sum.
            double[] echoes = new double[Horizon], sums = new double[Horizon];
            for (int day = 0; day < Horizon; day++)
            {
                echoes[day] = day == 0 ? 1 : Echo(lags, echoes, day);
                sums[day] = echoes[day] + (day > 0 ? sums[day - 1] : 0);
            }

            (ReturnVariances, CumulativeVariances) = (Spread(echoes, variances, cancellation), Spread(sums, variances, cancellation));
        }
    }

    /// <summary>Each day's expected return. A premium λ√h is taken at the expected variance, which from day 2 on slightly overstates it.</summary>
    public Series Means { get; }

    /// <summary>
    /// Each day's return's variance as seen from the origin. It exceeds <see cref="VarianceForecast.Variances"/> under an autoregressive mean.
    /// </summary>
    public Series ReturnVariances { get; }

    private static double Echo(double[] lags, double[] values, int day)
    {
        double sum = 0;
        for (int j = 0; j < Math.Min(lags.Length, day); j++)
        {
            sum += lags[j] * values[day - 1 - j];
        }

        return sum;
    }

    private static Series Spread(double[] weights, double[] variances, CancellationToken cancellation)
    {
        double[] spread = new double[variances.Length], squares = Array.ConvertAll(weights, weight => weight * weight);
        for (int day = 0; day < spread.Length; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            TensorPrimitives.MultiplyAdd(squares.AsSpan(0, spread.Length - day), variances[day], spread.AsSpan(day), spread.AsSpan(day));
        }

        return Series.Wrap(spread);
    }
}
