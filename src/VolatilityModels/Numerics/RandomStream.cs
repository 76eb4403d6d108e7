using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Numerics;

/// <summary>Seeded random numbers from eight interleaved xoshiro256++ generators (Blackman and Vigna 2021), the same at every SIMD width.</summary>
/// <remarks>Not thread-safe: each unit of work takes its own stream, so that results do not depend on the number of threads.</remarks>
internal sealed class RandomStream : Random
{
    // Normals come in pairs of registers.
    private const int Batch = 2 * MaxLanes;

    private readonly double[] _state = new double[4 * MaxLanes];
    private readonly double[] _uniforms = new double[4 * Batch];
    private readonly double[] _normals = new double[4 * Batch];
    private int _uniformsLeft;
    private int _normalsLeft;

    /// <summary>Stream number <paramref name="stream"/> of a seed; different pairs give independent numbers.</summary>
    public RandomStream(long seed, long stream = 0)
    {
        ulong counter = Mix(Mix((ulong)seed + 0x632BE59BD9B4E019) ^ (ulong)stream);
        foreach (ref ulong word in MemoryMarshal.Cast<double, ulong>(_state.AsSpan()))
        {
            word = Mix(counter += 0x9E3779B97F4A7C15);
        }
    }

    /// <summary>Uniform on (0, 1), never either end.</summary>
    public override double NextDouble()
    {
        if (_uniformsLeft == 0)
        {
            Generate(_uniforms, normal: false);
            _uniformsLeft = _uniforms.Length;
        }

        return _uniforms[--_uniformsLeft];
    }

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    public double NextNormal()
    {
        if (_normalsLeft == 0)
        {
            Generate(_normals, normal: true);
            _normalsLeft = _normals.Length;
        }

        return _normals[--_normalsLeft];
    }

    /// <summary>Gamma with unit scale (Marsaglia and Tsang 2000).</summary>
    public double NextGamma(double shape)
    {
        if (shape < 1)
        {
            return NextGamma(shape + 1) * Math.Pow(NextDouble(), 1 / shape);
        }

        double d = shape - 1.0 / 3, c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = NextNormal(), root = 1 + c * z, v = root * root * root, u = NextDouble();
            if (v > 0 && (u < 1 - 0.0331 * z * z * z * z || Math.Log(u) < 0.5 * z * z + d * (1 - v + Math.Log(v))))
            {
                return d * v;
            }
        }
    }

    public void FillUniform(Span<double> values)
    {
        Generate(values[..(values.Length & -Batch)], normal: false);
        foreach (ref double value in values[(values.Length & -Batch)..])
        {
            value = NextDouble();
        }
    }

    public void FillNormal(Span<double> values)
    {
        Generate(values[..(values.Length & -Batch)], normal: true);
        foreach (ref double value in values[(values.Length & -Batch)..])
        {
            value = NextNormal();
        }
    }

    // With this overridden, the rest of Random draws from the stream too.
    protected override double Sample() => NextDouble();

    // The output function of SplitMix64.
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    [MethodImpl(Kernel)]
    private static void Uniforms<T>(Span<double> state, Span<double> values)
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < MaxLanes; lane += T.Count)
        {
            T a = T.Load(state, lane),
                b = T.Load(state, MaxLanes + lane),
                c = T.Load(state, 2 * MaxLanes + lane),
                d = T.Load(state, 3 * MaxLanes + lane);
            for (int i = lane; i < values.Length; i += MaxLanes)
            {
                T sum = T.AddBits(a, d), bits = T.AddBits((sum << 23) | (sum >>> 41), a), shifted = b << 17;
                c ^= a;
                d ^= b;
                b ^= c;
                a ^= d;
                c ^= shifted;
                d = (d << 45) | (d >>> 19);

                // 52 random bits make a number in [1, 2); half a step less than 1 is then taken off.
                (((bits >>> 12) | 1.0) - (1 - 1.0 / (1L << 53))).Store(values, i);
            }

            a.Store(state, lane);
            b.Store(state, MaxLanes + lane);
            c.Store(state, 2 * MaxLanes + lane);
            d.Store(state, 3 * MaxLanes + lane);
        }
    }

    /// <summary>Turns uniforms into normals by Box and Muller's rule.</summary>
    [MethodImpl(Kernel)]
    private static void ToNormals<T>(Span<double> values)
        where T : struct, ILanes<T>
    {
        for (int batch = 0; batch < values.Length; batch += Batch)
        {
            for (int i = batch; i < batch + MaxLanes; i += T.Count)
            {
                T radius = T.Sqrt(-2 * T.Log(T.Load(values, i)));

                // Taylor's series for the sine of a quarter of the angle, then the angle doubled twice.
                T t = T.MultiplyAdd(T.Load(values, i + MaxLanes), Math.PI / 2, -Math.PI / 4), t2 = t * t, t4 = t2 * t2;
                T low = T.MultiplyAdd(T.MultiplyAdd(t2, -1.0 / 5040, 1.0 / 120), t4, T.MultiplyAdd(t2, -1.0 / 6, 1.0));
                T high = T.MultiplyAdd(
                    T.MultiplyAdd(t2, -1.0 / 1307674368000, 1.0 / 6227020800),
                    t4,
                    T.MultiplyAdd(t2, -1.0 / 39916800, 1.0 / 362880));
                T sine = t * T.MultiplyAdd(high, t4 * t4, low), sineSquared = sine * sine;
                T halfCosine = T.MultiplyAdd(sineSquared, -2.0, 1.0), halfSine = (sine + sine) * T.Sqrt(1.0 - sineSquared);
                (radius * T.MultiplyAdd(halfSine * halfSine, -2.0, 1.0)).Store(values, i);
                (radius * (halfSine + halfSine) * halfCosine).Store(values, i + MaxLanes);
            }
        }
    }

    private void Generate(Span<double> values, bool normal)
    {
        if (UseLanes512)
        {
            Generate<Lanes512>(values, normal);
        }
        else
        {
            Generate<NativeLanes>(values, normal);
        }
    }

    private void Generate<T>(Span<double> values, bool normal)
        where T : struct, ILanes<T>
    {
        Uniforms<T>(_state, values);
        if (normal)
        {
            ToNormals<T>(values);
        }
    }
}
