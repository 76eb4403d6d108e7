using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>APARCH (Ding, Granger and Engle 1993): h′^(δ/2) = ω + Σα(|e| − γe)^δ + Σβ h^(δ/2), where δ is the parameter <c>power</c>.</summary>
public sealed record Aparch : GarchTypeModel
{
    /// <summary>The number of lagged shocks; 1 by default.</summary>
    public int ArchOrder { get; init => field = Limits.InRange(value, 1, Limits.Order, nameof(ArchOrder)); } = 1;

    /// <summary>The number of lagged variances; 1 by default.</summary>
    public int GarchOrder { get; init => field = Limits.InRange(value, 0, Limits.Order, nameof(GarchOrder)); } = 1;

    internal override Engine Engine => Engine<Step>.Instance;

    internal override int Lags => Math.Max(ArchOrder, GarchOrder);

    internal override bool HasSeveralMaxima => GarchOrder > 1;

    internal override bool HasKinks => true;

    private protected override string Family => "APARCH" + Orders(ArchOrder, GarchOrder);

    // A few large returns can give a second maximum at a high power.
    internal override int LeastStarts(int days) => days < 2000 ? 4 : 0;

    internal override VarianceEquation Declare(Equations equations)
    {
        var power = new Parameter("power", 0.01) { SearchFrom = 0.05, SearchTo = 4 };
        equations.StateScale = () => Variable.Pow(equations.Variance, 0.5 * power.Value);
        var omega = equations.Add(new("omega", 0) { SearchFrom = 1e-12, Scale = equations.StateScale });
        var alpha = new LagParameters(equations, "alpha", ArchOrder, 0);

        // At ±1 itself the slope can be infinite.
        var gamma = new LagParameters(equations, "gamma", ArchOrder, (name, _) => new(name, -1, 1) { SearchFrom = -0.9999, SearchTo = 0.9999 });
        var beta = new LagParameters(equations, "beta", GarchOrder, 0, 1);
        equations.Add(power);
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            dynamics.Intercept = omega.Value;
            for (int lag = 0; lag < Lags; lag++)
            {
                dynamics.SetLag(lag, alpha[lag], gamma[lag], beta[lag], power.Value);
            }
        }

        void Guess(Scenario scenario)
        {
            // A higher power makes each shock count for more.
            power.Guess(scenario.IsUnusual ? 3.5 : 1.3);
            double weight = Math.Pow(2.5, power.Value.Value - 1.4);
            alpha.Guess(scenario.Reaction / Math.Max(1, weight), scenario.ReactsLate);
            gamma.Guess(scenario.Asymmetry, scenario.ReactsLate);
            beta.Guess(Math.Max(0, scenario.Persistence - weight * alpha.Sum.Value), scenario.IsUnusual);
            omega.Guess(equations.StateScale() * Scenario.Gap(weight * alpha.Sum + beta.Sum));
        }
    }

    private readonly struct Step : IStep
    {
        public static StateKind State => StateKind.Power;

        [MethodImpl(Jit.Inline)]
        public static T Next<T>(T rest, in Lag<T> lag, in Day<T> day)
            where T : struct, IReal<T>
        {
            T alpha = lag.First, gamma = lag.Second, beta = lag.Third, power = lag.Fourth;
            return T.MultiplyAdd(day.State, beta, T.MultiplyAdd(T.Pow(T.Abs(day.Residual) - gamma * day.Residual, power), alpha, rest));
        }

        public static (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) =>
            (0, lag[0].IsZero ? lag[2] : lag[0] * shock.MeanPower(lag[1], lag[3]) + lag[2]);
    }
}
