using System.Runtime.CompilerServices;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Numerics;

/// <summary>Two registers: of a long row, or of partial derivatives where one does not hold enough.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Pair<T>(T low, T high) : ITangent<Pair<T>>
    where T : struct, ITangent<T>
{
    public readonly T Low = low;
    public readonly T High = high;

    public static int Count => 2 * T.Count;

    [MethodImpl(Inline)]
    public static Pair<T> Add(Pair<T> x, Pair<T> y) => new(T.Add(x.Low, y.Low), T.Add(x.High, y.High));

    [MethodImpl(Inline)]
    public static Pair<T> Subtract(Pair<T> x, Pair<T> y) => new(T.Subtract(x.Low, y.Low), T.Subtract(x.High, y.High));

    [MethodImpl(Inline)]
    public static Pair<T> Scale(Pair<T> x, double factor) => new(T.Scale(x.Low, factor), T.Scale(x.High, factor));

    [MethodImpl(Inline)]
    public static Pair<T> ScaleAdd(Pair<T> x, double factor, Pair<T> addend) =>
        new(T.ScaleAdd(x.Low, factor, addend.Low), T.ScaleAdd(x.High, factor, addend.High));
}
