using VolatilityModels.Distributions;
using static System.FormattableString;

namespace VolatilityModels.Models;

/// <summary>What a model's values and its filtered days say about how far the fit can be trusted.</summary>
internal static class FitChecks
{
    public static IEnumerable<FitWarning> Inspect(Equations equations, Candidate fit)
    {
        var dynamics = fit.Dynamics;
        if (!IsStationary(dynamics))
        {
            double persistence = dynamics.ExpectAll(dynamics.Shock, []).Persistence.Value;
            yield return new(
                WarningKind.NonStationary,
                Invariant($"The model is not stationary (persistence {persistence:G6}): its variance has no long-run level."));
        }

        if (!fit.IsInvertible)
        {
            yield return new(
                WarningKind.NonInvertible,
                dynamics.Structure.Engine.State == StateKind.LogVariance
                    ? "The filter is not invertible on this sample: an error in one day's variance grows instead of fading, "
                        + "so the likelihood is erratic and the variances are unreliable. Use more days, or a model without the log."
                    : "The negative omega takes the variance almost to zero on some day, "
                        + "where the filter magnifies errors and the likelihood is erratic. NonNegativeOmega avoids that.");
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
                "With a power or shape of 1 or less the likelihood has a cusp wherever a residual is zero, "
                + "and other local maxima close by. A zero or fixed mean avoids them.");
        }
    }

    public static bool HasHeavyTails(Dynamics dynamics) =>
        dynamics.Structure.ReturnLaw.Shapes is [{ Name: "nu" }, ..] && dynamics.ReturnShape[0].Value < 3;

    public static bool HasCusps(Dynamics dynamics) =>
        (dynamics.Structure.Engine.State == StateKind.Power && dynamics.Recursion[Structure.PowerAt].Value <= 1)
        || (dynamics.Structure.ReturnLaw == Innovation.Ged && dynamics.ReturnShape[0].Value <= 1);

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
}
