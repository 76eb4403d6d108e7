using System.Collections.Immutable;
using VolatilityModels.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>A model whose variance is a function of past data, estimated by quasi-maximum likelihood.</summary>
public abstract record GarchTypeModel : IVolatilityModel, ILockstepModel
{
    private protected GarchTypeModel()
    {
    }

    /// <summary>What tables and studies call the model; by default its family, orders and law.</summary>
    public string Name
    {
        get => GivenName ?? Family + (Innovations == Innovation.Normal ? "" : Innovations == Innovation.StudentT ? "-t" : $"-{Innovations}");
        init => GivenName = Limits.Name(value);
    }

    /// <summary>The conditional mean of the return; a constant by default.</summary>
    public MeanEquation Mean { get; init => field = value ?? throw new ArgumentNullException(nameof(Mean)); } = MeanEquation.Constant;

    /// <summary>The law of the standardized shock; normal by default.</summary>
    public Innovation Innovations { get; init => field = value ?? throw new ArgumentNullException(nameof(Innovations)); } = Innovation.Normal;

    /// <summary>How the recursion starts; by the backcast by default.</summary>
    public VarianceStart Start { get; init => field = value ?? throw new ArgumentNullException(nameof(Start)); } = VarianceStart.Backcast;

    /// <summary>The standard errors of the parameter table; robust ones by default.</summary>
    public CovarianceKind Errors { get; init => field = Limits.Defined(value, nameof(Errors)); }

    /// <summary>
    /// The regressors of the variance equation, by name; by default all that the data has. Each adds <c>theta[name]</c> times a day's
    /// value to the next day's h, or to its logarithm or power.
    /// </summary>
    public IReadOnlyList<string>? Regressors { get; init => field = Distinct(value, nameof(Regressors)); }

    /// <summary>The parameters that are given rather than estimated, in the data's unit.</summary>
    public IReadOnlyDictionary<string, double> FixedParameters => Fixed;

    internal string? GivenName { get; init; }

    internal ImmutableDictionary<string, double> Fixed { get; init; } = ImmutableDictionary<string, double>.Empty;

    internal abstract Engine Engine { get; }

    internal virtual int Lags => 1;

    /// <summary>Whether the step is not smooth in the residual at zero.</summary>
    internal virtual bool HasKinks => false;

    /// <summary>
    /// Whether the likelihood can have several maxima even on a long sample, as it does when lagged variances stand in for one another.
    /// </summary>
    internal virtual bool HasSeveralMaxima => false;

    private protected abstract string Family { get; }

    /// <inheritdoc cref="IVolatilityModel.Fit(MarketData)"/>
    public GarchTypeFit Fit(MarketData data) => Fit(data, FitOptions.Default);

    /// <summary>Estimates the model with a warm start, progress or cancellation.</summary>
    public GarchTypeFit Fit(MarketData data, FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return (GarchTypeFit)((ILockstepModel)this).Fit(data, options, new()).GetResult();
    }

    /// <summary>Runs the model over the data with given parameters, and estimates nothing.</summary>
    /// <param name="data">The days to filter.</param>
    /// <param name="parameters">A value, in the data's unit, for every parameter that the model does not fix.</param>
    public GarchTypeFit Filter(MarketData data, IReadOnlyDictionary<string, double> parameters)
    {
        var equations = Bind(data, FixedWith(parameters));
        return GarchTypeFit.From(equations, Estimator.Given(equations), Estimates.From(equations.Space, null), data.Warnings);
    }

    /// <summary>Runs the model over the data with the parameters of an earlier fit, and estimates nothing.</summary>
    public GarchTypeFit Filter(MarketData data, ParameterTable parameters) =>
        Filter(data, parameters.ToDictionary(row => row.Name, row => row.Estimate));

