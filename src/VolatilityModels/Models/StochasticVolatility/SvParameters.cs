namespace VolatilityModels.Models;

/// <summary>One value of every parameter, for percent returns.</summary>
internal readonly record struct SvParameters(double Mu, double Phi, double Sigma, double Rho, double Xi, double SigmaU, double Nu, double Mean)
{
    public const int Count = 8;

    /// <summary>The values that switch off what a model lacks: no leverage, normal errors and a zero mean.</summary>
    public static SvParameters Neutral => new(0, 0, 1, 0, 0, 1, double.PositiveInfinity, 0);

    public static SvParameters Unknown => new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    public bool IsStudent => double.IsFinite(Nu);

    /// <summary>The variance of the log variance when nothing is known.</summary>
    public double StationaryVariance => Sigma * Sigma / (1 - Phi * Phi);

    /// <summary>The variance of the next log variance, given today's and today's return shock.</summary>
    public double StepVariance => Sigma * Sigma * (1 - Rho * Rho);

    public double this[SvParameter parameter] => ((ReadOnlySpan<double>)[Mu, Phi, Sigma, Rho, Xi, SigmaU, Nu, Mean])[parameter.Position];

    public SvParameters With(SvParameter parameter, double value)
    {
        Span<double> values = [Mu, Phi, Sigma, Rho, Xi, SigmaU, Nu, Mean];
        values[parameter.Position] = value;
        return new(values[0], values[1], values[2], values[3], values[4], values[5], values[6], values[7]);
    }

    /// <summary>The expected next log variance, given today's and the normal part ε of today's return shock.</summary>
    public double NextMean(double logVariance, double shock) => Mu + Phi * (logVariance - Mu) + Sigma * Rho * shock;
}
