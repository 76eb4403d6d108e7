using System.Runtime.CompilerServices;
using VolatilityModels.Estimation;

namespace VolatilityModels.Benchmarks;

/// <summary>The textbook Kalman filter, with full matrices in reused arrays and scores by central differences, on the library's scale.</summary>
internal sealed class PlainMatrixFilter : ILikelihood
{
    private readonly double[] _y;
    private readonly double[][] _x, _scores;
    private readonly KalmanCoordinates _coordinates;

    public PlainMatrixFilter(double[] y, Regressor[] regressors, KalmanCoordinates coordinates)
    {
        double noise = Math.Sqrt(new Ols().Fit(y, regressors).ResidualVariance);
        double[] sizes = [.. regressors.Select(regressor => Math.Sqrt(regressor.Values.Average(value => value * value)))];
        (_y, _coordinates) = (Array.ConvertAll(y, value => value / noise), coordinates);
        _x = [.. y.Select((_, t) => regressors.Select((regressor, j) => regressor.Values[t] / sizes[j]).Prepend(1).ToArray())];
        _scores = [.. coordinates.Free.Select(_ => new double[y.Length])];
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> outerProduct)
    {
        const double Step = 1e-5;
        double[] moved = point.ToArray();
        for (int i = 0; i < moved.Length; i++)
        {
            Array.Clear(_scores[i]);
            moved[i] = point[i] + Step;
            Filter(moved, _scores[i], 0.5 / Step);
            moved[i] = point[i] - Step;
            Filter(moved, _scores[i], -0.5 / Step);
            moved[i] = point[i];
            gradient[i] = _scores[i].Sum();
            for (int j = 0; j <= i && !outerProduct.IsEmpty; j++)
            {
                outerProduct[i * moved.Length + j] = outerProduct[j * moved.Length + i] =
                    System.Numerics.Tensors.TensorPrimitives.Dot<double>(_scores[i], _scores[j]);
            }
        }

        return Filter(moved, _scores[0], 0);
    }

    /// <summary>product = left · right', by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTransposed(double[] left, double[] right, double[] product, int rows, int k)
    {
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < k; j++)
            {
                double sum = 0;
                for (int l = 0; l < k; l++)
                {
                    sum += left[i * k + l] * right[j * k + l];
                }

                product[i * k + j] = sum;
            }
        }
    }

    /// <summary>The log-likelihood; each row's term, times the weight, is added to <paramref name="terms"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Filter(double[] point, double[] terms, double weight)
    {
        int k = _coordinates.Count;
        double[] theta = _coordinates.Parameters(point), f = new double[k * k], p = new double[k * k], fp = new double[k * k];
        double[] state = new double[k], updated = new double[k], px = new double[k];
        for (int i = 0; i < k; i++)
        {
            (f[i * k + i], p[i * k + i]) = (theta[k + i], theta[2 * k + i] / (1 - theta[k + i] * theta[k + i]));
        }

        double total = 0;
        for (int t = 0; t < _y.Length; t++)
        {
            double[] x = _x[t];
            double error = _y[t], variance = theta[^1];
            MultiplyTransposed(x, p, px, 1, k);
            for (int i = 0; i < k; i++)
            {
                error -= x[i] * (theta[i] + state[i]);
                variance += x[i] * px[i];
            }

            for (int i = 0; i < k; i++)
            {
                double gain = px[i] / variance;
                updated[i] = state[i] + gain * error;
                for (int j = 0; j < k; j++)
                {
                    p[i * k + j] -= gain * px[j];
                }
            }

            MultiplyTransposed(updated, f, state, 1, k);
            MultiplyTransposed(f, p, fp, k, k);
            MultiplyTransposed(fp, f, p, k, k);
            for (int i = 0; i < k; i++)
            {
                p[i * k + i] += theta[2 * k + i];
            }

            double term = -0.5 * (Math.Log(Math.Tau * variance) + error * error / variance);
            terms[t] += weight * term;
            total += term;
        }

        return total;
    }
}
