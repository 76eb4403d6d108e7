using System.Runtime.CompilerServices;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Numerics;

/// <summary>Lanes of values with their slopes in one direction: a dual number for a register of days.</summary>
/// <remarks>Once inlined, the JIT knows which numbers move, and drops the others' slopes. It may not drop a product with zero by itself.</remarks>
[method: MethodImpl(Inline)]
internal readonly struct Sloped<T>(T value, T slope, bool moves = true) : IReal<Sloped<T>>
    where T : struct, ILanes<T>
{
    public readonly T Value = value;
    public readonly T Slope = slope;
    private readonly bool _moves = moves;

    [MethodImpl(Inline)]
    public static implicit operator Sloped<T>(double value) => new(value, default, false);

    [MethodImpl(Inline)]
    public static Sloped<T> operator +(Sloped<T> x, Sloped<T> y) =>
        new(x.Value + y.Value, !x._moves ? y.Slope : !y._moves ? x.Slope : x.Slope + y.Slope, x._moves | y._moves);

    [MethodImpl(Inline)]
    public static Sloped<T> operator -(Sloped<T> x, Sloped<T> y) =>
        new(x.Value - y.Value, y._moves ? x.Slope - y.Slope : x.Slope, x._moves | y._moves);

    [MethodImpl(Inline)]
    public static Sloped<T> operator *(Sloped<T> x, Sloped<T> y) => y.AddTo(x.Then(x.Value * y.Value, y.Value), x.Value);

    [MethodImpl(Inline)]
    public static Sloped<T> operator /(Sloped<T> x, Sloped<T> y) => x * y.Then(1.0 / y.Value, -1.0 / T.Square(y.Value));

    [MethodImpl(Inline)]
    public static Sloped<T> operator -(Sloped<T> x) => -1.0 * x;

    [MethodImpl(Inline)]
    public static Sloped<T> operator *(double factor, Sloped<T> x) => x.Then(factor * x.Value, factor);

    [MethodImpl(Inline)]
    public static Sloped<T> MultiplyAdd(Sloped<T> x, Sloped<T> y, Sloped<T> addend) =>
        x.AddTo(y.AddTo(new(T.MultiplyAdd(x.Value, y.Value, addend.Value), addend.Slope, addend._moves), x.Value), y.Value);

    [MethodImpl(Inline)]
    public static Sloped<T> Square(Sloped<T> x) => x.Then(x.Value * x.Value, x.Value + x.Value);

    [MethodImpl(Inline)]
    public static Sloped<T> Abs(Sloped<T> x) => new(T.Abs(x.Value), x._moves ? x.Slope ^ (x.Value & -0.0) : default, x._moves);

    [MethodImpl(Inline)]
    public static Sloped<T> Sqrt(Sloped<T> x) => x.Then(T.Sqrt(x.Value), 0.5 / T.Sqrt(x.Value));

    [MethodImpl(Inline)]
    public static Sloped<T> Exp(Sloped<T> x)
    {
        T exp = T.Exp(x.Value);
        return x.Then(exp, exp);
    }

    [MethodImpl(Inline)]
    public static Sloped<T> Pow(Sloped<T> x, Sloped<T> exponent)
    {
        // At 0 the power is 0, and so are its slopes if what multiplies it is finite.
        T positive = T.IfLess(0.0, x.Value, x.Value, 1.0), log = T.Log(positive);
        T power = T.IfLess(0.0, x.Value, T.Exp(exponent.Value * log), 0.0);
        return exponent.AddTo(x.Then(power, exponent.Value * power / positive), power * log);
    }

    [MethodImpl(Inline)]
    public static Sloped<T> NegativePart(Sloped<T> x) => x.Then(T.NegativePart(x.Value), T.IfLess(x.Value, 0.0, 1.0, 0.0));

    /// <summary>A function of this number, given by its value and derivative here.</summary>
    [MethodImpl(Inline)]
    private Sloped<T> Then(T result, T derivative) => new(result, _moves ? Slope * derivative : default, _moves);

    /// <summary>A result that also depends on this number, with the given derivative.</summary>
    [MethodImpl(Inline)]
    private Sloped<T> AddTo(Sloped<T> result, T derivative) => new(
        result.Value,
        !_moves ? result.Slope : result._moves ? T.MultiplyAdd(Slope, derivative, result.Slope) : Slope * derivative,
        _moves | result._moves);
}
