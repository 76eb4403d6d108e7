using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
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

    private protected override string Family => "Heston-Nandi";

    internal override VarianceEquation Declare(Equations equations)
    {
        double variance = equations.Variance;
        var omega = equations.Add(new("omega", NonNegativeOmega ? 0 : double.NegativeInfinity) { Unit = variance });
        var beta = equations.Add(new("beta", 0, 1));
        var alpha = equations.Add(new("alpha", 0) { Unit = variance });
        var delta = equations.Add(new("delta") { Unit = 1 / Math.Sqrt(variance) });
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            dynamics.Intercept = omega.Value;
            dynamics.SetLag(0, alpha.Value, beta.Value, delta.Value);
        }

        void Guess(Scenario scenario)
        {
            alpha.Guess(variance * Math.Min(0.4 * scenario.Reaction, 1 - scenario.Persistence));
            delta.Guess(3.5 * scenario.Asymmetry / Math.Sqrt(variance));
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
        public static T Next<T>(T rest, ReadOnlySpan<T> lag, in Day<T> day)
            where T : struct, IReal<T>
        {
            T alpha = lag[0], beta = lag[1], delta = lag[2];
            return T.MultiplyAdd(T.Square(day.Shock - delta * day.Volatility), alpha, T.MultiplyAdd(day.State, beta, rest));
        }

        public static (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) =>
            (lag[0] * shock.Variance, lag[1] + lag[0] * Variable.Square(lag[2] + shock.Tilt));
    }
}
