using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>Where the recursion leaves each day's results for the pass across the days.</summary>
internal interface ISink<T>
{
    void State(int day, T state);

    void Residual(int day, T residual, bool withPartials);
}

internal readonly ref struct ValueSink(Block block) : ISink<Scalar>
{
    private readonly Span<double> _states = block.States;
    private readonly Span<double> _residuals = block.Residuals;

    [MethodImpl(Inline)]
    public void State(int day, Scalar state) => _states[day] = state.Value;

    [MethodImpl(Inline)]
    public void Residual(int day, Scalar residual, bool withPartials) => _residuals[day] = residual.Value;
}

internal readonly ref struct DualSink<T>(Block block, Span<double> statePartials, Span<double> residualPartials) : ISink<Dual<T>>
    where T : struct, ITangent<T>
{
    private readonly Span<double> _states = block.States;
    private readonly Span<double> _residuals = block.Residuals;
    private readonly Span<T> _statePartials = MemoryMarshal.Cast<double, T>(statePartials);
    private readonly Span<T> _residualPartials = MemoryMarshal.Cast<double, T>(residualPartials);

    [MethodImpl(Inline)]
    public void State(int day, Dual<T> state)
    {
        _states[day] = state.Value;
        _statePartials[day] = state.Partials;
    }

    [MethodImpl(Inline)]
    public void Residual(int day, Dual<T> residual, bool withPartials)
    {
        _residuals[day] = residual.Value;
        if (withPartials)
        {
            _residualPartials[day] = residual.Partials;
        }
    }
}
