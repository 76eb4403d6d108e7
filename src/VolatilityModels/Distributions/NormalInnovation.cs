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
        var values = Registers.Of<T>(value[..z.Length]);
        var slopes = Registers.Like(values, slope);
        var shocks = Registers.Like(values, z);
        for (int i = 0; i < values.Length; i++)
        {
            T x = shocks[i];
            values[i] = T.MultiplyAdd(x, -0.5 * x, -Constants.LogSqrt2Pi);
            slopes[i] = -x;
        }
    }

    internal override Variable MeanAbsolute(ReadOnlySpan<Variable> shape) => Math.Sqrt(2 / Math.PI);

    internal override void Draw(InnovationLaw law, RandomStream random, Span<double> values) => random.FillNormal(values);

    protected override Variable Polynomial(ReadOnlySpan<Variable> shape, int j) => 1;
}
