using VolatilityModels.Reporting;
using static System.FormattableString;

namespace VolatilityModels.Models;

/// <summary>The log-likelihood at the posterior means, with the latent path integrated out by a particle filter, for the data's unit.</summary>
public sealed class SvLikelihood : TabularResult
{
    private const double LeastEffectiveParticles = 25;

    internal SvLikelihood(double[] dailyTerms, double[] dailyReturnTerms, FitWarning[] warnings)
    {
        (DailyTerms, DailyReturnTerms, Warnings) = (Series.Wrap(dailyTerms), Series.Wrap(dailyReturnTerms), warnings);
        (Total, Returns) = (dailyTerms.Sum(), dailyReturnTerms.Sum());
    }

    /// <summary>The log density of the returns and, for <see cref="RealizedSv"/>, of the log measures.</summary>
    public double Total { get; }

    /// <summary>The returns' part, Σ log p(r_t | all earlier data), which compares with any model of the same returns.</summary>
    public double Returns { get; }

    /// <summary>Each day's term of <see cref="Total"/>.</summary>
    public Series DailyTerms { get; }

    /// <summary>Each day's term of <see cref="Returns"/>.</summary>
    public Series DailyReturnTerms { get; }

    /// <summary>Whether some day left the filter too few particles, which also blurs the conditional variances after it.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; }

    internal static SvLikelihood From(FilteredDay[] days, MarketData data)
    {
        double jacobian = Math.Log(data.Unit.ToPercent());
        return new([.. days.Select(day => day.LogDensity + jacobian)], [.. days.Select(day => day.ReturnLogDensity + jacobian)], Collapse(days, data));
    }

    /// <summary>A warning about the worst of the days, if it left too few particles.</summary>
    internal static FitWarning[] Collapse(FilteredDay[] days, MarketData data)
    {
        var (row, worst) = days.Index().MinBy(day => day.Item.EffectiveParticles);
        return worst.EffectiveParticles >= LeastEffectiveParticles ? [] : [new(WarningKind.PoorMixing, Invariant(
            $"The particle filter kept only {worst.EffectiveParticles:F0} effective particles {DataChecks.Where(data.Dates, row)}, a day that the model finds extreme. Check that day's data, raise Particles, or use t errors."))];
    }

    internal override Report Describe() => new Report("Particle-filter log-likelihood").Fact("Total", Total).Fact("Returns", Returns).Warn(Warnings);
}
