using VolatilityModels.Numerics;

namespace VolatilityModels.Estimation;

/// <summary>Finds a local maximum and checks it: a climb, then the gradient against a freshly measured Hessian, and again if that fails.</summary>
internal static class Maximizer
{
    // Both are values of g'B⁻¹g: the squared distance to the top in standard errors, and twice the log-likelihood still to gain.
    public const double Tolerance = 1e-7;
    private const double ClimbTolerance = 1e-7;

    private const int MostRounds = 6;

    /// <param name="likelihood">What to maximize.</param>
    /// <param name="bounds">The bounds on its coordinates.</param>
    /// <param name="start">A point within the bounds.</param>
    /// <param name="curvature">Minus the Hessian near the start, if an earlier fit has measured it.</param>
    /// <param name="rival">A maximum already found. A climb that heads for it is abandoned, and it is returned.</param>
    /// <param name="cancellation">Checked before each evaluation.</param>
    /// <returns>Null if the likelihood does not exist at the start.</returns>
    public static async Resumable<Maximum?> Maximize(
        ILikelihood likelihood,
        Bounds bounds,
        double[] start,
        double[]? curvature = null,
        Maximum? rival = null,
        CancellationToken cancellation = default)
    {
        var climb = new Bfgs(likelihood, bounds, cancellation);
        await (curvature is null ? default : climb.Prepare(start));
        climb.Visit(start, curvature);
        if (!double.IsFinite(climb.Value))
        {
            return null;
        }

        bool rough = climb.IsRough;
        double[] step = new double[bounds.Count];
        for (int round = 1; ; round++)
        {
            double before = climb.Value;
            if (!await climb.Climb(round == 1 ? ClimbTolerance : 1e-11, rival))
            {
                return rival;
            }

            bool onKink = rough && climb.Step.Solve(climb.Point, climb.Gradient, climb.OuterProduct, step) > 10 * Tolerance;
            var hessian = await Hessian.Measure(climb, likelihood, onKink);
            double promise = climb.Step.Solve(climb.Point, climb.Gradient, hessian.Metric, step);
            bool level = promise <= Tolerance || (rough && await KinkTest.Passes(climb, hessian.Metric));
            bool isLast = round == MostRounds || climb.IsSpent;
            if (level && promise > Tolerance && await KinkTest.ClimbCusp(climb, hessian.Metric))
            {
                if (!isLast)
                {
                    continue;
                }

                level = false;
            }

            if (!isLast && hessian.Upturn is { } upturn && Escape(climb, upturn))
            {
                continue;
            }

            if (level || isLast || (round > 2 && climb.Value < before + 1e-9))
            {
                // So near the top, Newton's step is exact enough to take unseen.
                bounds.Move(climb.Point, step, level && !rough && hessian.IsDefinite ? 1 : 0, step);
                return new Maximum(step, climb, hessian, converged: level && (!isLast || hessian.Upturn is null));
            }

            climb.Assume(round % 2 == 1 ? hessian.Metric : climb.OuterProduct);
        }
    }

    /// <summary>Leaves a saddle along the direction in which the likelihood curves upwards, if that gains.</summary>
    private static bool Escape(Bfgs climb, double[] direction)
    {
        double[] point = new double[direction.Length], gradient = new double[direction.Length];
        foreach (double length in (ReadOnlySpan<double>)[3, -3, 0.3, -0.3, 0.03, -0.03])
        {
            for (int i = 0; i < point.Length; i++)
            {
                point[i] = climb.Bounds.Clamp(i, climb.Point[i] + length * direction[i]);
            }

            if (climb.Probe(point, gradient) > climb.Value + 1e-8)
            {
                climb.Visit(point);
                return true;
            }
        }

        return false;
    }
}
