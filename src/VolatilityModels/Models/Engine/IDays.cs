using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>The days that a recursion runs over: what it reads on each, and where it leaves its results for the pass across them.</summary>
internal interface IDays<T>
{
    int Count { get; }

    /// <summary>The returns, counted from the first of the mean's lags.</summary>
    T Return(int position);

    T Input(int input, int day);

    void SetState(int day, T state);

    /// <summary>Not called under a flat mean.</summary>
    void SetResidual(int day, T residual);
}

/// <summary>One track, repeated in every lane. That is as fast as a plain double, and rounds exactly as a shared register does.</summary>
internal readonly ref struct OwnDays(Track track) : IDays<NativeLanes>
{
    private readonly ReadOnlySpan<double> _returns = track.Sample.Returns;
    private readonly double[][] _inputs = track.Sample.Inputs;
    private readonly Span<double> _states = track.States.Span;
    private readonly Span<double> _residuals = track.Residuals.Span;

    public int Count { get; } = track.Sample.Count;

    [MethodImpl(Inline)]
    public NativeLanes Return(int position) => _returns[position];

    [MethodImpl(Inline)]
    public NativeLanes Input(int input, int day) => _inputs[input][day];

    [MethodImpl(Inline)]
    public void SetState(int day, NativeLanes state) => _states[day] = state.First;

    [MethodImpl(Inline)]
    public void SetResidual(int day, NativeLanes residual) => _residuals[day] = residual.First;
}

/// <summary>A stretch of several tracks, one to a lane.</summary>
internal readonly ref struct SharedDays<T>(TrackGroup group) : IDays<T>
    where T : struct, ILanes<T>
{
    private readonly ReadOnlySpan<T> _returns = MemoryMarshal.Cast<double, T>(group.Returns);
    private readonly ReadOnlySpan<T> _inputs = MemoryMarshal.Cast<double, T>(group.Inputs);
    private readonly Span<T> _states = MemoryMarshal.Cast<double, T>(group.States);
    private readonly Span<T> _residuals = MemoryMarshal.Cast<double, T>(group.Residuals);

    public int Count { get; } = group.Count;

    [MethodImpl(Inline)]
    public T Return(int position) => _returns[position];

    [MethodImpl(Inline)]
    public T Input(int input, int day) => _inputs[input * TrackGroup.Days + day];

    [MethodImpl(Inline)]
    public void SetState(int day, T state) => _states[day] = state;

    [MethodImpl(Inline)]
    public void SetResidual(int day, T residual) => _residuals[day] = residual;
}

/// <summary>A block of one track on dual numbers, which also keeps the partials of each day's state and residual.</summary>
internal readonly ref struct DualDays<T>(Block block, Span<double> statePartials, Span<double> residualPartials) : IDays<Dual<T>>
    where T : struct, ITangent<T>
{
    private readonly ReadOnlySpan<double> _returns = block.Sample.Returns[block.Start..];
    private readonly double[][] _inputs = block.Sample.Inputs;
    private readonly int _start = block.Start;
    private readonly Span<double> _states = block.States;
    private readonly Span<double> _residuals = block.Residuals;
    private readonly Span<T> _statePartials = MemoryMarshal.Cast<double, T>(statePartials);
    private readonly Span<T> _residualPartials = MemoryMarshal.Cast<double, T>(residualPartials);

    public int Count { get; } = block.Count;

    [MethodImpl(Inline)]
    public Dual<T> Return(int position) => _returns[position];

    [MethodImpl(Inline)]
    public Dual<T> Input(int input, int day) => _inputs[input][_start + day];

    [MethodImpl(Inline)]
    public void SetState(int day, Dual<T> state)
    {
        _states[day] = state.Value;
        _statePartials[day] = state.Partials;
    }

    [MethodImpl(Inline)]
    public void SetResidual(int day, Dual<T> residual)
    {
        _residuals[day] = residual.Value;
        _residualPartials[day] = residual.Partials;
    }
}
