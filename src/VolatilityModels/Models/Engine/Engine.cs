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

    /// <summary>Whether a step takes a root, an exponential or a power.</summary>
    public abstract bool IsSlow { get; }

    /// <inheritdoc cref="IStep.Expect"/>
    public abstract (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock);

    /// <summary>Writes a track's states and residuals, and moves the pending states at the end of its coefficients on.</summary>
    public abstract void Filter(Track track);

    /// <summary>The same for a stretch of several tracks.</summary>
    public abstract void Filter(TrackGroup group);

    /// <summary>Writes the derivatives of each day's contribution at one lag, by the day's state and, if wanted, its residual.</summary>
    public abstract void Linearize<T>(ReadOnlySpan<Variable> lag, Block block, Span<double> byState, Span<double> byResidual)
        where T : struct, ILanes<T>;

    /// <summary>Writes the derivatives of each day's risk premium.</summary>
    public abstract void LinearizePremium<T>(double lambda, double convexity, Block block, Span<double> byLambda, Span<double> byLogVariance)
        where T : struct, ILanes<T>;

    /// <summary>Adds the derivatives of the days' contributions at one lag by its coefficients, with weights that are zero on the padding.</summary>
    public abstract void AddWeighted<T>(ReadOnlySpan<Variable> lag, Block block, Span<double> weights, Span<double> byLag)
        where T : struct, ILanes<T>;

    /// <summary>Writes the coefficients as dual numbers, with one partial for each of those at the <paramref name="seeded"/> positions.</summary>
    public abstract void Seed(ReadOnlySpan<double> coefficients, ReadOnlySpan<int> seeded, Span<double> duals);

    /// <summary>A block's filter on dual numbers, which also writes the partials of each day's state and residual.</summary>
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
