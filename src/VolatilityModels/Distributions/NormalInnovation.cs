using System.Runtime.CompilerServices;
using MathNet.Numerics;
using VolatilityModels.Numerics;

namespace VolatilityModels.Distributions;

internal sealed class NormalInnovation() : HermiteInnovation("normal", degree: 0)
{
    internal override int Coefficients => 0;

    internal override void Compile(ReadOnlySpan<Variable> shape, Span<Variable> coefficients)
    {
    }

    [MethodImpl(Jit.Kernel)]
    internal override void LogDensity<T>(
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<double> z,
        Span<double> value,
        Span<double> slope,
        Rows derivatives)
    {
        for (int i = 0; i < z.Length; i += T.Count)
        {
            T x = T.Load(z, i);
            T.MultiplyAdd(x, -0.5 * x, -Constants.LogSqrt2Pi).Store(value, i);
            (-x).Store(slope, i);
        }
    }

    internal override Variable MeanAbsolute(ReadOnlySpan<Variable> shape) => Math.Sqrt(2 / Math.PI);

    internal override void Draw(InnovationLaw law, RandomStream random, Span<double> values) => random.FillNormal(values);

    protected override Variable Polynomial(ReadOnlySpan<Variable> shape, int j) => 1;
}
