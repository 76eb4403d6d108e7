using System.Runtime.CompilerServices;
using MathNet.Numerics;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Variable;

namespace VolatilityModels.Distributions;

/// <summary>log f = log c − |z/s|^shape, with s² = Γ(1/shape)/Γ(3/shape).</summary>
internal sealed class GedInnovation() : Innovation("GED", new ShapeParameter("shape", 0, double.PositiveInfinity, 0.3, 20, 1.4))
{
    internal override int Coefficients => 3;

    internal override void Compile(ReadOnlySpan<Variable> shape, Span<Variable> coefficients)
    {
        var logScale = LogScale(shape[0]);
        (coefficients[0], coefficients[1], coefficients[2]) = (
            Log(0.5 * shape[0]) - logScale - LogGamma(1 / shape[0]),
            shape[0],
            -shape[0] * logScale);
    }

    [MethodImpl(Jit.Kernel)]
    internal override void LogDensity<T>(
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<double> z,
        Span<double> value,
        Span<double> slope,
        Rows derivatives)
    {
        T peak = coefficients[0], power = coefficients[1], offset = coefficients[2];
        derivatives[0].Fill(1);
        for (int i = 0; i < z.Length; i += T.Count)
        {
            // The tiny addend gives an exact zero the limit's value and a slope of zero.
            T x = T.Load(z, i), square = T.MultiplyAdd(x, x, 1e-200), log = 0.5 * T.Log(square), fall = -T.Exp(T.MultiplyAdd(log, power, offset));
            (peak + fall).Store(value, i);
            (power * fall * x / square).Store(slope, i);
            (fall * log).Store(derivatives[1], i);
            fall.Store(derivatives[2], i);
        }
    }

    internal override Variable HalfMoment(ReadOnlySpan<Variable> shape, Variable power, int side) =>
        0.5 * Exp(power * LogScale(shape[0]) + LogGamma((power + 1) / shape[0]) - LogGamma(1 / shape[0]));

    internal override (double Probability, double Mean) LowerTail(InnovationLaw law, double z)
    {
        double shape = law.Shape[0], fall = Math.Pow(Math.Abs(z), shape) * Math.Exp(law.Coefficients[2]);
        double tail = 0.5 * SpecialFunctions.GammaUpperRegularized(1 / shape, fall);
        return (z < 0 ? tail : 1 - tail, -HalfMoment(law.Constants, 1, 1).Value * SpecialFunctions.GammaUpperRegularized(2 / shape, fall));
    }

    internal override double LogMeanExp(InnovationLaw law, double linear, double square, double absolute)
    {
        if (law.Shape[0] <= (square == 0 ? 1 : 2))
        {
            return double.PositiveInfinity;
        }

        // Double-exponential quadrature over each half line. Tails that outlast the nodes are as good as infinite.
        const double Step = 1.0 / 64;
        (double sum, double last) = (0, 0);
        for (double t = -3.9; t < 2.3; t += Step)
        {
            double x = Math.Exp(Math.PI / 2 * Math.Sinh(t));
            double even = law.Coefficients[0] - Math.Pow(x, law.Shape[0]) * Math.Exp(law.Coefficients[2]) + x * (absolute + square * x);
            sum += last = Step * Math.PI / 2 * Math.Cosh(t) * x * (Math.Exp(even + linear * x) + Math.Exp(even - linear * x));
        }

        return last < 1e-14 * sum ? Math.Log(sum) : double.PositiveInfinity;
    }

    // |z/s| is a uniform number times a Gamma(1 + 1/shape) one to the power 1/shape.
    internal override void Draw(InnovationLaw law, RandomStream random, Span<double> values)
    {
        double inverse = 1 / law.Shape[0], scale = Math.Exp(LogScale(law.Shape[0]).Value);
        foreach (ref double value in values)
        {
            value = scale * (2 * random.NextDouble() - 1) * Math.Pow(random.NextGamma(1 + inverse), inverse);
        }
    }

    private static Variable LogScale(Variable shape) => 0.5 * (LogGamma(1 / shape) - LogGamma(3 / shape));
}
