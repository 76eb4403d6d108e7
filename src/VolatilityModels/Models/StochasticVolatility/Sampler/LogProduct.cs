using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

internal static class LogProduct
{
    // Sixteen factors between 1e-19 and 1e19 cannot leave the range of a double.
    private const int Factors = 16;

    /// <summary>The sum of the logs of whole rows of scale factors, at one logarithm for many.</summary>
    [MethodImpl(Kernel)]
    public static double Of<T>(ReadOnlySpan<double> scales)
        where T : struct, ILanes<T>
    {
        T sum = 0.0;
        for (int i = 0; i < scales.Length;)
        {
            T product = 1.0;
            for (int end = Math.Min(scales.Length, i + Factors * T.Count); i < end; i += T.Count)
            {
                product *= T.Load(scales, i);
            }

            sum += T.Log(product);
        }

        return T.Sum(sum);
    }
}
