using System.Runtime.CompilerServices;

namespace VolatilityModels.Numerics;

/// <summary>A number that a recursion can run on: independent SIMD lanes, or a value with its derivatives.</summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T operator -(T x);

    /// <summary>The product with a constant, which for a dual number is cheaper than the general one.</summary>
    static abstract T operator *(double factor, T x);

    /// <summary>x·y + addend, fused where the processor can. A recursion passes its state last in the chain as x, to keep the chain short.</summary>
    static abstract T MultiplyAdd(T x, T y, T addend);

    static abstract T Square(T x);

    static abstract T Abs(T x);

    static abstract T Sqrt(T x);

    static abstract T Exp(T x);

    /// <summary>x·exp(−y/2), for a finite y. A log model's step waits on it.</summary>
    [MethodImpl(Jit.Inline)]
    static virtual T OverRootExp(T x, T y) => T.Exp(-0.5 * y) * x;

    /// <summary>x to a positive power, for x ≥ 0. At 0 the value and the derivatives are 0.</summary>
    static abstract T Pow(T x, T exponent);

    /// <summary>min(x, 0).</summary>
    static abstract T NegativePart(T x);
}
