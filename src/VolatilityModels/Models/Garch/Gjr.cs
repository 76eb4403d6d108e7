using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>GJR-GARCH (Glosten, Jagannathan and Runkle 1993): h′ = ω + Σ(α + γ·1[e &lt; 0]) e² + Σβ h, with α ≥ 0 and α + γ ≥ 0.</summary>
public sealed record Gjr : GarchTypeModel
{
    /// <summary>The number of lagged shocks; 1 by default.</summary>
    public int ArchOrder { get; init => field = Limits.InRange(value, 1, Limits.Order, nameof(ArchOrder)); } = 1;

    /// <summary>The number of lagged variances; 1 by default.</summary>
    public int GarchOrder { get; init => field = Limits.InRange(value, 0, Limits.Order, nameof(GarchOrder)); } = 1;

    internal override Engine Engine => Engine<Step>.Instance;

    internal override int Lags => Math.Max(ArchOrder, GarchOrder);

    internal override bool HasSeveralMaxima => GarchOrder > 1;

    private protected override string Family => "GJR" + Orders(ArchOrder, GarchOrder);

    internal override VarianceEquation Declare(Equations equations)
    {
        var omega = equations.Add(new("omega", 0) { SearchFrom = 1e-12, Unit = equations.Variance });

        // The optimizer moves α + γ, so that both limits are plain bounds; a fixed γ puts its limit on α instead.
        var alpha = new LagParameters(equations, "alpha", ArchOrder, (name, lag) =>
            new(name, Math.Max(0, -equations.Space.FixedValues.GetValueOrDefault(LagParameters.NameAt("gamma", lag)))));
        var gamma = new LagParameters(equations, "gamma", ArchOrder, (name, lag) => new(name, 0) { Shift = () => -alpha[lag] });
        var beta = new LagParameters(equations, "beta", GarchOrder, 0, 1);
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            dynamics.Intercept = omega.Value;
            for (int lag = 0; lag < Lags; lag++)
            {
                dynamics.SetLag(lag, alpha[lag], gamma[lag], beta[lag]);
            }
        }

        void Guess(Scenario scenario)
        {
            alpha.Guess(scenario.Reaction * (1 - scenario.Asymmetry), scenario.ReactsLate);
            gamma.Guess(2 * scenario.Reaction * scenario.Asymmetry, scenario.ReactsLate);
            beta.Guess(Math.Max(0, (scenario.Persistence - alpha.Sum - 0.5 * gamma.Sum).Value), scenario.IsUnusual);
            omega.Guess(equations.Variance * Scenario.Gap(alpha.Sum + 0.5 * gamma.Sum + beta.Sum));
        }
    }

    private readonly struct Step : IStep
    {
        public static StateKind State => StateKind.Variance;

        [MethodImpl(Jit.Inline)]
        public static T Next<T>(T rest, in Lag<T> lag, in Day<T> day)
            where T : struct, IReal<T>
        {
            T alpha = lag.First, gamma = lag.Second, beta = lag.Third;
            T news = T.MultiplyAdd(T.Square(T.NegativePart(day.Residual)), gamma, T.MultiplyAdd(T.Square(day.Residual), alpha, rest));
            return T.MultiplyAdd(day.State, beta, news);
        }

        public static (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) =>
            (0, lag[0] * shock.MeanSquare + lag[1] * shock.NegativeSquare + lag[2]);
    }
}
