namespace VolatilityModels.Numerics;

/// <summary>A fixed number of doubles in SIMD registers, with the linear operations that partial derivatives need.</summary>
internal interface ITangent<T>
    where T : struct, ITangent<T>
{
    static abstract int Count { get; }

    static abstract T Add(T x, T y);

    static abstract T Subtract(T x, T y);

    static abstract T Scale(T x, double factor);

    /// <summary>x·factor + addend.</summary>
    static abstract T ScaleAdd(T x, double factor, T addend);
}
