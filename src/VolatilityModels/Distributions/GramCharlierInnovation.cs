using System.Runtime.CompilerServices;
using MathNet.Numerics;
using VolatilityModels.Numerics;

namespace VolatilityModels.Distributions;

internal sealed class GramCharlierInnovation() : HermiteInnovation(
    "Gram-Charlier",
    degree: 4,
    new("skew", -1, 1, -1 + 1e-6, 1 - 1e-6, 0) { Reach = LargestSkewness },
    new("kurt", 0, 4, 1e-4, 4 - 1e-4, 0.8))
{
    // A normal law this much wider, times the bound, lies above every density of the family.
    private const double EnvelopeWidth = 1.6;
    private const double EnvelopeBound = 2.5;

    internal override int Coefficients => 2;

    internal override void Compile(ReadOnlySpan<Variable> shape, Span<Variable> coefficients)
    {
        bool positive = Math.Abs(shape[0].Value) <= LargestSkewness(shape[1].Value).Value;
        (coefficients[0], coefficients[1]) = (positive ? shape[0] / 6 : double.NaN, shape[1] / 24);
    }

    [MethodImpl(Jit.Kernel)]
    internal override void LogDensity<T>(
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<double> z,
        Span<double> value,
        Span<double> slope,
        Rows derivatives)
    {
        T third = coefficients[0], fourth = coefficients[1];
        for (int i = 0; i < z.Length; i += T.Count)
        {
            T x = T.Load(z, i), h2 = x * x - 1.0, h3 = x * (h2 - 2.0), h4 = x * h3 - 3 * h2;
            T factor = 1.0 + third * h3 + fourth * h4, inverse = 1.0 / factor;
            (T.Log(factor) - 0.5 * x * x - Constants.LogSqrt2Pi).Store(value, i);
            ((3 * third * h2 + 4 * fourth * h3) * inverse - x).Store(slope, i);
            (h3 * inverse).Store(derivatives[0], i);
            (h4 * inverse).Store(derivatives[1], i);
        }
    }

    internal override void Draw(InnovationLaw law, RandomStream random, Span<double> values)
    {
        var (third, fourth) = (law.Coefficients[0], law.Coefficients[1]);
        for (int i = 0; i < values.Length;)
        {
            double normal = random.NextNormal(), x = values[i] = EnvelopeWidth * normal, x2 = x * x;
            double ratio = EnvelopeWidth * ScalarExp.Of(0.5 * (normal * normal - x2)) * (1 + third * x * (x2 - 3) + fourth * (x2 * (x2 - 6) + 3));
            i += EnvelopeBound * random.NextDouble() < ratio ? 1 : 0;
        }
    }

    protected override Variable Polynomial(ReadOnlySpan<Variable> shape, int j) => j switch
    {
        0 => 1 + shape[1] / 8,
        1 => -0.5 * shape[0],
        2 => -0.25 * shape[1],
        3 => shape[0] / 6,
        _ => shape[1] / 24,
    };

    /// <summary>
    /// The edge of the region where the density is positive (Jondeau and Rockinger 2001): there it has a double root, at some x ≥ √3.
    /// </summary>
    private static Variable LargestSkewness(Variable kurtosis)
    {
        if (kurtosis.Value is not (> 0 and < 4))
        {
            return kurtosis.Value is 0 or 4 ? 0 : double.NaN;
        }

        (double low, double high) = (0, 1.0 / 3);
        for (int halving = 0; halving < 64; halving++)
        {
            double middle = (low + high) / 2, square = 1 / middle;
            (low, high) = 72 * (square - 1) < kurtosis.Value * (((square - 3) * square + 9) * square + 9) ? (middle, high) : (low, middle);
        }

        double x2 = 1 / high, h3 = Math.Sqrt(x2) * (x2 - 3), h4 = x2 * (x2 - 6) + 3;
        return (6 + 0.25 * h4 * kurtosis) / h3;
    }
}
