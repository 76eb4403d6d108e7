using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>GARCH (Bollerslev 1986): h′ = ω + Σα e² + Σβ h.</summary>
public sealed record Garch : GarchTypeModel
{
    /// <summary>The number of lagged shocks; 1 by default.</summary>
    public int ArchOrder { get; init => field = Limits.InRange(value, 1, Limits.Order, nameof(ArchOrder)); } = 1;

    /// <summary>The number of lagged variances; 1 by default.</summary>
    public int GarchOrder { get; init => field = Limits.InRange(value, 0, Limits.Order, nameof(GarchOrder)); } = 1;

    internal override Engine Engine => Engine<Step>.Instance;

    internal override int Lags => Math.Max(ArchOrder, GarchOrder);

    internal override bool HasSeveralMaxima => GarchOrder > 1;

    private protected override string Family => "GARCH" + Orders(ArchOrder, GarchOrder);

    internal override VarianceEquation Declare(Equations equations)
    {
        var omega = equations.Add(new("omega", 0) { SearchFrom = 1e-12, Unit = equations.Variance });
        var alpha = new LagParameters(equations, "alpha", ArchOrder, 0);
        var beta = new LagParameters(equations, "beta", GarchOrder, 0, 1);
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            dynamics.Intercept = omega.Value;
            for (int lag = 0; lag < Lags; lag++)
            {
                dynamics.SetLag(lag, alpha[lag], beta[lag]);
            }
        }

        void Guess(Scenario scenario)
        {
            alpha.Guess(scenario.Reaction, scenario.ReactsLate);
            beta.Guess(Math.Max(0, scenario.Persistence - alpha.Sum.Value), scenario.IsUnusual);
            omega.Guess(equations.Variance * Scenario.Gap(alpha.Sum + beta.Sum));
        }
    }

    private readonly struct Step : IStep
    {
        public static StateKind State => StateKind.Variance;

        [MethodImpl(Jit.Inline)]
        public static T Next<T>(T rest, in Lag<T> lag, in Day<T> day)
            where T : struct, IReal<T>
        {
            T alpha = lag.First, beta = lag.Second;
            return T.MultiplyAdd(day.State, beta, T.MultiplyAdd(T.Square(day.Residual), alpha, rest));
        }

        public static (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) =>
            (0, lag[0] * shock.MeanSquare + lag[1]);
    }
}
