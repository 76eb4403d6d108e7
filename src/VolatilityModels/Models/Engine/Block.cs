using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>A run of days small enough for the cache, and the pass across them: all that is not in the recursion's chain, on SIMD lanes.</summary>
/// <remarks>Rows are padded to whole registers. What the padding holds is never summed.</remarks>
internal sealed class Block(Sample sample, StateKind state, int extraRows) : IDisposable
{
    public const int Days = 256;
    public const int Stride = Days + MaxLanes;

    private const int OwnRows = 13;

    private readonly Scratch _scratch = new((OwnRows + extraRows) * Stride);
    private int _length;

    public Sample Sample => sample;

    public int Start { get; private set; }

    public int Count { get; private set; }

    /// <summary>Each day's state, and then that of the day after the block.</summary>
    public Span<double> States => _scratch.Slice(0, _length + 1);

    public Span<double> Residuals => Row(1);

    public Span<double> Shocks => Row(2);

    public Span<double> LogVariances => Row(3);

    public Span<double> InverseVolatilities => Row(4);

    /// <summary>The derivative of each day's likelihood by z, to which every term adds; after <see cref="ChainBack"/>, by e.</summary>
    public Span<double> ByShock => Row(5);

    /// <summary>The same by log h at a given z; after <see cref="ChainBack"/>, by the state at a given e.</summary>
    public Span<double> ByLogVariance => Row(6);

    /// <summary>The same by the next day's state.</summary>
    public Span<double> ByNextState => Row(7);

    /// <summary>Where a term writes each day's log density.</summary>
    public Span<double> LogDensities => Row(8);

    /// <summary>Three rows for a term's own use.</summary>
    public Rows Spare => new(_scratch.Slice(10 * Stride, 3 * Stride), Stride, _length);

    public Rows Extra => new(_scratch.Slice(OwnRows * Stride, extraRows * Stride), Stride, _length);

    /// <summary>The derivative of log h by the state.</summary>
    private Span<double> Slopes => Row(9);

    /// <summary>Moves to the days from <paramref name="start"/>; false past the end of the sample.</summary>
    public bool MoveTo(int start)
    {
        (Start, Count) = (start, Math.Min(Days, sample.Count - start));
        _length = Padded(Count);
        return Count > 0;
    }

    public ReadOnlySpan<double> Input(int input) => sample.Inputs[input].AsSpan(Start, _length);

    /// <summary>From states and residuals to log h and z.</summary>
    [MethodImpl(Kernel)]
    public void Standardize<T>(double power, bool needsEachLog)
        where T : struct, ILanes<T>
    {
        Span<double> states = States, residuals = Residuals, shocks = Shocks, logs = LogVariances, inverses = InverseVolatilities, slopes = Slopes;
        if (state == StateKind.Variance)
        {
            for (int i = 0; i < residuals.Length; i += T.Count)
            {
                T inverse = T.InverseSqrt(T.Load(states, i));
                inverse.Store(inverses, i);
                (inverse * inverse).Store(slopes, i);
                (T.Load(residuals, i) * inverse).Store(shocks, i);
            }

            // Where only their sum matters, four logs cost one: of the product, with zeros beside it.
            int done = 0;
            for (; !needsEachLog && done <= Count - 4 * T.Count; done += 4 * T.Count)
            {
                Span<double> four = states.Slice(done, 4 * T.Count), own = logs.Slice(done, 4 * T.Count);
                T.Log(T.Load(four, 0) * T.Load(four, T.Count) * (T.Load(four, 2 * T.Count) * T.Load(four, 3 * T.Count))).Store(own, 0);
                own[T.Count..].Clear();
            }

            for (int i = done; i < logs.Length; i += T.Count)
            {
                T.Log(T.Load(states, i)).Store(logs, i);
            }

            return;
        }

        bool isPower = state == StateKind.Power;
        for (int i = 0; i < residuals.Length; i += T.Count)
        {
            T own = T.Load(states, i), log = isPower ? 2 / power * T.Log(own) : own, inverse = T.Exp(-0.5 * log);
            log.Store(logs, i);
            inverse.Store(inverses, i);
            (isPower ? 2 / power / own : 1.0).Store(slopes, i);
            (T.Load(residuals, i) * inverse).Store(shocks, i);
        }
    }

    /// <summary>From the terms' derivatives by z and log h to those by the residual, the state and, if the state has one, its power.</summary>
    [MethodImpl(Kernel)]
    public void ChainBack<T>(double power, Span<double> byPower)
        where T : struct, ILanes<T>
    {
        Span<double> byShocks = ByShock,
            byLogs = ByLogVariance,
            shocks = Shocks,
            inverses = InverseVolatilities,
            slopes = Slopes,
            logs = LogVariances;
        for (int i = 0; i < shocks.Length; i += T.Count)
        {
            T byShock = T.Load(byShocks, i), byLog = T.MultiplyAdd(byShock, -0.5 * T.Load(shocks, i), T.Load(byLogs, i));
            (byShock * T.Load(inverses, i)).Store(byShocks, i);
            (byLog * T.Load(slopes, i)).Store(byLogs, i);
            if (!byPower.IsEmpty)
            {
                (-1 / power * byLog * T.Load(logs, i)).Store(byPower, i);
            }
        }
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>Clears the derivatives that terms add to, for a likelihood without the returns' term, which would write them.</summary>
    public void ClearDerivatives() => _scratch.Slice(5 * Stride, 2 * Stride).Clear();

    [MethodImpl(Inline)]
    private Span<double> Row(int row) => _scratch.Slice(row * Stride, _length);
}
