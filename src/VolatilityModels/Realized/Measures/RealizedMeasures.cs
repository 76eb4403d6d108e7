using System.Numerics.Tensors;
using MathNet.Numerics;
using static System.FormattableString;
using static VolatilityModels.Realized.WindowTerms;

namespace VolatilityModels.Realized;

/// <summary>Estimators of one day's variance and quarticity from its n intraday log returns r.</summary>
/// <remarks>
/// Variances are in the square of the returns' unit, and quarticities in its fourth power. Too few returns, or one that is not
/// finite, throw a <see cref="VolatilityDataException"/>.
/// </remarks>
public static partial class RealizedMeasures
{
    private const string Series = "The intraday return";

    // E|z|^(4/3) for a standard normal z, cubed.
    private static readonly double TripowerMoment = 4 * Math.Pow(SpecialFunctions.Gamma(7.0 / 6) / Constants.SqrtPi, 3);

    /// <summary>Realized variance, RV = Σ r².</summary>
    public static double Variance(ReadOnlySpan<double> returns) => Sum<Square>(returns, "Realized variance", hidesNaN: false);

    /// <summary>Σ r² over the positive returns (Barndorff-Nielsen, Kinnebrock and Shephard 2010).</summary>
    public static double UpsideSemivariance(ReadOnlySpan<double> returns) => Sum<UpsideSquare>(returns, "A semivariance");

    /// <summary>Σ r² over the negative returns.</summary>
    public static double DownsideSemivariance(ReadOnlySpan<double> returns) => Sum<DownsideSquare>(returns, "A semivariance");

    /// <summary>Realized quarticity, n/3 Σ r⁴.</summary>
    public static double Quarticity(ReadOnlySpan<double> returns) =>
        returns.Length / 3.0 * Sum<FourthPower>(returns, "Realized quarticity", hidesNaN: false);

    /// <summary>Bipower variation, BV = π/2 · n/(n−L) Σ |r_i r_{i−L}| (Barndorff-Nielsen and Shephard 2004).</summary>
    /// <param name="returns">The day's returns.</param>
    /// <param name="staggered">Whether L is 2 rather than 1, which skips the correlation that noise gives to neighbors.</param>
    public static double BipowerVariation(ReadOnlySpan<double> returns, bool staggered = false) =>
        Math.PI / 2 * Sum<Bipower>(returns, "Bipower variation", staggered ? 2 : 1, hidesNaN: staggered);

    /// <summary>Tripower quarticity, TQ = n μ⁻³ · n/(n−2L) Σ |r_i r_{i−L} r_{i−2L}|^(4/3), with μ = E|z|^(4/3).</summary>
    /// <inheritdoc cref="BipowerVariation" path="/param"/>
    public static double TripowerQuarticity(ReadOnlySpan<double> returns, bool staggered = false) =>
        returns.Length / TripowerMoment * Sum<Tripower>(returns, "Tripower quarticity", staggered ? 2 : 1);

    /// <summary>MinRV = π/(π−2) · n/(n−1) Σ min(|r_i|, |r_{i+1}|)² (Andersen, Dobrev and Schaumburg 2012).</summary>
    public static double MinimumVariance(ReadOnlySpan<double> returns) => Math.PI / (Math.PI - 2) * Sum<MinimumSquare>(returns, "MinRV");

    /// <summary>MedRV = π/(6 − 4√3 + π) · n/(n−2) Σ median(|r_{i−1}|, |r_i|, |r_{i+1}|)² (Andersen, Dobrev and Schaumburg 2012).</summary>
    public static double MedianVariance(ReadOnlySpan<double> returns) =>
        Math.PI / (6 - 4 * Constants.Sqrt3 + Math.PI) * Sum<MedianSquare>(returns, "MedRV");

    /// <summary>MedRQ = 3πn/(9π + 72 − 52√3) · n/(n−2) Σ median(|r_{i−1}|, |r_i|, |r_{i+1}|)⁴.</summary>
    public static double MedianQuarticity(ReadOnlySpan<double> returns) =>
        3 * Math.PI * returns.Length / (9 * Math.PI + 72 - 52 * Constants.Sqrt3) * Sum<MedianFourthPower>(returns, "MedRQ");

    /// <summary>The c = Σ(r − r̄)² / Σ RV that scales a measure of the trading hours to the whole day (Hansen and Lunde 2005).</summary>
    /// <param name="dailyReturns">Close-to-close returns.</param>
    /// <param name="variances">The measure on the same days, in the square of the returns' unit.</param>
    public static double WholeDayScale(ReadOnlySpan<double> dailyReturns, ReadOnlySpan<double> variances)
    {
        if (dailyReturns.Length != variances.Length || variances.Length < 2)
        {
            throw new VolatilityDataException(Invariant(
                $"There are {dailyReturns.Length} daily returns and {variances.Length} variances; give both for each of at least 2 days."));
        }

        DataChecks.RequireFinite(dailyReturns, "The daily return");
        DataChecks.Require(variances, null, value => value >= 0 && double.IsFinite(value), "The realized variance", "Leave that day out.");
        double mean = TensorPrimitives.Average(variances), deviation = TensorPrimitives.StdDev(dailyReturns);
        return mean > 0
            ? deviation * deviation / mean
            : throw new VolatilityDataException("Every realized variance is zero; check that the prices are not stale.");
    }

    /// <summary>The sum of a term, scaled up from its number of summands to the number of returns.</summary>
    private static double Sum<TTerm>(ReadOnlySpan<double> returns, string measure, int lag = 1, bool hidesNaN = true)
        where TTerm : IWindowTerm
    {
        int lost = (TTerm.Width - 1) * lag;
        RequireCount(returns, lost + 1, measure);
        if (hidesNaN)
        {
            DataChecks.RequireFinite(returns, Series);
        }

        return Finite(WindowSums.Sum<TTerm>(returns, lag), returns) * (returns.Length / (double)(returns.Length - lost));
    }

    private static void RequireCount(ReadOnlySpan<double> returns, long least, string measure)
    {
        if (returns.Length < least)
        {
            throw new VolatilityDataException(Invariant(
                $"{measure} needs at least {least} intraday returns, and there are {returns.Length}. Sample more often or leave the day out."));
        }
    }

    // Where a bad return always shows in the result, looking for it only then saves a pass over the data.
    private static double Finite(double result, ReadOnlySpan<double> returns)
    {
        if (double.IsFinite(result))
        {
            return result;
        }

        DataChecks.RequireFinite(returns, Series);
        throw new VolatilityDataException(Invariant(
            $"The measure overflows on an intraday return of {TensorPrimitives.MaxMagnitude(returns)}; pass log returns."));
    }
}
