using System.Runtime.CompilerServices;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Numerics;

/// <summary>A value with its partial derivatives in SIMD registers: forward differentiation, exact to rounding.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Dual<T>(double value, T partials) : IReal<Dual<T>>
    where T : struct, ITangent<T>
{
    public readonly T Partials = partials;
    public readonly double Value = value;

    [MethodImpl(Inline)]
    public static implicit operator Dual<T>(double value) => new(value, default);

    [MethodImpl(Inline)]
    public static Dual<T> operator +(Dual<T> x, Dual<T> y) => new(x.Value + y.Value, T.Add(x.Partials, y.Partials));

    [MethodImpl(Inline)]
    public static Dual<T> operator -(Dual<T> x, Dual<T> y) => new(x.Value - y.Value, T.Subtract(x.Partials, y.Partials));

    [MethodImpl(Inline)]
    public static Dual<T> operator *(Dual<T> x, Dual<T> y) => new(x.Value * y.Value, T.ScaleAdd(x.Partials, y.Value, T.Scale(y.Partials, x.Value)));

    [MethodImpl(Inline)]
    public static Dual<T> operator /(Dual<T> x, Dual<T> y)
    {
        double quotient = x.Value / y.Value;
        return new(quotient, T.Scale(T.ScaleAdd(y.Partials, -quotient, x.Partials), 1 / y.Value));
    }

    [MethodImpl(Inline)]
    public static Dual<T> operator -(Dual<T> x) => new(-x.Value, T.Scale(x.Partials, -1));

    [MethodImpl(Inline)]
    public static Dual<T> operator *(double factor, Dual<T> x) => new(factor * x.Value, T.Scale(x.Partials, factor));

    [MethodImpl(Inline)]
    public static Dual<T> MultiplyAdd(Dual<T> x, Dual<T> y, Dual<T> addend) => new(
        double.MultiplyAddEstimate(x.Value, y.Value, addend.Value),
        T.ScaleAdd(x.Partials, y.Value, T.ScaleAdd(y.Partials, x.Value, addend.Partials)));

    [MethodImpl(Inline)]
    public static Dual<T> Square(Dual<T> x) => new(x.Value * x.Value, T.Scale(x.Partials, x.Value + x.Value));

    [MethodImpl(Inline)]
    public static Dual<T> Abs(Dual<T> x) => new(Math.Abs(x.Value), T.Scale(x.Partials, double.CopySign(1, x.Value)));

    [MethodImpl(Inline)]
    public static Dual<T> Sqrt(Dual<T> x)
    {
        double root = Math.Sqrt(x.Value);
        return new(root, T.Scale(x.Partials, 0.5 / root));
    }

    [MethodImpl(Inline)]
    public static Dual<T> Exp(Dual<T> x)
    {
        double exp = ScalarExp.Of(x.Value);
        return new(exp, T.Scale(x.Partials, exp));
    }

    [MethodImpl(Inline)]
    public static Dual<T> Pow(Dual<T> x, Dual<T> exponent)
    {
        if (x.Value == 0)
        {
            return default;
        }

        double log = Math.Log(x.Value), power = ScalarExp.Of(exponent.Value * log);
        return new(power, T.ScaleAdd(x.Partials, exponent.Value * power / x.Value, T.Scale(exponent.Partials, power * log)));
    }

    [MethodImpl(Inline)]
    public static Dual<T> NegativePart(Dual<T> x)
    {
        // Not a branch: the sign of a return cannot be predicted.
        double isNegative = 0.5 - double.CopySign(0.5, x.Value);
        return new(isNegative * x.Value, T.Scale(x.Partials, isNegative));
    }
}
