using System.Runtime.CompilerServices;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Numerics;

/// <summary>A plain double as an <see cref="IReal{T}"/>, to filter and update.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Scalar(double value) : IReal<Scalar>
{
    public readonly double Value = value;

    [MethodImpl(Inline)]
    public static implicit operator Scalar(double value) => new(value);

    [MethodImpl(Inline)]
    public static Scalar operator +(Scalar x, Scalar y) => new(x.Value + y.Value);

    [MethodImpl(Inline)]
    public static Scalar operator -(Scalar x, Scalar y) => new(x.Value - y.Value);

    [MethodImpl(Inline)]
    public static Scalar operator *(Scalar x, Scalar y) => new(x.Value * y.Value);

    [MethodImpl(Inline)]
    public static Scalar operator /(Scalar x, Scalar y) => new(x.Value / y.Value);

    [MethodImpl(Inline)]
    public static Scalar operator -(Scalar x) => new(-x.Value);

    [MethodImpl(Inline)]
    public static Scalar operator *(double factor, Scalar x) => new(factor * x.Value);

    [MethodImpl(Inline)]
    public static Scalar MultiplyAdd(Scalar x, Scalar y, Scalar addend) => new(double.MultiplyAddEstimate(x.Value, y.Value, addend.Value));

    [MethodImpl(Inline)]
    public static Scalar Square(Scalar x) => new(x.Value * x.Value);

    [MethodImpl(Inline)]
    public static Scalar Abs(Scalar x) => new(Math.Abs(x.Value));

    [MethodImpl(Inline)]
    public static Scalar Sqrt(Scalar x) => new(Math.Sqrt(x.Value));

    [MethodImpl(Inline)]
    public static Scalar Exp(Scalar x) => new(ScalarExp.Of(x.Value));

    [MethodImpl(Inline)]
    public static Scalar Pow(Scalar x, Scalar exponent) => new(ScalarExp.Of(exponent.Value * Math.Log(x.Value)));

    [MethodImpl(Inline)]
    public static Scalar NegativePart(Scalar x) => new(0.5 * (x.Value - Math.Abs(x.Value)));
}
