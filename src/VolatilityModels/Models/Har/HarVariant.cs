namespace VolatilityModels.Models;

/// <summary>The measures on the right of a <see cref="Har"/> regression.</summary>
public enum HarVariant
{
    /// <summary>HAR: RV at each span (Corsi 2009).</summary>
    Standard,

    /// <summary>HAR-J: RV and the jumps J at each span.</summary>
    Jump,

    /// <summary>HAR-C: the continuous part C at each span.</summary>
    Continuous,

    /// <summary>HAR-CJ: C and J at each span (Andersen, Bollerslev and Diebold 2007).</summary>
    ContinuousAndJump,

    /// <summary>HARQ: the weight of the last day's RV moves with its measurement error (Bollerslev, Patton and Quaedvlieg 2016).</summary>
    Quarticity,

    /// <summary>The two semivariances in place of RV at the shortest span (Patton and Sheppard 2015).</summary>
    Semivariance,
}

/// <summary>
/// The function f that a <see cref="Har"/> regression applies to each mean, and how a fitted m becomes an expected variance.
/// </summary>
public enum HarTransform
{
    /// <summary>Logarithms, and log(1 + J) with J in percent squared. The forecast is exp(m + s²/2).</summary>
    Log,

    /// <summary>Square roots. The forecast is m² + s².</summary>
    SquareRoot,

    /// <summary>The variances themselves. The forecast is m.</summary>
    Level,
}

/// <summary>What the <see cref="Har"/> regression for horizon k explains.</summary>
public enum HarTarget
{
    /// <summary>The measure on day t + k.</summary>
    Day,

    /// <summary>The mean of the measure over days t + 1 to t + k.</summary>
    Mean,
}
