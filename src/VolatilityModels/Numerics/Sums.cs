using System.Runtime.CompilerServices;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Numerics;

/// <summary>The sums of a fit. TensorPrimitives has most of them, but would run unoptimized for a script's whole first fit.</summary>
internal static class Sums
{
    [MethodImpl(Kernel)]
    public static double Of<T>(ReadOnlySpan<double> values, int count)
        where T : struct, ILanes<T>
    {
        T even = default, odd = default;
        int i = 0;
        for (; i <= count - 2 * T.Count; i += 2 * T.Count)
        {
            even += T.Load(values, i);
            odd += T.Load(values, i + T.Count);
        }

        double sum = T.Sum(even + odd);
        for (; i < count; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    [MethodImpl(Kernel)]
    public static double Dot<T>(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int count)
        where T : struct, ILanes<T>
    {
        T even = default, odd = default;
        int i = 0;
        for (; i <= count - 2 * T.Count; i += 2 * T.Count)
        {
            even = T.MultiplyAdd(T.Load(x, i), T.Load(y, i), even);
            odd = T.MultiplyAdd(T.Load(x, i + T.Count), T.Load(y, i + T.Count), odd);
        }

        double sum = T.Sum(even + odd);
        for (; i < count; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The product of two vectors as short as a parameter list, for which SIMD costs more than it saves.</summary>
    [MethodImpl(Inline)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Adds to eight sums the weighted sum of records of eight values each.</summary>
    [MethodImpl(Kernel)]
    public static void AddWeighted<T>(ReadOnlySpan<double> records, ReadOnlySpan<double> weights, Span<double> sums)
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < MaxLanes; lane += T.Count)
        {
            // Four sums at once, because a multiply-add takes four cycles.
            T a = T.Load(sums, lane), b = default, c = default, d = default;
            int i = 0;
            for (; i <= weights.Length - 4; i += 4)
            {
                ReadOnlySpan<double> four = records.Slice(i * MaxLanes + lane, 3 * MaxLanes + T.Count), w = weights.Slice(i, 4);
                a = T.ScaleAdd(T.Load(four, 0), w[0], a);
                b = T.ScaleAdd(T.Load(four, MaxLanes), w[1], b);
                c = T.ScaleAdd(T.Load(four, 2 * MaxLanes), w[2], c);
                d = T.ScaleAdd(T.Load(four, 3 * MaxLanes), w[3], d);
            }

            for (; i < weights.Length; i++)
            {
                a = T.ScaleAdd(T.Load(records, i * MaxLanes + lane), weights[i], a);
            }

            (a + b + (c + d)).Store(sums, lane);
        }
    }
}
