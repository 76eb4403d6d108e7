using System.Runtime.CompilerServices;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Numerics;

/// <summary>Two registers of partial derivatives, for processors on which one does not hold enough.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Pair<T>(T low, T high) : ITangent<Pair<T>>
    where T : struct, ITangent<T>
{
    private readonly T _low = low;
    private readonly T _high = high;

    public static int Count => 2 * T.Count;

    [MethodImpl(Inline)]
    public static Pair<T> Add(Pair<T> x, Pair<T> y) => new(T.Add(x._low, y._low), T.Add(x._high, y._high));

    [MethodImpl(Inline)]
    public static Pair<T> Subtract(Pair<T> x, Pair<T> y) => new(T.Subtract(x._low, y._low), T.Subtract(x._high, y._high));

    [MethodImpl(Inline)]
    public static Pair<T> Scale(Pair<T> x, double factor) => new(T.Scale(x._low, factor), T.Scale(x._high, factor));

    [MethodImpl(Inline)]
    public static Pair<T> ScaleAdd(Pair<T> x, double factor, Pair<T> addend) =>
        new(T.ScaleAdd(x._low, factor, addend._low), T.ScaleAdd(x._high, factor, addend._high));
}
