using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Realized;

/// <summary>What a realized measure adds up for each run of up to three returns. It must be zero for zero returns.</summary>
internal interface IWindowTerm
{
    /// <summary>How many of the three returns the term reads.</summary>
    static abstract int Width { get; }

    static abstract T Of<T>(T a, T b, T c)
        where T : struct, ILanes<T>;
}

/// <summary>The two SIMD loops behind every realized measure.</summary>
internal static class WindowSums
{
    /// <summary>Σ term(r[i], r[i + lag], r[i + 2·lag]) over every i for which the term's returns exist.</summary>
    public static double Sum<TTerm>(ReadOnlySpan<double> returns, int lag = 1)
        where TTerm : IWindowTerm => UseLanes512 ? Sum<TTerm, Lanes512>(returns, lag) : Sum<TTerm, NativeLanes>(returns, lag);

    /// <summary>Σ_j weights[j] Σ_i r[i]·r[i + j].</summary>
    public static double Autocovariances(ReadOnlySpan<double> returns, ReadOnlySpan<double> weights) =>
        UseLanes512 ? Autocovariances<Lanes512>(returns, weights) : Autocovariances<NativeLanes>(returns, weights);

    [MethodImpl(Kernel)]
    private static double Sum<TTerm, T>(ReadOnlySpan<double> returns, int lag)
        where TTerm : IWindowTerm
        where T : struct, ILanes<T>
    {
        int count = returns.Length - (TTerm.Width - 1) * lag, block = 4 * T.Count, i = 0;
        var first = returns[..count];
        var second = TTerm.Width > 1 ? returns.Slice(lag, count) : first;
        var third = TTerm.Width > 2 ? returns.Slice(2 * lag, count) : first;
        T sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0;
        for (; i <= count - block; i += block)
        {
            // Slices of a constant length let the compiler drop the loads' bounds checks.
            var a = first.Slice(i, block);
            var b = TTerm.Width > 1 ? second.Slice(i, block) : a;
            var c = TTerm.Width > 2 ? third.Slice(i, block) : a;
            sum0 += Term<TTerm, T>(a, b, c, 0);
            sum1 += Term<TTerm, T>(a, b, c, T.Count);
            sum2 += Term<TTerm, T>(a, b, c, 2 * T.Count);
            sum3 += Term<TTerm, T>(a, b, c, 3 * T.Count);
        }

        return T.Sum(sum0 + sum1 + (sum2 + sum3)) + Tail<TTerm, T>(first[i..], second[i..], third[i..]);
    }

    [MethodImpl(Kernel)]
    private static double Tail<TTerm, T>(ReadOnlySpan<double> first, ReadOnlySpan<double> second, ReadOnlySpan<double> third)
        where TTerm : IWindowTerm
        where T : struct, ILanes<T>
    {
        Span<double> a = stackalloc double[4 * MaxLanes], b = stackalloc double[4 * MaxLanes], c = stackalloc double[4 * MaxLanes];
        first.CopyTo(a);
        second.CopyTo(b);
        third.CopyTo(c);
        T sum = 0;
        for (int i = 0; i < first.Length; i += T.Count)
        {
            sum += Term<TTerm, T>(a, b, c, i);
        }

        return T.Sum(sum);
    }

    [MethodImpl(Inline)]
    private static T Term<TTerm, T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, int index)
        where TTerm : IWindowTerm
        where T : struct, ILanes<T> => TTerm.Of(T.Load(a, index), T.Load(b, index), T.Load(c, index));

    // All lags of a block are taken together, so the returns are read from memory once and not once for each lag.
    [MethodImpl(Kernel)]
    private static double Autocovariances<T>(ReadOnlySpan<double> returns, ReadOnlySpan<double> weights)
        where T : struct, ILanes<T>
    {
        int block = 4 * T.Count, i = 0;
        T sum = 0;
        for (; i + block + weights.Length - 1 <= returns.Length; i += block)
        {
            T ahead0 = 0, ahead1 = 0, ahead2 = 0, ahead3 = 0;
            for (int lag = 0; lag < weights.Length; lag++)
            {
                T weight = weights[lag];
                var later = returns.Slice(i + lag, block);
                ahead0 = T.MultiplyAdd(weight, T.Load(later, 0), ahead0);
                ahead1 = T.MultiplyAdd(weight, T.Load(later, T.Count), ahead1);
                ahead2 = T.MultiplyAdd(weight, T.Load(later, 2 * T.Count), ahead2);
                ahead3 = T.MultiplyAdd(weight, T.Load(later, 3 * T.Count), ahead3);
            }

            var now = returns.Slice(i, block);
            sum += ahead0 * T.Load(now, 0) + ahead1 * T.Load(now, T.Count);
            sum += ahead2 * T.Load(now, 2 * T.Count) + ahead3 * T.Load(now, 3 * T.Count);
        }

        double total = T.Sum(sum);
        for (; i < returns.Length; i++)
        {
            int lags = Math.Min(weights.Length, returns.Length - i);
            total += returns[i] * TensorPrimitives.Dot(weights[..lags], returns.Slice(i, lags));
        }

        return total;
    }
}
