using MathNet.Numerics.LinearAlgebra;
using VolatilityModels.Numerics;

namespace VolatilityModels.Estimation;

/// <summary>Minus the Hessian at the end of a climb, by differences of the exact gradient, over the coordinates that no bound holds.</summary>
internal sealed class Hessian
{
    // Steps, in standard errors with the other coordinates held. The wide one averages over the kinks, which a narrow one would miss or hit.
    private const double Narrow = 3e-5;
    private const double BesideKink = 0.02;
    private const double Wide = 0.7;

    private readonly Bfgs _climb;
    private readonly int _count;
    private readonly double[] _point;
    private readonly double[] _gradient;

    public Hessian(Bfgs climb, ILikelihood likelihood, bool onKink)
    {
        (_climb, _count) = (climb, climb.Point.Length);
        (_point, _gradient, Matrix) = ([.. climb.Point], new double[_count], new double[_count * _count]);
        List<int> free = [];
        for (int i = 0; i < _count; i++)
        {
            Matrix[i * _count + i] = 1 / (Scale(i) * Scale(i));
            if (!climb.Bounds.Holds(i, _point[i], climb.Gradient[i]))
            {
                free.Add(i);
                Differentiate(i, likelihood.IsRough(i) ? Wide : onKink ? BesideKink : Narrow);
            }
        }

        Free = [.. free];
        for (int i = 0; i < _count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double own = likelihood.IsRough(i) == likelihood.IsRough(j) ? 0.5 : likelihood.IsRough(i) ? 1 : 0;
                Matrix[i * _count + j] = Matrix[j * _count + i] =
                    free.Contains(i) && free.Contains(j) ? own * Matrix[i * _count + j] + (1 - own) * Matrix[j * _count + i] : 0;
            }
        }

        IsDefinite = Cholesky.Factor(Matrix, _count, Free, new double[Matrix.Length]) > 1e-9;
        Metric = IsDefinite ? Matrix : Repair();
    }

    /// <summary>By rows. A held coordinate has only a diagonal entry.</summary>
    public double[] Matrix { get; }

    public int[] Free { get; }

    public bool IsDefinite { get; }

    /// <summary><see cref="Matrix"/>, made positive definite where it is not.</summary>
    public double[] Metric { get; }

    /// <summary>A direction, one standard error long, in which the likelihood curves upwards; null at a maximum or on a flat ridge.</summary>
    public double[]? Upturn { get; private set; }

    private double Scale(int i) => Math.Min(1 / Math.Sqrt(_climb.OuterProduct[i * _count + i]), Math.Max(1, Math.Abs(_climb.Point[i])));

    private void Differentiate(int i, double size)
    {
        var row = Matrix.AsSpan(i * _count, _count);
        double center = _point[i], step = size * Scale(i);
        step = center + step > _climb.Bounds.Upper[i] ? -step : step;
        double first = Shift(i, center + step, row), second = center;
        if (size > Narrow || first == center)
        {
            second = Shift(i, center - step, _gradient);
        }
        else
        {
            _climb.Gradient.CopyTo(_gradient, 0);
        }

        _point[i] = center;
        for (int j = 0; j < _count; j++)
        {
            row[j] = first == second ? 0 : (_gradient[j] - row[j]) / (first - second);
        }
    }

    /// <summary>The gradient with one coordinate moved, and where it was taken: at the center if the likelihood does not exist there.</summary>
    private double Shift(int i, double value, Span<double> gradient)
    {
        _point[i] = _climb.Bounds.Clamp(i, value);
        if (double.IsFinite(_climb.Probe(_point, gradient)))
        {
            return _point[i];
        }

        _climb.Gradient.CopyTo(gradient);
        return _climb.Point[i];
    }

    private double[] Repair()
    {
        var scales = Matrix<double>.Build.Diagonal(_count, _count, i => Scale(i) is > 0 and var scale ? scale : 1);
        var scaled = scales * Matrix<double>.Build.DenseOfRowMajor(_count, _count, Matrix) * scales;
        var eigen = scaled.Map(entry => double.IsFinite(entry) ? entry : 0).Evd(Symmetricity.Symmetric);
        var values = eigen.D.Diagonal();
        Upturn = values.Minimum() < -1e-5 ? (scales * eigen.EigenVectors.Column(values.MinimumIndex())).ToArray() : null;
        var vectors = scales.Inverse() * eigen.EigenVectors;
        return (
            vectors * Matrix<double>.Build.Diagonal(_count, _count, i => Math.Max(Math.Abs(values[i]), 1e-6)) * vectors.Transpose()
        ).ToRowMajorArray();
    }
}
