using VolatilityModels.Numerics;

namespace VolatilityModels.Estimation;

/// <summary>Looks past the kinks on either side of a maximum, where a rough likelihood has its neighboring maxima.</summary>
/// <remarks>
/// Between kinks the likelihood is a parabola with the maximum's curvature, so one gradient beyond a kink tells how high that piece peaks.
/// </remarks>
internal static class KinkScan
{
    private const double Nearest = 0.08;
    private const double Gain = 1e-5;

    /// <summary>
    /// A point higher than <paramref name="maximum"/> within <paramref name="reach"/> standard errors along a rough coordinate, or null.
    /// </summary>
    /// <remarks>Each pair of probes lies <paramref name="growth"/> times as far out as the pair before.</remarks>
    public static async Resumable<double[]?> FindHigher(
        ILikelihood likelihood,
        Bounds bounds,
        Maximum maximum,
        double reach,
        double growth,
        CancellationToken cancellation)
    {
        int count = bounds.Count;
        var climb = new Bfgs(likelihood, bounds, cancellation);
        double[] covariance = maximum.InverseCurvature(), step = new double[count];
        List<double[]> points = [];
        for (int i = 0; i < count; i++)
        {
            double variance = likelihood.IsRough(i) ? covariance[i * count + i] : 0;
            for (double distance = Nearest; variance > 0 && Math.Abs(distance) < reach; distance = distance > 0 ? -distance : -growth * distance)
            {
                // The other coordinates follow, as they would if they were estimated again.
                points.Add(new double[count]);
                bounds.Move(maximum.Point, covariance.AsSpan(i * count, count), distance / Math.Sqrt(variance), points[^1]);
            }
        }

        (double[]? best, double highest) = (null, maximum.Value + Gain);
        var probes = await climb.ProbeAll([.. points]);
        for (int k = 0; k < probes.Length; k++)
        {
            var (point, (value, gradient)) = (points[k], probes[k]);
            (best, highest) = value > highest ? ([.. point], value) : (best, highest);
            if (value + climb.Step.Solve(point, gradient, maximum.Curvature, step) / 2 > highest)
            {
                bounds.Move(point, step, 1, point);
                await climb.Prepare(point);
                value = climb.Probe(point, gradient);
                (best, highest) = value > highest ? (point, value) : (best, highest);
            }
        }

        return best;
    }
}
