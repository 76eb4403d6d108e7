using MathNet.Numerics.LinearAlgebra.Double;
using VolatilityModels.Numerics;

namespace VolatilityModels.Estimation;

/// <summary>An autoregressive proposal that leaves a multivariate t, fitted to the posterior, unchanged.</summary>
/// <remarks>At full reach it draws independently from that t; where the t fits badly, a short reach makes it a random walk.</remarks>
internal sealed class ParameterProposal(ChainTuning tuning)
{
    private const double Freedom = 8;

    // Too wide costs a few rejections; too narrow lets the chain stick in a tail.
    private const double Widening = 1.1;

    private readonly double[] _center = tuning.Center;
    private readonly double[] _root = Root(tuning.Covariance, tuning.Center.Length);
    private readonly double[] _whitened = new double[tuning.Center.Length];

    /// <summary>Fills <paramref name="proposal"/>, and returns what its log acceptance ratio adds to the change in log density.</summary>
    public double Propose(ReadOnlySpan<double> current, Span<double> proposal, double reach, RandomStream random)
    {
        // A t is a normal with a random scale: draw the scale given the point, then step within that normal.
        int count = _center.Length;
        double before = SquaredDistance(current), after = 0, shape = (Freedom + count) / 2;
        double kept = Math.Sqrt(1 - reach * reach), noise = reach * Math.Sqrt((Freedom + before) / (2 * random.NextGamma(shape)));
        for (int i = 0; i < count; i++)
        {
            _whitened[i] = kept * _whitened[i] + noise * random.NextNormal();
            after += _whitened[i] * _whitened[i];
            proposal[i] = _center[i] + Lower(i, i + 1);
        }

        return shape * Math.Log((Freedom + after) / (Freedom + before));
    }

    /// <summary>The squared distance from the center, in units of the t's scale.</summary>
    public double SquaredDistance(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int i = 0; i < _center.Length; i++)
        {
            _whitened[i] = (point[i] - _center[i] - Lower(i, i)) / _root[i * _center.Length + i];
            sum += _whitened[i] * _whitened[i];
        }

        return sum;
    }

    private static double[] Root(double[] covariance, int count) =>
        count == 0 ? [] : new DenseMatrix(count, count, covariance).Cholesky().Factor.Multiply(Widening).ToRowMajorArray();

    private double Lower(int row, int columns)
    {
        double sum = 0;
        for (int column = 0; column < columns; column++)
        {
            sum += _root[row * _center.Length + column] * _whitened[column];
        }

        return sum;
    }
}
