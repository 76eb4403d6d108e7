using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>Heston and Nandi (2000): h′ = ω + βh + α(z − δ√h)². Its risk-premium mean is linear in h.</summary>
public sealed record HestonNandi : GarchTypeModel
{
    /// <summary>
    /// Whether ω ≥ 0 is imposed, which keeps every future variance positive. By default only the sample's variances must be positive,
    /// because on real data the likelihood is highest at a negative ω.
    /// </summary>
    public bool NonNegativeOmega { get; init; }

    internal override Engine Engine => Engine<Step>.Instance;

    internal override bool HasSeveralMaxima => true;

    private protected override string Family => "Heston-Nandi";

    internal override VarianceEquation Declare(Equations equations)
    {
        double variance = equations.Variance;
        var omega = equations.Add(new("omega", NonNegativeOmega ? 0 : double.NegativeInfinity) { Unit = variance });
        var beta = equations.Add(new("beta", 0, 1));

        // The data often fixes only αδ and β + αδ². For a large δ this scale makes that valley straight.
        var delta = new Parameter("delta") { Unit = 1 / Math.Sqrt(variance) };
        var alpha = equations.Add(new("alpha", 0) { Unit = variance, Scale = () => 1 / Variable.Sqrt(1 + variance * Variable.Square(delta.Value)) });
        equations.Add(delta);
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            dynamics.Intercept = omega.Value;
            dynamics.SetLag(0, alpha.Value, beta.Value, delta.Value);
        }

        void Guess(Scenario scenario)
        {
            alpha.Guess(variance * 0.4 * scenario.Reaction * (scenario.IsUnusual ? 0.3 : 1));

            // The less usual way to be persistent is through αδ² rather than β.
            double reach = scenario.IsUnusual
                ? 1.7 * Math.Sqrt(Math.Abs(scenario.Persistence) / (alpha.Value.Value + 1e-6 * variance))
                : 3.5 / Math.Sqrt(variance);
            delta.Guess(scenario.Asymmetry * reach);
            var fromShocks = alpha.Value * Variable.Square(delta.Value);
            beta.Guess(Math.Max(0, scenario.Persistence - fromShocks.Value));
            omega.Guess(Math.Max(0, variance * Scenario.Gap(beta.Value + fromShocks) - alpha.Value.Value));
        }
    }

    private readonly struct Step : IStep
    {
        public static StateKind State => StateKind.Variance;

        public static bool UsesShock => true;

        public static bool PremiumIsInVariance => true;

        [MethodImpl(Jit.Inline)]
        public static T Next<T>(T rest, in Lag<T> lag, in Day<T> day)
            where T : struct, IReal<T>
        {
            T alpha = lag.First, beta = lag.Second, delta = lag.Third;
            return T.MultiplyAdd(T.Square(day.Shock - delta * day.Volatility), alpha, T.MultiplyAdd(day.State, beta, rest));
        }

        public static (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) =>
            (lag[0] * shock.Variance, lag[1] + lag[0] * Variable.Square(lag[2] + shock.Tilt));
    }
}
