using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;
using static System.FormattableString;

namespace VolatilityModels.Models;

/// <summary>What a model's values and its filtered days say about how far the fit can be trusted.</summary>
internal static class FitChecks
{
    public static IEnumerable<FitWarning> Inspect(Equations equations, Candidate fit)
    {
        var dynamics = fit.Dynamics;
        double persistence = dynamics.ExpectAll(dynamics.Shock, []).Persistence.Value;
        if (!IsStationary(dynamics))
        {
            yield return new(
                WarningKind.NonStationary,
                Invariant($"The model is not stationary (persistence {persistence:G6}): its variance has no long-run level."));
        }

        if (!fit.IsInvertible)
        {
            yield return new(
                WarningKind.NonInvertible,
                dynamics.Structure.Engine.State == StateKind.LogVariance
                    ? "The filter is not invertible on this sample: an error in one day's variance grows instead of fading, so the likelihood is erratic "
                        + "and the variances are unreliable. Use more days, or a model without the log."
                    : "The negative omega takes the variance almost to zero on some day, where the filter magnifies errors and the likelihood is erratic. "
                        + "NonNegativeOmega avoids that.");
        }

        if (fit.IsOutranked)
        {
            yield return new(
                WarningKind.IrregularLikelihood,
                "This is the best proper maximum, but the likelihood is higher elsewhere, where it has no top or the filter is not invertible. "
                + "The data says little about this model; more days, or a simpler model, would help.");
        }

        if (HasHeavyTails(dynamics))
        {
            yield return new(
                WarningKind.HeavyTails,
                "With nu below 3 the variance is mostly that of tails which the data hardly shows, and a small change in nu changes it greatly. "
                + "Quantiles are more reliable than the variance.",
                "nu");
        }

        if (HasCusps(dynamics) && equations.HasFreeMean)
        {
            yield return new(
                WarningKind.NonSmoothLikelihood,
                "With a power or shape of 1 or less the likelihood has a cusp wherever a residual is zero, and other local maxima close by. A zero or fixed mean avoids them."
            );
        }
    }

    public static bool HasHeavyTails(Dynamics dynamics) =>
        dynamics.Structure.ReturnLaw.Shapes is [{ Name: "nu" }, ..] && dynamics.ReturnShape[0].Value < 3;

    public static bool HasCusps(Dynamics dynamics) =>
        (dynamics.Structure.Engine.State == StateKind.Power && dynamics.Recursion[Structure.PowerAt].Value <= 1)
        || (dynamics.Structure.ReturnLaw == Innovation.Ged && dynamics.ReturnShape[0].Value <= 1);

    /// <summary>
    /// Whether the filter is stable on these days: a log model's forgets its start, and no negative intercept all but cancels a variance.
    /// </summary>
    public static bool IsInvertible(Dynamics dynamics, FilteredDays days) => dynamics.Structure.Engine.State == StateKind.LogVariance
        ? Forgetting(dynamics, days.Shocks) < 0
        : dynamics.Intercept.Value >= 0 || TensorPrimitives.Min(days.Variances.Span) > VarianceFloor(dynamics);

    /// <summary>The variance below which a negative intercept has all but cancelled the rest of the recursion.</summary>
    public static double VarianceFloor(Dynamics dynamics) => Math.Max(0, -0.5 * dynamics.Intercept.Value);

    /// <summary>Whether the expected state returns to a level, by the Schur-Cohn test on its autoregression.</summary>
    public static bool IsStationary(Dynamics dynamics)
    {
        double[] slopes = new double[dynamics.Structure.Lags];
        for (int lag = 0; lag < slopes.Length; lag++)
        {
            slopes[lag] = dynamics.Expect(lag, dynamics.Shock).Slope.Value;
        }

        for (int order = slopes.Length; order > 0; order--)
        {
            double last = slopes[order - 1];
            if (!(Math.Abs(last) < 1 - 1e-12))
            {
                return false;
            }

            for (int i = 0, j = order - 2; i <= j; i++, j--)
            {
                (slopes[i], slopes[j]) = ((slopes[i] + last * slopes[j]) / (1 - last * last), (slopes[j] + last * slopes[i]) / (1 - last * last));
            }
        }

        return true;
    }

    /// <summary>The log of the factor by which a log model's filter multiplies an error in its start over the sample.</summary>
    [MethodImpl(Jit.Kernel)]
    private static double Forgetting(Dynamics dynamics, ReadOnlySpan<double> shocks)
    {
        var structure = dynamics.Structure;
        double[] c = dynamics.Coefficients([]), errors = new double[structure.Lags + 1];
        (errors[0], double log, int lags, int stride) = (1, 0, structure.Lags, structure.LagAt(1) - Structure.FirstLagAt);
        for (int day = 0; day < shocks.Length; day++)
        {
            // z = e·exp(−½ log h) falls by z/2 for each unit of log h.
            double z = shocks[day], error = errors[0], size = 0;
            for (int lag = 0, at = Structure.FirstLagAt; lag < lags; lag++, at += stride)
            {
                errors[lag] = errors[lag + 1] + error * (c[at] - 0.5 * (c[at + 1] * z + c[at + 3] * Math.Abs(z)) - c[at + 2] * z * z);
                size += Math.Abs(errors[lag]);
            }

            if (size is < 1e-100 or > 1e100 || day == shocks.Length - 1)
            {
                if (size == 0)
                {
                    return double.NegativeInfinity;
                }

                log += Math.Log(size);
                TensorPrimitives.Divide(errors, size, errors);
            }
        }

        return log;
    }
}
