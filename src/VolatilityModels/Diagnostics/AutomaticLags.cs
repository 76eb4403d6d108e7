using VolatilityModels.Numerics;

namespace VolatilityModels.Diagnostics;

/// <summary>How many lags a long-run variance needs.</summary>
internal static class AutomaticLags
{
    /// <summary>
    /// Andrews's (1991) choice for an AR(1) with the series' first autocorrelation, and at least Newey and West's rule of thumb, because
    /// noisy losses have long memory behind a small first autocorrelation. It is at most half of the series.
    /// </summary>
    public static int For(ReadOnlySpan<double> values, LagWindow window)
    {
        int n = values.Length;
        double rho = Math.Clamp(Standardized.TryCreate(values)?.Autocorrelation(1) ?? 0, -0.97, 0.97);
        return Math.Min(n / 2, Math.Max((int)Bandwidth(rho, n, window), LongRunVariance.DefaultLags(n)));
    }

    /// <summary>Andrews's (1991) bandwidth for n values of an AR(1) with the autocorrelation rho.</summary>
    public static double Bandwidth(double rho, int n, LagWindow window) => window == LagWindow.Bartlett
        ? 1.1447 * Math.Cbrt(n * Math.Pow(2 * rho / (1 - rho * rho), 2))
        : 2.6614 * Math.Pow(n * 4 * rho * rho / Math.Pow(1 - rho, 4), 0.2);
}
