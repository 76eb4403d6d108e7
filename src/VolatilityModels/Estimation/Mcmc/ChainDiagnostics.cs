using System.Numerics.Tensors;

namespace VolatilityModels.Estimation;

/// <summary>How well chains of equal length, laid end to end, have mixed.</summary>
internal static class ChainDiagnostics
{
    // Bounds the work on chains that never mix; their split R-hat gives them away.
    private const int MostLags = 4000;

    /// <summary>
    /// The effective sample size and split R-hat of Gelman et al. (2013, sections 11.4 and 11.5), with Geyer's monotone sequence.
    /// </summary>
    /// <remarks>Draws that never vary give 1 and infinity.</remarks>
    public static (double EffectiveSize, double RHat) Mixing(ReadOnlySpan<double> draws, int chains)
    {
        int perChain = draws.Length / chains, length = perChain / 2, halves = 2 * chains;
        double[] centered = new double[halves * length], means = new double[halves];
        for (int half = 0; half < halves; half++)
        {
            var part = draws.Slice(half / 2 * perChain + half % 2 * length, length);
            means[half] = TensorPrimitives.Average(part);
            TensorPrimitives.Subtract(part, means[half], centered.AsSpan(half * length));
        }

        if (TensorPrimitives.Min(draws) == TensorPrimitives.Max(draws))
        {
            return (1, double.PositiveInfinity);
        }

        double within = Autocovariance(0), grandMean = means.Average();
        double total = within + means.Sum(mean => (mean - grandMean) * (mean - grandMean)) / (halves - 1);
        double inefficiency = -1, pair = double.PositiveInfinity;
        for (int lag = 0; lag + 1 < Math.Min(length, MostLags); lag += 2)
        {
            pair = Math.Min(pair, 2 - (2 * within - Autocovariance(lag) - Autocovariance(lag + 1)) / total);
            if (pair <= 0)
            {
                break;
            }

            inefficiency += 2 * pair;
        }

        // Never claims more than independent draws would give.
        return (draws.Length / Math.Max(1, inefficiency), Math.Sqrt(total / (within * length / (length - 1))));

        double Autocovariance(int lag)
        {
            double sum = 0;
            for (int start = 0; start < centered.Length; start += length)
            {
                sum += TensorPrimitives.Dot<double>(centered.AsSpan(start, length - lag), centered.AsSpan(start + lag, length - lag));
            }

            return sum / centered.Length;
        }
    }

    /// <summary>
    /// Geweke's (1992) statistic: the mean of each chain's first tenth less that of its last half, summed over chains, in standard errors.
    /// </summary>
    public static double Geweke(ReadOnlySpan<double> draws, int chains)
    {
        int perChain = draws.Length / chains, early = perChain / 10, late = perChain / 2;
        double difference = 0, variance = 0;
        for (int start = 0; start < draws.Length; start += perChain)
        {
            // Under the hypothesis both parts have one spectrum, and the long part estimates it far better.
            ReadOnlySpan<double> first = draws.Slice(start, early), last = draws.Slice(start + perChain - late, late);
            double error = MonteCarloError(last, 1);
            difference += TensorPrimitives.Average(first) - TensorPrimitives.Average(last);
            variance += error * error * (1 + (double)late / early);
        }

        return difference / Math.Sqrt(variance);
    }

    /// <summary>The standard error of the draws' mean.</summary>
    public static double MonteCarloError(ReadOnlySpan<double> draws, int chains) =>
        TensorPrimitives.StdDev(draws) / Math.Sqrt(Mixing(draws, chains).EffectiveSize);
}
