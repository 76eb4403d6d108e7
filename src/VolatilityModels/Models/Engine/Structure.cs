using VolatilityModels.Distributions;

namespace VolatilityModels.Models;

/// <summary>The shape of a model on given series: everything about it but its parameters' values.</summary>
internal sealed class Structure(GarchTypeModel model, ReturnUnit unit, string[] measures, string[] regressors)
{
    // The recursion's coefficients, in order: the mean's intercept, its premium, the state's intercept; for each lag the step's
    // coefficients and a loading for each input; the mean's lags; and the pending states.
    public const int MeanAt = 0;
    public const int PremiumAt = 1;
    public const int InterceptAt = 2;
    public const int FirstLagAt = 3;
    public const int StepCoefficients = 4;
    public const int PowerAt = FirstLagAt + StepCoefficients - 1;

    public GarchTypeModel Model { get; } = model;

    public ReturnUnit Unit { get; } = unit;

    public string[] Measures { get; } = measures;

    public string[] Regressors { get; } = regressors;

    public Engine Engine { get; } = model.Engine;

    public MeanEquation Mean { get; } = model.Mean;

    public int Lags { get; } = model.Lags;

    /// <summary>The series that enter the state linearly: the log realized measures, then the regressors.</summary>
    public int Inputs { get; } = measures.Length + regressors.Length;

    public Innovation ReturnLaw => Model.Innovations;

    public Innovation MeasureLaw => ReturnLaw == Innovation.GramCharlier ? ReturnLaw : Innovation.Normal;

    /// <summary>What h is multiplied by in the risk-premium mean's −h/2, which holds as written only for decimal returns.</summary>
    public double Convexity => 0.5 / Unit.Scale();

    /// <summary>Whether the mean is the same on every day, so that a residual's only partial derivative is −1, by that mean.</summary>
    public bool HasFlatMean { get; } = model.Mean is { Order: 0, HasPremium: false };

    /// <summary>Whether the shortest loop will do.</summary>
    public bool IsPlain => Lags == 1 && Inputs <= 1 && HasFlatMean;

    public int AutoregressionAt => LagAt(Lags);

    /// <summary>Where the pending states are: the next day's state, then what past days have already added to each later one.</summary>
    public int PendingAt => AutoregressionAt + Mean.Order;

    public int Coefficients => PendingAt + Lags;

    /// <summary>The terms of the model's own likelihood.</summary>
    public Term[] Terms() => Measures.Length == 0 ? [new ReturnTerm(ReturnLaw)] : [new ReturnTerm(ReturnLaw), new MeasureTerm(this)];

    /// <summary>Whether the two have one recursion, apart from its coefficients.</summary>
    public bool RunsLike(Structure other) => Engine == other.Engine && Lags == other.Lags && Inputs == other.Inputs && Unit == other.Unit
        && Mean.Order == other.Mean.Order && Mean.HasPremium == other.Mean.HasPremium;

    /// <summary>A parameter's name for one measure: with several, it takes the measure's.</summary>
    public string NameFor(string name, int measure) => Measures.Length > 1 ? $"{name}[{Measures[measure]}]" : name;

    public int LagAt(int lag) => FirstLagAt + lag * (StepCoefficients + Inputs);

    public int LoadingAt(int lag, int input) => LagAt(lag) + StepCoefficients + input;
}
