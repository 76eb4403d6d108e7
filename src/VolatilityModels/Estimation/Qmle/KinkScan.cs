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
    public static double[]? FindHigher(
        ILikelihood likelihood,
        Bounds bounds,
        Maximum maximum,
        double reach,
        double growth,
        CancellationToken cancellation)
    {
        int count = bounds.Count;
        var climb = new Bfgs(likelihood, bounds, cancellation);
        double[] covariance = maximum.InverseCurvature(), point = new double[count], gradient = new double[count], step = new double[count];
        (double[]? best, double highest) = (null, maximum.Value + Gain);
        foreach (int i in Enumerable.Range(0, count).Where(i => likelihood.IsRough(i) && covariance[i * count + i] > 0))
        {
            for (double distance = Nearest; Math.Abs(distance) < reach; distance = distance > 0 ? -distance : -growth * distance)
            {
                // The other coordinates follow, as they would if they were estimated again.
                bounds.Move(maximum.Point, covariance.AsSpan(i * count, count), distance / Math.Sqrt(covariance[i * count + i]), point);
                double value = climb.Probe(point, gradient);
                Keep(value);
                if (value + climb.Step.Solve(point, gradient, maximum.Curvature, step) / 2 > highest)
                {
                    bounds.Move(point, step, 1, point);
                    Keep(climb.Probe(point, gradient));
                }
            }
        }

        return best;

        void Keep(double value) => (best, highest) = value > highest ? ([.. point], value) : (best, highest);
    }
}
