using System.Numerics.Tensors;

namespace VolatilityModels.Estimation;

/// <summary>A <see cref="KalmanFilter"/> as the optimizer sees it.</summary>
internal sealed class KalmanLikelihood(KalmanFilter filter) : ILikelihood
{
    private const double Step = 1e-7;

    private readonly double[] _slopes = new double[3 * filter.Count + 1];
    private readonly double[][] _scores = [.. Enumerable.Range(0, 3 * filter.Count + 1).Select(_ => new double[filter.Rows])];
    private readonly double[] _errors = new double[filter.Rows], _variances = new double[filter.Rows];

    public required KalmanCoordinates Coordinates { get; set; }

    public double Value(ReadOnlySpan<double> point) => filter.Filter(Coordinates.Parameters(point));

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> outerProduct)
    {
        double[] parameters = Coordinates.Parameters(point);
        double value = filter.Filter(parameters);
        filter.Smooth(_slopes);
        Coordinates.Chain(parameters, _slopes, gradient);
        if (!outerProduct.IsEmpty)
        {
            MultiplyScores(point, outerProduct);
        }

        return value;
    }

    /// <summary>
    /// The backward pass gives only the sum of the rows' scores. These enter nothing but the first step and the standard errors, for
    /// which the six digits of a difference in each prediction error and its variance are enough.
    /// </summary>
    private void MultiplyScores(ReadOnlySpan<double> point, Span<double> outerProduct)
    {
        filter.Errors.CopyTo(_errors);
        filter.Variances.CopyTo(_variances);
        double[] moved = point.ToArray();
        for (int i = 0; i < moved.Length; i++)
        {
            moved[i] += Step * Math.Max(1, Math.Abs(point[i]));
            Value(moved);
            Score(_scores[i], 1 / (moved[i] - point[i]));
            moved[i] = point[i];
            for (int j = 0; j <= i; j++)
            {
                outerProduct[i * moved.Length + j] = outerProduct[j * moved.Length + i] = TensorPrimitives.Dot<double>(_scores[i], _scores[j]);
            }
        }
    }

    private void Score(double[] scores, double scale)
    {
        ReadOnlySpan<double> errors = filter.Errors, variances = filter.Variances;
        for (int t = 0; t < scores.Length; t++)
        {
            double precision = 1 / _variances[t], ratio = _errors[t] * precision;
            scores[t] = scale * (0.5 * (ratio * ratio - precision) * (variances[t] - _variances[t]) - ratio * (errors[t] - _errors[t]));
        }
    }
}
