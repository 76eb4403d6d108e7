using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>A kind of market, which each model turns into starting values of its own.</summary>
/// <param name="Persistence">How much of a rise in the variance is left a day later.</param>
/// <param name="Reaction">The share of the variance that yesterday's squared return sets: GARCH's α.</param>
/// <param name="Asymmetry">From −1 to 1, where 1 means that only falls raise the variance.</param>
internal sealed record Scenario(double Persistence, double Reaction, double Asymmetry)
{
    /// <summary>The usual market first, then the others in which a likelihood is apt to have a maximum.</summary>
    public static IReadOnlyList<Scenario> All { get; } =
    [
        new(0.975, 0.1, 0.6),
        new(0.9, 0.1, 0.6) { FavorsLastLag = true },
        new(0.993, 0.1, 0.6),
        new(0.975, 0.01, 0.5) { FavorsLastLag = true },
        new(0.7, 0.25, 0.1) { FavorsLastLag = true },
        new(0.3, 0.1, 0.6),
        new(0.3, 0.01, 0.5) { FavorsLastLag = true },
        new(0.9995, 0.03, -0.6),
        new(0.9995, 0.01, 0.5) { FavorsLastLag = true },
        new(-0.7, 0.03, -0.6),
        new(-0.9, 0.05, 0.6),
    ];

    /// <summary>Whether a model of higher order puts its weight on its last lag rather than its first.</summary>
    public bool FavorsLastLag { get; init; }

    /// <summary>1 − persistence, kept positive: the share of the variance that the intercept starts with.</summary>
    public static double Gap(Variable persistence) => Math.Max(1 - persistence.Value, 1e-3);
}
