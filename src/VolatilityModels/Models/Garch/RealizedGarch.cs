using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>
/// Log-linear Realized GARCH (Hansen, Huang and Shek 2012): log h′ = ω + Σβ log h + Σγ log x, with the measurement equation
/// log x = κ + φ log h + δ₁z + δ₂(z² − 1) + σu for the realized measure x.
/// </summary>
public sealed record RealizedGarch : GarchTypeModel
{
    /// <summary>The realized measure, by name; by default the data's first of the kind <see cref="MeasureKind.Variance"/>.</summary>
    public string? Measure { get; init; }

    /// <summary>The number of lagged realized measures; 1 by default.</summary>
    public int ArchOrder { get; init => field = Limits.InRange(value, 1, Limits.Order, nameof(ArchOrder)); } = 1;

    /// <summary>The number of lagged variances; 1 by default.</summary>
    public int GarchOrder { get; init => field = Limits.InRange(value, 0, Limits.Order, nameof(GarchOrder)); } = 1;

    internal override Engine Engine => Engine<Step>.Instance;

    internal override int Lags => Math.Max(ArchOrder, GarchOrder);

    internal override bool HasSeveralMaxima => GarchOrder > 1;

    private protected override string Family => "Realized GARCH" + Orders(ArchOrder, GarchOrder) + (Measure is null ? "" : $"[{Measure}]");

    internal override VarianceEquation Declare(Equations equations)
    {
        LagParameters beta = null!, gamma = null!;
        double level = Math.Log(equations.Variance), measureLevel = equations.Moments?.InputMeans[0] ?? 0;
        var omega = equations.Add(new("omega") { Shift = () => (1 - beta.Sum) * level - gamma.Sum * measureLevel });
        beta = LagParameters.LogPersistence(equations, GarchOrder);
        gamma = new(equations, "gamma", ArchOrder);
        var measurement = new MeasurementEquations(equations);
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            measurement.Compile(dynamics);
            dynamics.Intercept = omega.Value;
            for (int lag = 0; lag < Lags; lag++)
            {
                dynamics.SetLag(lag, beta[lag]);
                dynamics.Loading(lag, 0) = gamma[lag];
            }
        }

        void Guess(Scenario scenario)
        {
            measurement.Guess(scenario);
            gamma.Guess(MeasurementEquations.Reaction(scenario), scenario.ReactsLate);
            beta.Guess(scenario.Persistence - gamma.Sum, scenario.IsUnusual);
            omega.Guess((1 - beta.Sum) * (level - 0.25) - gamma.Sum * measureLevel);
        }
    }

    private protected override string[] MeasuresOf(MarketData? data) => [Measure ?? data?.Measure(null, Name).Name ?? "rv"];

    private readonly struct Step : IStep
    {
        public static StateKind State => StateKind.LogVariance;

        // The engine has put γ log x into the rest.
        [MethodImpl(Jit.Inline)]
        public static T Next<T>(T rest, in Lag<T> lag, in Day<T> day)
            where T : struct, IReal<T> => T.MultiplyAdd(day.State, lag.First, rest);

        public static (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock) => (0, lag[0]);
    }
}