    /// <summary>
    /// A market simulated from given parameters, from their unconditional level on: returns and any realized measures, ready to be fitted.
    /// </summary>
    /// <param name="parameters">A value, in the given unit, for every parameter that the model does not fix. They must make it stationary.</param>
    /// <param name="days">The number of days.</param>
    /// <param name="unit">The unit of the returns.</param>
    /// <param name="seed">The same seed gives the same market.</param>
    public MarketData Simulate(IReadOnlyDictionary<string, double> parameters, int days, ReturnUnit unit, int seed)
    {
        var structure = new Structure(this, Limits.Defined(unit), MeasuresOf(null), []);
        Simulation.CheckSize(days, 1, structure.Measures.Length);
        var (equations, dynamics) = (new Equations(structure, null, FixedWith(parameters)), new Dynamics(structure));
        equations.Space.RequireGivenValues(Name);
        equations.Compile(dynamics);
        double state = dynamics.MeanState([])
            ?? throw new ArgumentException($"With these parameters {Name} is not stationary, so it has no level to start from.");
        return new PathModel(dynamics, dynamics.Settled(state, []), new double[Mean.Order]).Keep(days, 1, new(seed), []).ToMarketData();
    }

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;

    IVolatilityFit IVolatilityModel.Fit(MarketData data) => Fit(data);

    IVolatilityFit IVolatilityModel.Fit(MarketData data, FitOptions options) => Fit(data, options);

    async Resumable<IVolatilityFit> ILockstepModel.Fit(MarketData data, FitOptions options, Lockstep lockstep)
    {
        var (equations, warm) = (Bind(data, Fixed), (options.WarmStart as GarchTypeFit)?.Estimates);
        Estimator.RequireEnough(equations, data);
        var found = await Estimator.Estimate(equations, equations.Structure.Terms(), equations.Guess, warm, options, lockstep);
        return GarchTypeFit.From(equations, found, Estimates.From(equations.Space, found.Maximum), data.Warnings);
    }

    /// <summary>Adds the model's own parameters, and says how they make the step's coefficients.</summary>
    internal abstract VarianceEquation Declare(Equations equations);

    /// <summary>The starts, besides a warm one, that even a clear maximum on so many days needs.</summary>
    internal virtual int LeastStarts(int days) => 0;

    internal ImmutableDictionary<string, double> FixedWith(IReadOnlyDictionary<string, double> parameters) =>
        parameters.Aggregate(this, (model, parameter) => model.Fix(parameter.Key, parameter.Value)).Fixed;

    internal Equations Bind(MarketData data, IReadOnlyDictionary<string, double> fixedValues)
    {
        ArgumentNullException.ThrowIfNull(data);
        var structure = new Structure(this, data.Unit, MeasuresOf(data), [.. Regressors ?? data.Regressors.Select(regressor => regressor.Name)]);
        return new(structure, Sample.Of(structure, data), fixedValues);
    }

    /// <summary>"(2,1)", or nothing for the default orders.</summary>
    private protected static string Orders(int arch, int garch) => (arch, garch) == (1, 1) ? "" : FormattableString.Invariant($"({arch},{garch})");

    private protected static ImmutableArray<string>? Distinct(IReadOnlyList<string>? names, string property) =>
        names is null ? null
        : names.Distinct().Count() == names.Count ? [.. names]
        : throw new ArgumentException($"{property} names a series twice: {string.Join(", ", names)}.", property);

    /// <summary>The names of the measures that the model reads from the data or, without data, gives to those that it simulates.</summary>
    private protected virtual string[] MeasuresOf(MarketData? data) => [];
}

/// <summary>Methods that return a model of the caller's own type.</summary>
public static class GarchTypeModelExtensions
{
    /// <summary>A copy of the model in which a parameter is given, in the data's unit, instead of estimated.</summary>
    public static TModel Fix<TModel>(this TModel model, string name, double value)
        where TModel : GarchTypeModel
    {
        ArgumentNullException.ThrowIfNull(model);
        return double.IsFinite(value)
            ? model with { Fixed = model.Fixed.SetItem(name, value) }
            : throw new ArgumentOutOfRangeException(nameof(value), FormattableString.Invariant($"{name} cannot be fixed at {value}."));
    }
}
