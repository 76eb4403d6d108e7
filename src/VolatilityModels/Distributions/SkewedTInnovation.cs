using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Variable;

namespace VolatilityModels.Distributions;

/// <summary>Hansen (1994): y = a + bz is a standardized t, stretched by 1 − λ left of zero and by 1 + λ right of it.</summary>
internal sealed class SkewedTInnovation() : Innovation("skewed t", StudentTInnovation.Nu, new("skew", -1, 1, -0.99, 0.99, -0.05))
{
    private const int A = 2, B = 3;

    internal override int Coefficients => 6;

    internal override void Compile(ReadOnlySpan<Variable> shape, Span<Variable> coefficients)
    {
        Variable nu = shape[0], skew = shape[1], logPeak = StudentTInnovation.LogPeak(nu);
        Variable a = 4 * skew * Exp(logPeak) * (nu - 2) / (nu - 1), b = Sqrt(1 + 3 * Square(skew) - Square(a));
        (coefficients[0], coefficients[1], coefficients[A], coefficients[B]) = (logPeak + Log(b), -0.5 * (nu + 1), a, b);
        (coefficients[4], coefficients[5]) = (1 / (Square(1 - skew) * (nu - 2)), 1 / (Square(1 + skew) * (nu - 2)));
    }

    [MethodImpl(Jit.Kernel)]
    internal override void LogDensity<T>(
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<double> z,
        Span<double> value,
        Span<double> slope,
        Rows derivatives)
    {
        T peak = coefficients[0], power = coefficients[1], a = coefficients[A], b = coefficients[B], left = coefficients[4], right = coefficients[5];
        derivatives[0].Fill(1);
        for (int i = 0; i < z.Length; i += T.Count)
        {
            T x = T.Load(z, i), y = T.MultiplyAdd(x, b, a), scale = T.IfLess(y, 0.0, left, right);
            T sum = T.MultiplyAdd(y * y, scale, 1.0), log = T.Log(sum), pull = power * y / sum, byY = (scale + scale) * pull;
            T.MultiplyAdd(log, power, peak).Store(value, i);
            (byY * b).Store(slope, i);
            log.Store(derivatives[1], i);
            byY.Store(derivatives[A], i);
            (byY * x).Store(derivatives[B], i);
            (T.Min(y, 0.0) * pull).Store(derivatives[4], i);
            (T.Max(y, 0.0) * pull).Store(derivatives[5], i);
        }
    }

    // Either side gives half of E|z|, and the one without the mode takes one integral.
    internal override Variable MeanAbsolute(ReadOnlySpan<Variable> shape) => 2 * HalfMoment(shape, 1, shape[1].Value < 0 ? -1 : 1);

    /// <summary>By double-exponential quadrature, split at the mode. It runs on the tape, so the derivatives come with it.</summary>
    internal override Variable HalfMoment(ReadOnlySpan<Variable> shape, Variable power, int side)
    {
        if (power.Value >= shape[0].Value)
        {
            return double.PositiveInfinity;
        }

        const double Step = 1.0 / 16;
        InlineArray6<Variable> c = default;
        Compile(shape, c);
        Variable mode = -side * c[A] / c[B], from = mode.Value > 0 ? mode : 0, sum = 0;
        for (double t = -3.75; t < 5.95; t += Step)
        {
            double x = Math.Exp(Math.PI / 2 * Math.Sinh(t)), logWeight = Math.Log(Step * Math.PI / 2 * Math.Cosh(t) * x);
            sum += Exp(logWeight + LogIntegrand(c, power, side, from + x));
            if (mode.Value > 0 && t < 3.8)
            {
                // The same nodes, mapped from the half line onto the stretch between zero and the mode.
                sum += mode * Exp(logWeight - 2 * Math.Log(1 + x) + LogIntegrand(c, power, side, mode * (x / (1 + x))));
            }
        }

        return sum;
    }

    internal override (double Probability, double Mean) LowerTail(InnovationLaw law, double z)
    {
        double a = law.Coefficients[A], b = law.Coefficients[B], y = a + b * z, stretch = 1 + Math.CopySign(1, y) * law.Shape[1];
        var (tail, tailMean) = StudentTInnovation.LowerTail(law.Shape[0], -Math.Abs(y) / stretch);
        double probability = y < 0 ? stretch * tail : 1 - stretch * tail, meanOfY = (y < 0 ? 0 : a) + stretch * stretch * tailMean;
        return (probability, (meanOfY - a * probability) / b);
    }

    internal override void Draw(InnovationLaw law, RandomStream random, Span<double> values)
    {
        StudentTInnovation.Draw(law.Shape[0], random, values);
        double skew = law.Shape[1], a = law.Coefficients[A], b = law.Coefficients[B];
        foreach (ref double value in values)
        {
            value = (Math.Abs(value) * (skew + Math.CopySign(1, random.NextDouble() - (1 - skew) / 2)) - a) / b;
        }
    }

    private static Variable LogIntegrand(ReadOnlySpan<Variable> c, Variable power, int side, Variable size)
    {
        var y = c[A] + c[B] * (side * size);
        return power * Log(size) + c[0] + c[1] * Log(1 + c[y.Value < 0 ? 4 : 5] * Square(y));
    }
}
