using VolatilityModels.Estimation;
using VolatilityModels.Models;

namespace VolatilityModels.IO;

internal sealed record SavedSvModel(
    string Family,
    string Name,
    SavedMean Mean,
    string Innovations,
    bool Leverage,
    SavedPriors Priors,
    Dictionary<string, double> Fixed,
    int Seed,
    int Chains,
    int Draws,
    int WarmUp,
    bool KeepPaths,
    int Particles,
    string? Measure = null)
{
    public static SavedSvModel From(SvModel model) => new(
        model is RealizedSv ? "RealizedSv" : "StochasticVolatility",
        model.Name,
        SavedMean.From(model.Mean),
        SavedSettings.NameOf(model.Innovations),
        model.Leverage,
        SavedPriors.From(model.Priors),
        model.ModelParameters.Where(parameter => !double.IsNaN(model.FixedValues[parameter]))
            .ToDictionary(parameter => parameter.Name, parameter => model.FixedValues[parameter]),
        model.Seed,
        model.Chains,
        model.Draws,
        model.WarmUp,
        model.KeepPaths,
        model.Particles,
        (model as RealizedSv)?.Measure);

    public SvModel Restore()
    {
        SvModel model = (Family, Measure) switch
        {
            ("StochasticVolatility", null) =>
                Fixed.Aggregate(WithSettings(new StochasticVolatility()), (sum, given) => sum.Fix(given.Key, given.Value)),
            ("RealizedSv", _) =>
                Fixed.Aggregate(WithSettings(new RealizedSv { Measure = Measure }), (sum, given) => sum.Fix(given.Key, given.Value)),
            _ => throw Check.Fault($"The family '{Family}' is unknown, or has the wrong settings."),
        };
        return model.Name == Name ? model : model with { Name = Name };
    }

    private T WithSettings<T>(T model)
        where T : SvModel => model with
        {
            Mean = Mean.Restore(),
            Innovations = SavedSettings.Law(Innovations),
            Leverage = Leverage,
            Priors = Priors.Restore(),
            Seed = Seed,
            Chains = Chains,
            Draws = Draws,
            WarmUp = WarmUp,
            KeepPaths = KeepPaths,
            Particles = Particles,
        };
}

internal sealed record SavedPriors(
    SavedPrior Mu, SavedPrior Phi, SavedPrior Sigma, SavedPrior Rho, SavedPrior Xi, SavedPrior SigmaU, SavedPrior Nu, SavedPrior Mean)
{
    public static SavedPriors From(SvPriors priors) => new(
        SavedPrior.From(priors.Mu),
        SavedPrior.From(priors.Phi),
        SavedPrior.From(priors.Sigma),
        SavedPrior.From(priors.Rho),
        SavedPrior.From(priors.Xi),
        SavedPrior.From(priors.SigmaU),
        SavedPrior.From(priors.Nu),
        SavedPrior.From(priors.Mean));

    public SvPriors Restore() => new()
    {
        Mu = Mu.Restore(),
        Phi = Phi.Restore(),
        Sigma = Sigma.Restore(),
        Rho = Rho.Restore(),
        Xi = Xi.Restore(),
        SigmaU = SigmaU.Restore(),
        Nu = Nu.Restore(),
        Mean = Mean.Restore(),
    };
}

/// <summary>A prior, as the name of the method of <see cref="Prior"/> that makes it and that method's two arguments.</summary>
internal sealed record SavedPrior(string Law, double First, double Second)
{
    public static SavedPrior From(Prior prior) => new(
        prior.Family switch
        {
            PriorFamily.Normal => "Normal",
            PriorFamily.Beta => "Beta",
            PriorFamily.Gamma => "Gamma",
            PriorFamily.InverseGammaOfSquare => "InverseGammaOfSquare",
            _ => throw new NotSupportedException($"The saved format has no prior {prior}."),
        },
        prior.First,
        prior.Second);

    public Prior Restore() => Law switch
    {
        "Normal" => Prior.Normal(First, Second),
        "Beta" => Prior.Beta(First, Second),
        "Gamma" => Prior.Gamma(First, Second),
        "InverseGammaOfSquare" => Prior.InverseGammaOfSquare(First, Second),
        _ => throw Check.Unknown("prior", Law),
    };
}
