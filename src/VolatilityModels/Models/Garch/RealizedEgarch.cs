using VolatilityModels.Estimation;

namespace VolatilityModels.Models;

/// <summary>
/// Realized EGARCH (Hansen and Huang 2016): log h′ = ω + β log h + τ₁z + τ₂(z² − 1) + γσu, with the measurement equation
/// log x = κ + φ log h + δ₁z + δ₂(z² − 1) + σu for each realized measure x.
/// </summary>
/// <remarks>With several measures their parameters are named as in <c>gamma[rk]</c>, and their errors' correlations <c>rho[rv,rk]</c>.</remarks>
public sealed record RealizedEgarch : GarchTypeModel
{
    /// <summary>How the size of a shock enters the variance equation; quadratic by default. The measurement equation is always quadratic.</summary>
    public EgarchShock Shock { get; init => field = Limits.Defined(value, nameof(Shock)); } = EgarchShock.Quadratic;

    /// <summary>The realized measures, by name; by default the data's first of the kind <see cref="MeasureKind.Variance"/>.</summary>
    public IReadOnlyList<string>? Measures
    {
        get;
        init
        {
            Limits.InRange(value?.Count ?? 1, 1, Limits.Order, "The number of measures");
            field = Distinct(value, nameof(Measures));
        }
    }

    internal override Engine Engine => Engine<Egarch.Step>.Instance;

    internal override bool HasKinks => Shock == EgarchShock.Absolute;

    private protected override string Family =>
        (Shock == EgarchShock.Absolute ? "Absolute " : "") + "Realized EGARCH" + (Measures is null ? "" : $"[{string.Join(',', Measures)}]");

    internal override VarianceEquation Declare(Equations equations)
    {
        var egarch = Egarch.Declare(equations, Shock, archOrder: 1, garchOrder: 1, sizeWeight: 0.8);
        Parameter[] gamma = [.. equations.Structure.Measures.Select((_, k) => equations.Add(new(equations.Structure.NameFor("gamma", k))))];
        var measurement = new MeasurementEquations(equations);
        return new(Compile, Guess);

        void Compile(Dynamics dynamics)
        {
            egarch.Compile(dynamics);
            measurement.Compile(dynamics);
            for (int k = 0; k < gamma.Length; k++)
            {
                // Writing σu as log x less the rest of its equation leaves EGARCH's step, plus γ log x.
                var (kappa, phi, delta1, delta2) = dynamics.Measurements[k];
                var weight = gamma[k].Value;
                var own = dynamics.Lag(0);
                dynamics.Intercept -= weight * (kappa - delta2);
                dynamics.SetLag(0, own[0] - weight * phi, own[1] - weight * delta1, own[2] - weight * delta2);
                dynamics.Loading(0, k) = weight;
            }
        }

        void Guess(Scenario scenario)
        {
            egarch.Guess(scenario);
            measurement.Guess(scenario);
            Array.ForEach(gamma, weight => weight.Guess(0.8 * MeasurementEquations.Reaction(scenario) / gamma.Length));
        }
    }

    private protected override string[] MeasuresOf(MarketData? data) => [.. Measures ?? [data?.Measure(null, Name).Name ?? "rv"]];
}
