using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>A run of days small enough for the cache, and the pass across them: all that is not in the recursion's chain, on SIMD lanes.</summary>
/// <remarks>Rows are padded to whole registers. What the padding holds is never summed.</remarks>
internal sealed class Block(Structure structure, Sample sample, int extraRows) : IDisposable
{
    public const int Days = 256;

    // After a row's days there is room for one of each lag, and for a load that reaches past those.
    public const int Stride = Days + ((Limits.Order + 2 * MaxLanes) & -MaxLanes);

    private const int OwnRows = 12;

    private readonly StateKind _state = structure.Engine.State;
    private readonly int _days = sample.Count;
    private Scratch _scratch;
    private Track? _track;
    private int _length;

    public Sample Sample => sample;

    public int Start { get; private set; }

    public int Count { get; private set; }

    /// <summary>Each day's state, and then that of the day after the block.</summary>
    public Span<double> States => _track!.StatesFrom(Start, _length + 1);

    public Span<double> Residuals
    {
        [MethodImpl(Inline)]
        get => structure.HasFlatMean ? Row(11) : _track!.ResidualsFrom(Start, _length);
    }

    public Span<double> Shocks => Row(0);

    public Span<double> LogVariances => Row(1);

    public Span<double> InverseVolatilities => Row(2);

    /// <summary>The derivative of each day's likelihood by z, to which every term adds; after <see cref="ChainBack"/>, by e.</summary>
    public Span<double> ByShock => Row(3);

    /// <summary>The same by log h at a given z; after <see cref="ChainBack"/>, by the state at a given e.</summary>
    public Span<double> ByLogVariance => Row(4);

    /// <summary>The same by the next day's state.</summary>
    public Span<double> ByNextState => Row(5);

    /// <summary>Where a term writes each day's log density.</summary>
    public Span<double> LogDensities => Row(6);

    /// <summary>Three rows for a term's own use.</summary>
    public Rows Spare => new(_scratch.Slice(8 * Stride, 3 * Stride), Stride, _length);

    public Rows Extra => new(_scratch.Slice(OwnRows * Stride, extraRows * Stride), Stride, _length);

    /// <summary><see cref="ByLogVariance"/> with room for later days, where the adjoint sums the whole derivative by each state.</summary>
    public Span<double> ByState => _scratch.Slice(4 * Stride, Stride);

    /// <summary>For each lag the step's slope by the state, and then for each that by the residual.</summary>
    public Rows StepSlopes => new(_scratch.Slice((OwnRows + extraRows) * Stride, 2 * structure.Lags * Stride), Stride, _length);

    /// <summary>The derivative of log h by the state.</summary>
    public Span<double> Slopes => Row(7);

    /// <summary>Takes memory for one sweep over a track, until disposed. All of a thread's sweeps so get the same rows, still in its cache.</summary>
    public Block Open(Track track)
    {
        (_track, _scratch) = (track, new((OwnRows + extraRows + 2 * structure.Lags) * Stride, zeroed: false));
        return this;
    }

    /// <summary>Moves to the days from <paramref name="start"/>; false outside the sample.</summary>
    public bool MoveTo(int start)
    {
        (Start, Count) = (start, Math.Min(Days, _days - start));
        _length = Padded(Count);
        return start >= 0 && Count > 0;
    }

    public ReadOnlySpan<double> Input(int input) => sample.Inputs[input].AsSpan(Start, _length);

    /// <summary>From states and residuals to log h and z.</summary>
    public void Standardize<T>(bool needsEachLog)
        where T : struct, ILanes<T>
    {
        if (structure.HasFlatMean)
        {
            SubtractMean<T>(_track!.Coefficients[Structure.MeanAt]);
        }

        if (_state == StateKind.Variance)
        {
            StandardizeVariances<T>(needsEachLog);
        }
        else
        {
            StandardizeLogs<T>(_track!.Coefficients[Structure.PowerAt]);
        }
    }

