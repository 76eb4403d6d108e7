using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

// The step's derivatives on a block whose states are known, a register of days at a time.
internal sealed partial class Engine<TStep>
{
    public override void Linearize<T>(ReadOnlySpan<Variable> lag, Block block, Span<double> byState, Span<double> byResidual)
    {
        Slopes<T, ByState>(lag, block, byState);
        if (!byResidual.IsEmpty)
        {
            Slopes<T, ByResidual>(lag, block, byResidual);
        }
    }

    public override void AddWeighted<T>(ReadOnlySpan<Variable> lag, Block block, Span<double> weights, Span<double> byLag)
    {
        byLag[0] += lag[0].IsConstant ? 0 : Slopes<T, ByFirst>(lag, block, weights);
        byLag[1] += lag[1].IsConstant ? 0 : Slopes<T, BySecond>(lag, block, weights);
        byLag[2] += lag[2].IsConstant ? 0 : Slopes<T, ByThird>(lag, block, weights);
        byLag[3] += lag[3].IsConstant ? 0 : Slopes<T, ByFourth>(lag, block, weights);
    }

    [MethodImpl(Kernel)]
    public override void LinearizePremium<T>(double lambda, double convexity, Block block, Span<double> byLambda, Span<double> byLogVariance)
    {
        Span<double> states = block.States, inverses = block.InverseVolatilities;
        for (int i = 0; i < inverses.Length; i += T.Count)
        {
            T volatility = VolatilityOf(T.Load(states, i), T.Load(inverses, i));
            Premium(new Sloped<T>(lambda, 1.0), convexity, new(volatility, default, moves: false)).Slope.Store(byLambda, i);
            Premium(lambda, convexity, new Sloped<T>(volatility, 0.5 * volatility)).Slope.Store(byLogVariance, i);
        }
    }

    /// <summary>By the state or the residual, writes each day's slope to the row. By a coefficient, sums them, weighted by the row.</summary>
    /// <remarks>One direction to a loop, because the JIT stops inlining in a method with more.</remarks>
    [MethodImpl(Kernel)]
    private static double Slopes<T, TBy>(ReadOnlySpan<Variable> lag, Block block, Span<double> row)
        where T : struct, ILanes<T>
        where TBy : struct
    {
        var residuals = Registers.Of<T>(block.Residuals);
        Span<T> states = Registers.Like(residuals, block.States), own = Registers.Like(residuals, row);
        Span<T> shocks = default, inverses = default, logSlopes = default;
        if (TStep.UsesShock)
        {
            shocks = Registers.Like(residuals, block.Shocks);
            inverses = Registers.Like(residuals, block.InverseVolatilities);
            logSlopes = Registers.Like(residuals, block.Slopes);
        }

        T first = lag[0].Value, second = lag[1].Value, third = lag[2].Value, fourth = lag[3].Value, sum = default;
        for (int i = 0; i < residuals.Length; i++)
        {
            // A slope is linear in its seed, so a weight as the seed saves a product.
            bool isOfDay = typeof(TBy) == typeof(ByState) || typeof(TBy) == typeof(ByResidual);
            T seed = isOfDay ? 1.0 : own[i];
            Lag<Sloped<T>> coefficients = new()
            {
                First = Seeded<T, TBy, ByFirst>(first, seed),
                Second = Seeded<T, TBy, BySecond>(second, seed),
                Third = Seeded<T, TBy, ByThird>(third, seed),
                Fourth = Seeded<T, TBy, ByFourth>(fourth, seed),
            };
            Day<Sloped<T>> day = new()
            {
                State = Seeded<T, TBy, ByState>(states[i], seed),
                Residual = Seeded<T, TBy, ByResidual>(residuals[i], seed),
            };
            if (TStep.UsesShock)
            {
                T half = 0.5 * logSlopes[i], volatility = VolatilityOf(states[i], inverses[i]);
                day.Volatility = Seeded<T, TBy, ByState>(volatility, half * volatility);
                day.Shock = typeof(TBy) == typeof(ByState) ? new(shocks[i], -half * shocks[i]) : Seeded<T, TBy, ByResidual>(shocks[i], inverses[i]);
            }

            T slope = TStep.Next(default, coefficients, day).Slope;
            if (isOfDay)
            {
                own[i] = slope;
            }
            else
            {
                sum += slope;
            }
        }

        return T.Sum(sum);
    }

    [MethodImpl(Inline)]
    private static Sloped<T> Seeded<T, TBy, TOwn>(T value, T seed)
        where T : struct, ILanes<T> => typeof(TBy) == typeof(TOwn) ? new(value, seed) : new(value, default, moves: false);

    [MethodImpl(Inline)]
    private static T VolatilityOf<T>(T state, T inverse)
        where T : struct, ILanes<T> => TStep.State == StateKind.Variance ? state * inverse : 1.0 / inverse;

    // Type arguments that make the JIT compile the loop for each direction.
    private struct ByState;

    private struct ByResidual;

    private struct ByFirst;

    private struct BySecond;

    private struct ByThird;

    private struct ByFourth;
}
