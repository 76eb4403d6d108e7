namespace VolatilityModels.Numerics;

/// <summary>
/// Independent doubles in one SIMD register. A kernel is written once over this and run as <see cref="Lanes512"/> or <see cref="NativeLanes"/>.
/// </summary>
internal interface ILanes<T> : IReal<T>, ITangent<T>
    where T : struct, ILanes<T>
{
    // Stated again because C# does not look for conversions in a constraint's base interfaces.
    static abstract implicit operator T(double value);

    /// <summary>The values from <paramref name="index"/> on.</summary>
    static abstract T Load(ReadOnlySpan<double> values, int index);

    /// <summary>The values at <paramref name="index"/>, eight places on, sixteen places on, and so forth.</summary>
    static abstract T LoadEveryEighth(ReadOnlySpan<double> values, int index);

    /// <summary>The lanes of one register and then the next, from lane 1, 2 or 4 on; <paramref name="lanes"/> must be a constant.</summary>
    static abstract T Slide(T low, T high, int lanes);

    /// <summary>1/√x, to within two units in the last place.</summary>
    static abstract T InverseSqrt(T x);

    static abstract T Log(T x);

    /// <summary>The greater value; what a NaN gives depends on the processor.</summary>
    static abstract T Max(T x, T y);

    /// <inheritdoc cref="Max"/>
    static abstract T Min(T x, T y);

    /// <summary>x &lt; y ? whenLess : otherwise, lane by lane.</summary>
    static abstract T IfLess(T x, T y, T whenLess, T otherwise);

    static abstract double Sum(T x);

    // The rest treats each lane as 64 bits, for random numbers and for taking a double apart.
    static abstract T operator ^(T x, T y);

    static abstract T operator |(T x, T y);

    static abstract T operator &(T x, T y);

    static abstract T operator <<(T x, int bits);

    static abstract T operator >>>(T x, int bits);

    static abstract T AddBits(T x, T y);

    void Store(Span<double> values, int index);
}
