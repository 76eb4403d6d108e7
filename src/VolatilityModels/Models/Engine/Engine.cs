using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>The loops that run a model's step. <see cref="Engine{TStep}"/> has the JIT specialize them for each step.</summary>
internal abstract class Engine
{
    /// <summary>The partial derivatives that one dual number carries, at every SIMD width.</summary>
    public const int Partials = 8;

    /// <summary>The doubles that one dual number takes on this processor.</summary>
    public static int DualSize { get; } = (Jit.UseLanes512 ? Unsafe.SizeOf<Dual<Lanes512>>()
        : NativeLanes.Count == 4 ? Unsafe.SizeOf<Dual<Pair<NativeLanes>>>() : Unsafe.SizeOf<Dual<Pair<Pair<NativeLanes>>>>()) / sizeof(double);

    public abstract StateKind State { get; }

    public abstract bool PremiumIsInVariance { get; }

    /// <inheritdoc cref="IStep.Expect"/>
    public abstract (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock);

    /// <summary>Writes a block's states and residuals, and moves the pending states at the end of the coefficients on.</summary>
    public abstract void Filter(Structure structure, Span<double> coefficients, Block block);

    /// <summary>Writes the coefficients as dual numbers, with one partial for each of those at the <paramref name="seeded"/> positions.</summary>
    public abstract void Seed(ReadOnlySpan<double> coefficients, ReadOnlySpan<int> seeded, Span<double> duals);

    /// <summary><see cref="Filter"/> on dual numbers, which also writes the partials of each day's state and residual.</summary>
    public abstract void Differentiate(
        Structure structure,
        Span<double> duals,
        Block block,
        Span<double> statePartials,
        Span<double> residualPartials);

    /// <summary>
    /// Zeroes the pending states' negligible partials. That by the first state fades until it is subnormal, which is many times slower.
    /// </summary>
    public static void Flush(Structure structure, Span<double> duals)
    {
        foreach (ref double value in duals.Slice(structure.PendingAt * DualSize, structure.Lags * DualSize))
        {
            value = Math.Abs(value) < 1e-150 ? 0 : value;
        }
    }

    /// <summary>Moves every path on by one day, on the shocks that it holds.</summary>
    public abstract void Simulate(PathBlock paths);
}
