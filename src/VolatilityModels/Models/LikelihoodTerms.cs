namespace VolatilityModels.Models;

/// <summary>The parts of a log-likelihood.</summary>
[Flags]
public enum LikelihoodTerms
{
    /// <summary>The density of the returns.</summary>
    Returns = 1,

    /// <summary>The density of the log realized measures, given the returns.</summary>
    Measures = 2,

    /// <summary>The density of the volatility index's pricing errors.</summary>
    Index = 4,

    /// <summary>Every part that the model has.</summary>
    All = Returns | Measures | Index,
}
