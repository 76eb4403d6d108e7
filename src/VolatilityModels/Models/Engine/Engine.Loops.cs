using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;
using static VolatilityModels.Models.Structure;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <inheritdoc/>
internal sealed partial class Engine<TStep> : Engine
    where TStep : struct, IStep
{
    public static Engine Instance { get; } = new Engine<TStep>();

    public override StateKind State => TStep.State;

    public override bool PremiumIsInVariance => TStep.PremiumIsInVariance;

    public override bool IsSlow => TStep.UsesShock || TStep.State == StateKind.Power;

    public override (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) => TStep.Expect(lag, shock);

    public override void Filter(Track track)
    {
        var (structure, values) = (track.Structure, track.Coefficients);
        using var scratch = new Scratch(values.Length * NativeLanes.Count, zeroed: false);
        var coefficients = MemoryMarshal.Cast<double, NativeLanes>(scratch.Span);
        for (int i = 0; i < values.Length; i++)
        {
            coefficients[i] = values[i];
        }

        Run(structure, coefficients, new OwnDays(track));
        for (int i = structure.PendingAt; i < values.Length; i++)
        {
            values[i] = coefficients[i].First;
        }
    }

    public override void Filter(TrackGroup group)
    {
        if (UseLanes512)
        {
            Run(group.Structure, MemoryMarshal.Cast<double, Lanes512>(group.Coefficients), new SharedDays<Lanes512>(group));
        }
        else
        {
            Run(group.Structure, MemoryMarshal.Cast<double, NativeLanes>(group.Coefficients), new SharedDays<NativeLanes>(group));
        }
    }

    public override void Seed(ReadOnlySpan<double> coefficients, ReadOnlySpan<int> seeded, Span<double> duals)
    {
        if (UseLanes512)
        {
            Seed<Lanes512>(coefficients, seeded, duals);
        }
        else if (NativeLanes.Count == 4)
        {
            Seed<Pair<NativeLanes>>(coefficients, seeded, duals);
        }
        else
        {
            Seed<Pair<Pair<NativeLanes>>>(coefficients, seeded, duals);
        }
    }

    public override void Differentiate(
        Structure structure,
        Span<double> duals,
        Block block,
        Span<double> statePartials,
        Span<double> residualPartials)
    {
        if (UseLanes512)
        {
            Differentiate<Lanes512>(structure, duals, block, statePartials, residualPartials);
        }
        else if (NativeLanes.Count == 4)
        {
            Differentiate<Pair<NativeLanes>>(structure, duals, block, statePartials, residualPartials);
        }
        else
        {
            Differentiate<Pair<Pair<NativeLanes>>>(structure, duals, block, statePartials, residualPartials);
        }
    }

    public override void Simulate(PathBlock paths)
    {
        if (UseLanes512)
        {
            Simulate<Lanes512>(paths);
        }
        else
        {
            Simulate<NativeLanes>(paths);
        }
    }

    private static void Seed<T>(ReadOnlySpan<double> coefficients, ReadOnlySpan<int> seeded, Span<double> duals)
        where T : struct, ITangent<T>
    {
        var numbers = MemoryMarshal.Cast<double, Dual<T>>(duals);
        for (int i = 0; i < coefficients.Length; i++)
        {
            numbers[i] = coefficients[i];
        }

        for (int partial = 0; partial < seeded.Length; partial++)
        {
            duals[seeded[partial] * DualSize + partial] = 1;
        }
    }

    private static void Differentiate<T>(
        Structure structure,
        Span<double> duals,
        Block block,
        Span<double> statePartials,
        Span<double> residualPartials)
        where T : struct, ITangent<T> =>
        Run(structure, MemoryMarshal.Cast<double, Dual<T>>(duals), new DualDays<T>(block, statePartials, residualPartials));

    private static void Run<T, TDays>(Structure structure, Span<T> coefficients, TDays days)
        where T : struct, IReal<T>
        where TDays : IDays<T>, allows ref struct
    {
        if (!structure.IsPlain)
        {
            RunGeneral(structure, coefficients, days);
        }
        else if (structure.Inputs == 0)
        {
            RunPlain<T, TDays, NoInput>(coefficients, days);
        }
        else
        {
            RunPlain<T, TDays, OneInput>(coefficients, days);
        }
    }

    /// <summary>One lag, a constant mean and at most one input: nothing but the step is in the loop.</summary>
    [MethodImpl(Kernel)]
    private static void RunPlain<T, TDays, TInputs>(Span<T> coefficients, TDays days)
        where T : struct, IReal<T>
        where TDays : IDays<T>, allows ref struct
        where TInputs : struct
    {
        const int LoadingAt = FirstLagAt + StepCoefficients;
        int pendingAt = typeof(TInputs) == typeof(OneInput) ? LoadingAt + 1 : LoadingAt, count = days.Count;
        T state = coefficients[pendingAt];
        for (int t = 0; t < count; t++)
        {
            Day<T> day = new() { State = state, Residual = days.Return(t) - coefficients[MeanAt] };
            if (TStep.UsesShock)
            {
                Standardize(ref day, coefficients[PowerAt]);
            }

            days.SetState(t, state);
            T rest = typeof(TInputs) == typeof(OneInput)
                ? T.MultiplyAdd(coefficients[LoadingAt], days.Input(0, t), coefficients[InterceptAt])
                : coefficients[InterceptAt];
            state = TStep.Next(rest, Own(coefficients[FirstLagAt..]), day);
        }

        days.SetState(count, state);
        coefficients[pendingAt] = state;
    }

    [MethodImpl(Kernel)]
    private static void RunGeneral<T, TDays>(Structure structure, Span<T> coefficients, TDays days)
        where T : struct, IReal<T>
        where TDays : IDays<T>, allows ref struct
    {
        var autoregression = coefficients.Slice(structure.AutoregressionAt, structure.Mean.Order);
        var pending = coefficients.Slice(structure.PendingAt, structure.Lags);
        (int count, int inputs, bool hasPremium, double convexity) = (days.Count, structure.Inputs, structure.Mean.HasPremium, structure.Convexity);
        T state = pending[0];
        for (int t = 0; t < count; t++)
        {
            int today = t + autoregression.Length;
            Day<T> day = new() { State = state, Residual = days.Return(today) - coefficients[MeanAt] };
            for (int j = 0; j < autoregression.Length; j++)
            {
                day.Residual -= days.Return(today - 1 - j) * autoregression[j];
            }

            if (hasPremium)
            {
                day.Residual -= Premium(coefficients[PremiumAt], convexity, Volatility(state, coefficients[PowerAt]));
            }

            if (TStep.UsesShock)
            {
                Standardize(ref day, coefficients[PowerAt]);
            }

            days.SetState(t, state);
            if (hasPremium || !autoregression.IsEmpty)
            {
                days.SetResidual(t, day.Residual);
            }

            // The farthest lag comes first, so that the nearest leaves its result in a register.
            T carried = default;
            for (int lag = pending.Length - 1; lag >= 0; lag--)
            {
                var own = coefficients.Slice(FirstLagAt + lag * (StepCoefficients + inputs), StepCoefficients + inputs);
                T rest = lag == 0 ? carried + coefficients[InterceptAt] : carried;
                for (int k = 0; k < inputs; k++)
                {
                    rest = T.MultiplyAdd(own[StepCoefficients + k], days.Input(k, t), rest);
                }

                state = TStep.Next(rest, Own(own), day);
                if (lag > 0)
                {
                    carried = pending[lag];
                    pending[lag] = state;
                }
            }
        }

        days.SetState(count, state);
        pending[0] = state;
    }

    [MethodImpl(Kernel)]
    private static void Simulate<T>(PathBlock paths)
        where T : struct, ILanes<T>
    {
        var structure = paths.Structure;
        var coefficients = MemoryMarshal.Cast<double, T>(paths.Broadcast);
        var measurement = coefficients[structure.Coefficients..];
        Span<double> shocks = paths.Shocks, returns = paths.Returns, variances = paths.Variances;
        Rows pending = paths.Pending, inputs = paths.Inputs;
        (int lags, int inputCount, int measures) = (structure.Lags, structure.Inputs, structure.Measures.Length);
        (double convexity, var (scale, shift, tilt)) = (structure.Mean.HasPremium ? structure.Convexity : 0, paths.ShockChange);
        for (int i = 0; i < shocks.Length; i += T.Count)
        {
            Day<T> day = new() { State = T.Load(pending[0], i) };
            day.Volatility = Volatility(day.State, coefficients[PowerAt]);
            day.Shock = scale * T.Load(shocks, i) - shift - tilt * day.Volatility;
            day.Residual = day.Volatility * day.Shock;
            (scale * scale * (TStep.State == StateKind.Variance ? day.State : T.Square(day.Volatility))).Store(variances, i);
            (day.Residual + coefficients[MeanAt] + Premium(coefficients[PremiumAt], convexity, day.Volatility)).Store(returns, i);
            for (int k = 0; k < measures; k++)
            {
                // The row holds the measurement error, and becomes the log measure.
                var c = measurement.Slice(k * 4, 4);
                (T.Load(inputs[k], i) + c[0] + c[1] * day.State + c[2] * day.Shock + c[3] * (T.Square(day.Shock) - 1.0)).Store(inputs[k], i);
            }

            for (int lag = 0; lag < lags; lag++)
            {
                var own = coefficients.Slice(FirstLagAt + lag * (StepCoefficients + inputCount), StepCoefficients + inputCount);
                T rest = (lag == 0 ? coefficients[InterceptAt] : 0.0) + (lag + 1 < lags ? T.Load(pending[lag + 1], i) : 0.0);
                for (int k = 0; k < inputCount; k++)
                {
                    rest = T.MultiplyAdd(T.Load(inputs[k], i), own[StepCoefficients + k], rest);
                }

                T next = TStep.Next(rest, Own(own), day);

                // A variance that reaches zero stays there.
                (TStep.State == StateKind.LogVariance || lag > 0 ? next : T.IfLess(0.0, day.State, T.Max(next, 0.0), 0.0)).Store(pending[lag], i);
            }
        }
    }

    /// <summary>The step's own coefficients, with which those of a lag begin.</summary>
    [MethodImpl(Inline)]
    private static ref readonly Lag<T> Own<T>(Span<T> lag) => ref Unsafe.As<T, Lag<T>>(ref lag[..StepCoefficients][0]);

    [MethodImpl(Inline)]
    private static T Volatility<T>(T state, in T power)
        where T : struct, IReal<T> =>
        TStep.State == StateKind.Variance ? T.Sqrt(state) : TStep.State == StateKind.LogVariance ? T.Exp(0.5 * state) : Root(state, power);

    // Not inlined: with the step's own power it would pass the size at which the JIT stops inlining.
    [MethodImpl(Kernel)]
    private static T Root<T>(T state, T power)
        where T : struct, IReal<T> => T.Pow(state, (T)1.0 / power);

    [MethodImpl(Inline)]
    private static void Standardize<T>(ref Day<T> day, in T power)
        where T : struct, IReal<T>
    {
        if (TStep.State == StateKind.LogVariance)
        {
            day.Shock = T.OverRootExp(day.Residual, day.State);
        }
        else
        {
            day.Volatility = Volatility(day.State, power);
            day.Shock = day.Residual / day.Volatility;
        }
    }

    [MethodImpl(Inline)]
    private static T Premium<T>(T lambda, double convexity, T volatility)
        where T : struct, IReal<T> => (TStep.PremiumIsInVariance ? (lambda - convexity) * volatility : lambda - convexity * volatility) * volatility;

    // Type arguments that make the JIT compile the plain loop with and without its input.
    private struct NoInput;

    private struct OneInput;
}
