using System.Numerics.Tensors;

namespace VolatilityModels.Estimation;

/// <summary>The moments of ξ_t that a <see cref="KalmanFilter"/> gives, by state and row.</summary>
internal sealed class KalmanStates(int count, int rows, bool withVariances)
{
    public double[][] Filtered { get; } = Table(count, rows);

    public double[][] Smoothed { get; } = Table(count, rows);

    public double[][] FilteredVariances { get; } = Table(count, withVariances ? rows : 0);

    public double[][] SmoothedVariances { get; } = Table(count, withVariances ? rows : 0);

    /// <summary>From the filtered mean a, followed by the rows of its covariance P: the smoothed a + Pr and P − PNP.</summary>
    public void Record(int row, ReadOnlySpan<double> filtered, ReadOnlySpan<double> r, ReadOnlySpan<double> n)
    {
        for (int i = 0; i < count; i++)
        {
            var p = filtered.Slice((i + 1) * r.Length, r.Length);
            (Filtered[i][row], Smoothed[i][row]) = (filtered[i], filtered[i] + TensorPrimitives.Dot(p, r));
            if (withVariances)
            {
                double variance = FilteredVariances[i][row] = p[i];
                for (int j = 0; j < count; j++)
                {
                    variance -= p[j] * TensorPrimitives.Dot(p, n.Slice(j * r.Length, r.Length));
                }

                SmoothedVariances[i][row] = variance;
            }
        }
    }

    private static double[][] Table(int count, int rows) => [.. Enumerable.Range(0, count).Select(_ => new double[rows])];
}
