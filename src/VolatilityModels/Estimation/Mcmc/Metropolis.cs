namespace VolatilityModels.Estimation;

internal static class Metropolis
{
    /// <summary>The probability of accepting a proposal with this log ratio; 0 for NaN, which a diverging proposal gives.</summary>
    public static double Acceptance(double logRatio) => double.IsNaN(logRatio) ? 0 : Math.Exp(Math.Min(0, logRatio));
}
