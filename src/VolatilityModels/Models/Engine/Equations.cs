using VolatilityModels.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>The part of a model that is its own: how its parameters make the step's coefficients, and where a search may start.</summary>
internal sealed record VarianceEquation(Action<Dynamics> Compile, Action<Scenario> Guess);

/// <summary>A model's parameters during one estimation, with the equations that all models share: the mean, regressors and laws.</summary>
internal sealed class Equations
{
    private readonly Parameter[] _mean;
    private readonly VarianceEquation _variance;
    private readonly Parameter[] _regressors;
    private readonly Parameter[] _returnShape;
    private readonly Parameter[][] _measureShapes;
    private readonly Variable[] _meanValues;

    /// <param name="structure">The model.</param>
    /// <param name="sample">The data, or null where the values are known and only <see cref="Compile"/> is wanted.</param>
    /// <param name="fixedValues">The parameters that are not estimated.</param>
    public Equations(Structure structure, Sample? sample, IReadOnlyDictionary<string, double> fixedValues)
    {
        (Structure, Sample, Space) = (structure, sample, new ParameterSpace(fixedValues));
        Moments = sample is null ? null : new SampleMoments(structure, sample);
        Variance = Moments?.Variance is > 0 and var variance ? variance : 1;
        _mean = DeclareMean();
        _meanValues = new Variable[_mean.Length];
        _variance = structure.Model.Declare(this);
        _regressors = [.. structure.Regressors.Select(DeclareRegressor)];
        _returnShape = DeclareShape(structure.ReturnLaw, structure.ReturnLaw == Innovation.GramCharlier ? "_z" : "");
        _measureShapes = [.. structure.Measures.Select((_, k) => DeclareShape(structure.MeasureLaw, structure.NameFor("_u", k)))];
    }

    public Structure Structure { get; }

    public Sample? Sample { get; }

    public SampleMoments? Moments { get; }

    public ParameterSpace Space { get; }

    /// <summary>The sample's variance, which sets the optimizer's scale.</summary>
    public double Variance { get; }

    /// <summary>The size of a typical state, where that depends on a parameter.</summary>
    public Func<Variable>? StateScale { get; set; }

    public ReadOnlySpan<double> RegressorMeans => Moments!.InputMeans.AsSpan(Structure.Measures.Length);

    public bool HasFreeMean => Array.Exists(_mean, parameter => !parameter.IsFixed);

    public Parameter Add(Parameter parameter) => Space.Add(parameter);

    /// <summary>Writes the model at the parameters' present values, all but its start.</summary>
    public void Compile(Dynamics dynamics)
    {
        for (int i = 0; i < _mean.Length; i++)
        {
            dynamics.Recursion[
                Structure.Mean.HasPremium ? Structure.PremiumAt
                : i == 0 ? Structure.MeanAt
                : Structure.AutoregressionAt + i - 1
            ] = _mean[i].Value;
        }

        for (int k = 0; k < _regressors.Length; k++)
        {
            dynamics.Loading(0, Structure.Measures.Length + k) = _regressors[k].Value;
        }

        Read(_returnShape, dynamics.ReturnShape);
        for (int k = 0; k < _measureShapes.Length; k++)
        {
            Read(_measureShapes[k], dynamics.MeasureShapes[k]);
        }

        _variance.Compile(dynamics);
    }

    /// <summary>Writes the pending states of the first day, by the model's rule; NaN where the rule gives none.</summary>
    public void Start(Dynamics dynamics)
    {
        var (start, shock) = (Structure.Model.Start, dynamics.Shock);
        var pending = dynamics.Recursion.AsSpan(Structure.PendingAt);
        if (start.Rule == StartRule.Unconditional)
        {
            var (constant, persistence) = dynamics.ExpectAll(shock, RegressorMeans);
            dynamics.Settle(Math.Abs(persistence.Value) < 1 ? constant / (1 - persistence) : double.NaN, shock, RegressorMeans, pending);
            return;
        }

        Read(_mean, _meanValues);
        var state = dynamics.StateOf(start.FirstVariance ?? (start.Rule == StartRule.Backcast ? Moments!.Backcast
            : Structure.Mean.HasPremium ? Moments!.Variance : Moments!.MeanSquaredResidual(_meanValues)));
        dynamics.Settle(state, shock with { IsPresample = true }, RegressorMeans, pending);
        pending[0] = start.Rule == StartRule.Fixed ? state : pending[0];
    }

    /// <summary>Gives every free parameter a starting value.</summary>
    public void Guess(Scenario scenario)
    {
        for (int i = 0; i < _mean.Length; i++)
        {
            double volatility = Math.Sqrt(Variance), mean = Moments!.Regression[i];
            _mean[i]
                .Guess(
                    Structure.Mean.HasPremium
                        ? (mean + Structure.Convexity * Variance) / (Structure.Engine.PremiumIsInVariance ? Variance : volatility)
                        : mean);
        }

        Array.ForEach(_regressors, regressor => regressor.Guess(0));
        GuessShape(Structure.ReturnLaw, _returnShape);
        Array.ForEach(_measureShapes, shape => GuessShape(Structure.MeasureLaw, shape));
        _variance.Guess(scenario);
    }

    private static void Read(Parameter[] parameters, Variable[] values)
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            values[i] = parameters[i].Value;
        }
    }

    private static void GuessShape(Innovation law, Parameter[] parameters)
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            parameters[i].Guess(law.Shapes[i].Start);
        }
    }

    private Parameter[] DeclareMean()
    {
        var mean = Structure.Mean;
        bool rough = Structure.Model.HasKinks || Structure.ReturnLaw == Innovation.Ged;
        double volatility = Math.Sqrt(Variance);
        return mean.HasPremium ? [Add(new("lambda") { Unit = Structure.Engine.PremiumIsInVariance ? 1 / volatility : 1, IsRough = rough })]
            : !mean.HasConstant ? []
            :
            [
                Add(new("mean") { Unit = volatility, IsRough = rough }),
                .. Enumerable.Range(1, mean.Order).Select(lag => Add(new($"ar{lag}") { IsRough = rough })),
            ];
    }

    private Parameter DeclareRegressor(string name, int position)
    {
        double[] values = Sample?.Inputs[Structure.Measures.Length + position] ?? [1];
        double size = Math.Sqrt(values.Average(value => value * value));
        var state = Structure.Engine.State;
        return Add(new($"theta[{name}]")
        {
            // Where the state must stay positive, a regressor that is never negative may only raise it.
            SearchFrom = state != StateKind.LogVariance && values.Min() >= 0 ? 0 : double.NegativeInfinity,
            Unit = (state == StateKind.Variance ? Variance : 1) / (size > 0 ? size : 1),
            Scale = StateScale,
        });
    }

    private Parameter[] DeclareShape(Innovation law, string suffix)
    {
        var parameters = new Parameter[law.Shapes.Count];
        for (int i = 0; i < parameters.Length; i++)
        {
            var shape = law.Shapes[i];
            parameters[i] = Add(new(shape.Name + suffix, shape.Least, shape.Most)
            {
                SearchFrom = shape.SearchFrom,
                SearchTo = shape.SearchTo,
                Reciprocal = shape.Reciprocal,
                Scale = shape.Reach is { } reach ? () => reach(parameters[^1].Value) : null,
            });
        }

        return parameters;
    }
}