    /// <summary>From the terms' derivatives by z and log h to those by the residual, the state and, if the state has one, its power.</summary>
    [MethodImpl(Kernel)]
    public void ChainBack<T>(double power, Span<double> byPower)
        where T : struct, ILanes<T>
    {
        var shocks = Registers.Of<T>(Shocks);
        Span<T> byShocks = Registers.Like(shocks, ByShock), byLogs = Registers.Like(shocks, ByLogVariance);
        Span<T> inverses = Registers.Like(shocks, InverseVolatilities), slopes = Registers.Like(shocks, Slopes);
        for (int i = 0; i < byPower.Length / T.Count; i++)
        {
            (-1 / power * T.MultiplyAdd(byShocks[i], -0.5 * shocks[i], byLogs[i]) * T.Load(LogVariances, i * T.Count)).Store(byPower, i * T.Count);
        }

        for (int i = 0; i < shocks.Length; i++)
        {
            T byShock = byShocks[i];
            byLogs[i] = T.MultiplyAdd(byShock, -0.5 * shocks[i], byLogs[i]) * slopes[i];
            byShocks[i] = byShock * inverses[i];
        }
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>Clears the derivatives that terms add to, for a likelihood without the returns' term, which would write them.</summary>
    public void ClearDerivatives() => _scratch.Slice(3 * Stride, 2 * Stride).Clear();

    [MethodImpl(Kernel)]
    private void SubtractMean<T>(double mean)
        where T : struct, ILanes<T>
    {
        var returns = sample.Returns.Slice(Start, Count);
        var row = Residuals;
        var residuals = Registers.Of<T>(row[..Count]);
        var whole = Registers.Like(residuals, returns);
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] = whole[i] - mean;
        }

        for (int day = residuals.Length * T.Count; day < row.Length; day++)
        {
            row[day] = day < returns.Length ? returns[day] - mean : 0;
        }
    }

    [MethodImpl(Kernel)]
    private void StandardizeVariances<T>(bool needsEachLog)
        where T : struct, ILanes<T>
    {
        var shocks = Registers.Of<T>(Shocks);
        Span<T> states = Registers.Like(shocks, States), residuals = Registers.Like(shocks, Residuals), logs = Registers.Like(shocks, LogVariances);
        Span<T> inverses = Registers.Like(shocks, InverseVolatilities), slopes = Registers.Like(shocks, Slopes);
        for (int i = 0; i < shocks.Length; i++)
        {
            T inverse = T.InverseSqrt(states[i]);
            shocks[i] = residuals[i] * inverse;
            inverses[i] = inverse;
            slopes[i] = inverse * inverse;
        }

        // Where only their sum matters, four logs cost one: of the product, with zeros beside it.
        int done = 0;
        for (int whole = needsEachLog ? 0 : Count / T.Count; done <= whole - 4; done += 4)
        {
            Span<T> four = states.Slice(done, 4), own = logs.Slice(done, 4);
            own[0] = T.Log(four[0] * four[1] * (four[2] * four[3]));
            own[1] = own[2] = own[3] = default;
        }

        for (int i = done; i < logs.Length; i++)
        {
            logs[i] = T.Log(states[i]);
        }
    }

    [MethodImpl(Kernel)]
    private void StandardizeLogs<T>(double power)
        where T : struct, ILanes<T>
    {
        var shocks = Registers.Of<T>(Shocks);
        Span<T> states = Registers.Like(shocks, States), residuals = Registers.Like(shocks, Residuals), logs = Registers.Like(shocks, LogVariances);
        Span<T> inverses = Registers.Like(shocks, InverseVolatilities), slopes = Registers.Like(shocks, Slopes);
        bool isPower = _state == StateKind.Power;
        for (int i = 0; isPower && i < shocks.Length; i++)
        {
            logs[i] = 2 / power * T.Log(states[i]);
            slopes[i] = 2 / power / states[i];
        }

        for (int i = 0; !isPower && i < shocks.Length; i++)
        {
            logs[i] = states[i];
            slopes[i] = 1.0;
        }

        for (int i = 0; i < shocks.Length; i++)
        {
            T inverse = T.Exp(-0.5 * logs[i]);
            shocks[i] = residuals[i] * inverse;
            inverses[i] = inverse;
        }
    }

    [MethodImpl(Inline)]
    private Span<double> Row(int row) => _scratch.Slice(row * Stride, _length);
}
