using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>log x = κ + φ log h + δ₁z + δ₂(z² − 1) + error.</summary>
internal readonly record struct Measurement(Variable Kappa, Variable Phi, Variable Delta1, Variable Delta2);

/// <summary>A model at given parameter values, in the one form that filtering, forecasting, simulation and pricing read.</summary>
/// <remarks>A likelihood rewrites its own at every point, on a tape. A fit's holds constants and never changes.</remarks>
internal sealed class Dynamics(Structure structure)
{
    public Structure Structure { get; } = structure;

    /// <summary>The recursion's coefficients, as <see cref="Models.Structure"/> lays them out.</summary>
    public Variable[] Recursion { get; } = new Variable[structure.Coefficients];

    public Variable[] ReturnShape { get; } = new Variable[structure.ReturnLaw.Shapes.Count];

    public Measurement[] Measurements { get; } = new Measurement[structure.Measures.Length];

    /// <summary>The lower Cholesky factor L of the measurement errors' covariance: the errors are Lu, with independent standardized u.</summary>
    public Variable[,] ErrorRoot { get; } =
        structure.Measures.Length == 0 ? NoErrors : new Variable[structure.Measures.Length, structure.Measures.Length];

    public Variable[][] MeasureShapes { get; } = Array.ConvertAll(structure.Measures, _ => new Variable[structure.MeasureLaw.Shapes.Count]);

    public ref Variable Intercept => ref Recursion[Structure.InterceptAt];

    public Variable Premium => Recursion[Structure.PremiumAt];

    public ShockLaw Shock => new(Structure.ReturnLaw, ReturnShape);

    private static Variable[,] NoErrors { get; } = new Variable[0, 0];

    public ReadOnlySpan<Variable> Lag(int lag) => Recursion.AsSpan(Structure.LagAt(lag), Structure.StepCoefficients);

    public void SetLag(int lag, params ReadOnlySpan<Variable> coefficients) =>
        coefficients.CopyTo(Recursion.AsSpan(Structure.LagAt(lag), Structure.StepCoefficients));

    public ref Variable Loading(int lag, int input) => ref Recursion[Structure.LoadingAt(lag, input)];

    /// <summary>What a day in a given state is expected to add at one lag, measures included, as constant + slope·state.</summary>
    public (Variable Constant, Variable Slope) Expect(int lag, in ShockLaw shock)
    {
        var (constant, slope) = Structure.Engine.Expect(Lag(lag), shock);
        for (int k = 0; k < Measurements.Length; k++)
        {
            (constant, slope) = (constant + Loading(lag, k) * Measurements[k].Kappa, slope + Loading(lag, k) * Measurements[k].Phi);
        }

        return (constant, slope);
    }

    /// <summary>The expected state's recursion summed over the lags, with the regressors at the given levels.</summary>
    public (Variable Constant, Variable Persistence) ExpectAll(in ShockLaw shock, ReadOnlySpan<double> regressors)
    {
        (Variable constant, Variable persistence) = (Drift(regressors), 0);
        for (int lag = 0; lag < Structure.Lags; lag++)
        {
            var own = Expect(lag, shock);
            (constant, persistence) = (constant + own.Constant, persistence + own.Slope);
        }

        return (constant, persistence);
    }

    /// <summary>The intercept plus the effect of the given values of the regressors.</summary>
    public Variable Drift(ReadOnlySpan<double> regressors)
    {
        var drift = Intercept;
        for (int k = 0; k < regressors.Length; k++)
        {
            drift += Loading(0, Measurements.Length + k) * regressors[k];
        }

        return drift;
    }

    /// <summary>In a log model, how log h answers at one lag to z, z², |z| and each u, once the measures are written out.</summary>
    public void Responses(int lag, Span<Variable> responses)
    {
        responses.Clear();
        Lag(lag)[1..].CopyTo(responses);
        for (int k = 0; k < Measurements.Length; k++)
        {
            responses[0] += Loading(lag, k) * Measurements[k].Delta1;
            responses[1] += Loading(lag, k) * Measurements[k].Delta2;
            for (int j = 0; j <= k; j++)
            {
                responses[3 + j] += Loading(lag, k) * ErrorRoot[k, j];
            }
        }
    }

    /// <summary>Writes the pending states that follow an endless past in one state.</summary>
    public void Settle(Variable state, in ShockLaw shock, ReadOnlySpan<double> regressors, Span<Variable> pending)
    {
        Variable sum = 0;
        for (int lag = Structure.Lags - 1; lag >= 0; lag--)
        {
            var (constant, slope) = Expect(lag, shock);
            pending[lag] = sum += constant + slope * state;
        }

        pending[0] += Drift(regressors);
    }

    /// <summary>The pending states after an endless past in one state, with that state next.</summary>
    public double[] Settled(double state, ReadOnlySpan<double> regressors)
    {
        var pending = new Variable[Structure.Lags];
        Settle(state, Shock, regressors, pending);
        return [state, .. pending.Skip(1).Select(value => value.Value)];
    }

    /// <summary>The state's unconditional mean, with the regressors at the given levels; null if the model is not stationary.</summary>
    public double? MeanState(ReadOnlySpan<double> regressors)
    {
        var (constant, persistence) = ExpectAll(Shock, regressors);
        return FitChecks.IsStationary(this) ? constant.Value / (1 - persistence.Value) : null;
    }

    public Variable StateOf(Variable variance) => Structure.Engine.State switch
    {
        StateKind.Variance => variance,
        StateKind.LogVariance => Variable.Log(variance),
        _ => Variable.Pow(variance, 0.5 * Recursion[Structure.PowerAt]),
    };

    public double VarianceOf(double state) => Structure.Engine.State switch
    {
        StateKind.Variance => state,
        StateKind.LogVariance => Math.Exp(state),
        _ => Math.Pow(state, 2 / Recursion[Structure.PowerAt].Value),
    };

    /// <summary>The recursion's coefficients as plain numbers, ending in the given pending states.</summary>
    public double[] Coefficients(ReadOnlySpan<double> pending)
    {
        double[] values = Array.ConvertAll(Recursion, coefficient => coefficient.Value);
        pending.CopyTo(values.AsSpan(Structure.PendingAt));
        return values;
    }

    /// <summary>A track that is ready to run from the given pending states or, without any, from the model's start.</summary>
    public Track TrackOn(Sample sample, ReadOnlySpan<double> pending) => new(Structure, sample, Coefficients(pending));
}
