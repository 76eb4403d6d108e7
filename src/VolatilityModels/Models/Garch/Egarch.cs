using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>How the size of a shock moves the log variance.</summary>
public enum EgarchShock
{
    /// <summary>τ₂(|z| − E|z|), as in Nelson (1991).</summary>
    Absolute,

    /// <summary>τ₂(z² − 1), as in Hansen and Huang (2016).</summary>
    Quadratic,
}

/// <summary>EGARCH (Nelson 1991): log h′ = ω + Σβ log h + Σ[τ₁z + τ₂(|z| − E|z|)], or with z² − 1 as the size of the shock.</summary>
/// <remarks>Later lags are named <c>tau1_2</c>, <c>tau2_2</c>, <c>beta2</c> and so on.</remarks>
public sealed record Egarch : GarchTypeModel
{
    /// <summary>How the size of a shock enters; absolute by default.</summary>
    public EgarchShock Shock { get; init => field = Limits.Defined(value, nameof(Shock)); } = EgarchShock.Absolute;

    /// <summary>The number of lagged shocks; 1 by default.</summary>
    public int ArchOrder { get; init => field = Limits.InRange(value, 1, Limits.Order, nameof(ArchOrder)); } = 1;

    /// <summary>The number of lagged variances; 1 by default.</summary>
    public int GarchOrder { get; init => field = Limits.InRange(value, 0, Limits.Order, nameof(GarchOrder)); } = 1;

    internal override Engine Engine => Engine<Step>.Instance;

    internal override int Lags => Math.Max(ArchOrder, GarchOrder);

    internal override bool HasSeveralMaxima => GarchOrder > 1;

    internal override bool HasKinks => Shock == EgarchShock.Absolute;

    private protected override string Family => (Shock == EgarchShock.Absolute ? "EGARCH" : "Quadratic EGARCH") + Orders(ArchOrder, GarchOrder);

    // A few hundred days can fit a fast and a slow log variance about equally well.
    internal override int LeastStarts(int days) => days < 1000 ? 4 : 0;

    internal override VarianceEquation Declare(Equations equations) => Declare(equations, Shock, ArchOrder, GarchOrder, sizeWeight: 1);

    /// <summary>The equation above, which Realized EGARCH extends; <paramref name="sizeWeight"/> scales the starting value of τ₂.</summary>
    internal static VarianceEquation Declare(Equations equations, EgarchShock shock, int archOrder, int garchOrder, double sizeWeight)
    {
        LagParameters beta = null!;
        double level = Math.Log(equations.Variance);
        var omega = equations.Add(new("omega") { Shift = () => (1 - beta.Sum) * level });
        beta = LagParameters.LogPersistence(equations, garchOrder);
        var tau1 = new LagParameters(equations, "tau1", archOrder);
        var tau2 = new LagParameters(equations, "tau2", archOrder, (name, _) => new(name) { IsReaction = equations.Structure.Measures.Length == 0 });
        bool absolute = shock == EgarchShock.Absolute;
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            dynamics.Intercept = omega.Value - tau2.Sum * (absolute ? dynamics.Shock.MeanAbsolute : 1);
            for (int lag = 0; lag < equations.Structure.Lags; lag++)
            {
                dynamics.SetLag(lag, beta[lag], tau1[lag], absolute ? 0 : tau2[lag], absolute ? tau2[lag] : 0);
            }
        }

        void Guess(Scenario scenario)
        {
            beta.Guess(scenario.Persistence, scenario.IsUnusual);
            tau1.Guess(-1.8 * scenario.Reaction * scenario.Asymmetry, scenario.ReactsLate);
            tau2.Guess(sizeWeight * scenario.Reaction * (absolute ? 1.5 : 0.4), scenario.ReactsLate);

            // The mean of log h lies below the log of the mean of h.
            omega.Guess((1 - beta.Sum) * (level - 0.25));
        }
    }

    internal readonly struct Step : IStep
    {
        public static StateKind State => StateKind.LogVariance;

        public static bool UsesShock => true;

        [MethodImpl(Jit.Inline)]
        public static T Next<T>(T rest, in Lag<T> lag, in Day<T> day)
            where T : struct, IReal<T>
        {
            T beta = lag.First, sign = lag.Second, square = lag.Third, absolute = lag.Fourth, z = day.Shock;
            return T.MultiplyAdd(z, T.MultiplyAdd(z, square, sign), T.MultiplyAdd(T.Abs(z), absolute, T.MultiplyAdd(day.State, beta, rest)));
        }

        public static (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) =>
            (lag[3].IsZero ? lag[2] : lag[2] + lag[3] * shock.MeanAbsolute, lag[0]);
    }
}
