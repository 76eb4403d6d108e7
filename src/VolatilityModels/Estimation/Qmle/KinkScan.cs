using VolatilityModels.Numerics;

namespace VolatilityModels.Estimation;

/// <summary>Looks past the kinks on either side of a maximum, where a rough likelihood has its neighboring maxima.</summary>
/// <remarks>
/// Between kinks the likelihood is a parabola with the maximum's curvature, so one gradient beyond a kink tells how high that piece peaks.
/// Distances are in standard errors along a rough coordinate, and the others follow as they would if they were estimated again.
/// </remarks>
internal static class KinkScan
{
    private const double Nearest = 0.08;
    private const double Gain = 1e-5;

    // A piece is passed over only if it would still be too low with this share of the measured curvature.
    private const double Flattest = 0.6;

    /// <summary>A point higher than <paramref name="maximum"/> within about <paramref name="reach"/>, or null.</summary>
    /// <remarks>Where the kinks are not known, each pair of probes lies <paramref name="growth"/> times as far out as the pair before.</remarks>
    public static async Resumable<double[]?> FindHigher(
        ILikelihood likelihood,
        Bounds bounds,
        Maximum maximum,
        double reach,
        double growth,
        CancellationToken cancellation)
    {
        int count = bounds.Count;
        double[] covariance = maximum.InverseCurvature(), step = new double[count];
        List<double[]> points = [];
        for (int i = 0; i < count; i++)
        {
            double error = likelihood.IsRough(i) ? Math.Sqrt(covariance[i * count + i]) : 0;
            if (error > 0)
            {
                await (likelihood.KnowsKinks ? likelihood.Prepare(maximum.Point) : default);
                var distances = likelihood.KnowsKinks
                    ? Promising(likelihood.Kinks(maximum.Point, 2 * reach * error, step), step[i], error, 2 * reach)
                    : Spaced(reach, growth);
                foreach (double distance in distances)
                {
                    points.Add(new double[count]);
                    bounds.Move(maximum.Point, covariance.AsSpan(i * count, count), distance / error, points[^1]);
                }
            }
        }

        return points.Count == 0 ? null : await Highest(new Bfgs(likelihood, bounds, cancellation), maximum, [.. points], step);
    }

    private static IEnumerable<double> Spaced(double reach, double growth)
    {
        for (double distance = Nearest; distance < reach; distance *= growth)
        {
            yield return distance;
            yield return -distance;
        }
    }

    /// <summary>The likely top of each piece between kinks that may rise above the maximum.</summary>
    private static List<double> Promising(List<Kink> kinks, double slopeAtMaximum, double error, double reach)
    {
        kinks.Sort((one, other) => Math.Abs(one.Offset).CompareTo(Math.Abs(other.Offset)));
        List<double> distances = [];
        foreach (int side in (ReadOnlySpan<int>)[1, -1])
        {
            // On a piece the height over the maximum is level + slope·d − d²/2.
            (double level, double slope, double from) = (0, side * slopeAtMaximum * error, double.NaN);
            foreach (var kink in kinks)
            {
                if (double.IsNegative(kink.Offset) == side < 0)
                {
                    Consider(Math.Abs(kink.Offset) / error);
                    from = Math.Abs(kink.Offset) / error;
                    (level, slope) = (level - kink.Jump * error * from, slope + kink.Jump * error);
                }
            }

            Consider(reach);

            void Consider(double to)
            {
                double top = Math.Min(Math.Max(slope / Flattest, from), to), margin = 1e-3 * (to - from);
                if (slope > Flattest * from && level + top * (slope - 0.5 * Flattest * top) > Gain)
                {
                    distances.Add(side * Math.Min(Math.Max(slope, from + margin), to - margin));
                }
            }
        }

        return distances;
    }

    private static async Resumable<double[]?> Highest(Bfgs climb, Maximum maximum, double[][] points, double[] step)
    {
        (double[]? best, double highest) = (null, maximum.Value + Gain);
        var probes = await climb.ProbeAll(points);
        for (int k = 0; k < probes.Length; k++)
        {
            var (point, (value, gradient)) = (points[k], probes[k]);
            (best, highest) = value > highest ? ([.. point], value) : (best, highest);
            if (value + climb.Step.Solve(point, gradient, maximum.Curvature, step) / 2 > highest)
            {
                climb.Bounds.Move(point, step, 1, point);
                await climb.Prepare(point);
                value = climb.Probe(point, gradient);
                (best, highest) = value > highest ? (point, value) : (best, highest);
            }
        }

        return best;
    }
}
