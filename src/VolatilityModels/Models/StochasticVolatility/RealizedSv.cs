using static System.FormattableString;

namespace VolatilityModels.Models;

/// <summary>
/// Realized stochastic volatility (Takahashi, Omori and Watanabe 2009): <see cref="StochasticVolatility"/> and a noisy measure of its
/// variance.
/// </summary>
/// <remarks>
/// <code>
/// log x_t = ξ + g_t + σ_u u_t      u ~ N(0, 1)
/// </code>
/// adds the parameters <c>xi</c> and <c>sigma_u</c>. A day whose measure is NaN contributes its return alone.
/// </remarks>
public sealed record RealizedSv : SvModel
{
    /// <summary>The name of the realized measure x; by default the data's first realized variance.</summary>
    public string? Measure { get; init; }

    private protected override string Family => "RSV";

    private protected override string Qualifier => Measure is null ? "" : $" ({Measure})";

    private protected override SvParameter[] MeasureParameters => [SvParameter.Xi, SvParameter.SigmaU];

    /// <inheritdoc cref="StochasticVolatility.Fix"/>
    public RealizedSv Fix(string name, double value) => this with { FixedValues = Fixing(name, value) };

    private protected override string MeasureOf(MarketData data)
    {
        var measure = data.Measure(Measure, Name);
        int days = measure.Values.Count(value => !double.IsNaN(value));
        return days >= LeastDays
            ? measure.Name
            : throw new VolatilityDataException(Invariant(
                $"{Name} needs the realized measure '{measure.Name}' on at least {LeastDays} days, and has it on {days}. ")
                + $"Check its dates, or use {nameof(StochasticVolatility)}.");
    }
}
