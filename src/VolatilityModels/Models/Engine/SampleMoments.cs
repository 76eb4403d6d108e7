using System.Numerics.Tensors;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>The summaries of a sample behind the optimizer's scale, the starting values and the start of the recursion.</summary>
internal sealed class SampleMoments
{
    private readonly int _order;

    // Mean products of the return, the constant and the mean's lags, by rows.
    private readonly double[] _products;

    public SampleMoments(Structure structure, Sample sample)
    {
        int days = sample.Count, lags = structure.Mean.Order;
        (_order, Regression) = (2 + lags, new double[structure.Mean == MeanEquation.Zero ? 0 : 1 + lags]);
        _products = new double[_order * _order];
        for (int i = 0; i < _order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum =
                    i == 1 && j == 1 ? days
                    : i == 1 || j == 1 ? TensorPrimitives.Sum(Column(i == 1 ? j : i))
                    : TensorPrimitives.Dot(Column(i), Column(j));
                _products[i * _order + j] = _products[j * _order + i] = sum / days;
            }
        }

        double[] factor = new double[_products.Length];
        if (Cholesky.Factor(_products, _order, [.. Enumerable.Range(1, Regression.Length)], factor) > 1e-12)
        {
            _products.AsSpan(1, Regression.Length).CopyTo(Regression);
            Cholesky.Solve(factor, Regression);
        }

        (double weighted, double weights, double weight) = (0, 0, 1);
        for (int day = 0; day < Math.Min(75, days); day++, weight *= 0.94)
        {
            double residual = Column(0)[day];
            for (int j = 0; j < Regression.Length; j++)
            {
                residual -= Regression[j] * (j == 0 ? 1 : Column(j + 1)[day]);
            }

            (weighted, weights) = (weighted + weight * residual * residual, weights + weight);
        }

        Backcast = weighted / weights;
        Variance = MeanSquaredResidual(Array.ConvertAll(Regression, value => (Variable)value)).Value;
        InputMeans = Array.ConvertAll(sample.Inputs, input => TensorPrimitives.Sum<double>(input) / days);

        ReadOnlySpan<double> Column(int i) => sample.Returns.Slice(i == 0 ? lags : lags + 1 - i, days);
    }

    /// <summary>The least-squares intercept and lag coefficients of the mean; none for a zero mean.</summary>
    public double[] Regression { get; }

    /// <summary>The mean square of the least-squares residuals.</summary>
    public double Variance { get; }

    /// <summary>Their exponentially weighted mean square at the start of the sample.</summary>
    public double Backcast { get; }

    public double[] InputMeans { get; }

    /// <summary>The mean squared residual at any intercept and lag coefficients.</summary>
    public Variable MeanSquaredResidual(ReadOnlySpan<Variable> coefficients)
    {
        Variable sum = _products[0];
        for (int i = 0; i < coefficients.Length; i++)
        {
            Variable row = -2 * _products[i + 1];
            for (int j = 0; j < coefficients.Length; j++)
            {
                row += _products[(i + 1) * _order + j + 1] * coefficients[j];
            }

            sum += coefficients[i] * row;
        }

        return sum;
    }
}
