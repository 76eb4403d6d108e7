using VolatilityModels.Distributions;
using VolatilityModels.Models;
using VolatilityModels.Numerics;

namespace VolatilityModels.Pricing;

/// <summary>A probability measure, as the law that it gives a model's shocks.</summary>
/// <param name="Shock">The law of z.</param>
/// <param name="ErrorShifts">What is taken off each whitened measurement error: ξ.</param>
internal readonly record struct MeasureChange(ShockLaw Shock, Variable[] ErrorShifts)
{
    public static MeasureChange Physical(Dynamics dynamics) => new(dynamics.Shock, new Variable[dynamics.Measurements.Length]);

    /// <summary>The measure under which the return is r_f − q − ηh/2 + √(ηh)·x. Solving the physical mean equation for z gives its law.</summary>
    public static MeasureChange RiskNeutral(Dynamics dynamics, Variable[] xi, Variable eta) => new(
        dynamics.Structure.Engine.PremiumIsInVariance
            ? dynamics.Shock with { Tilt = dynamics.Premium + (eta - 1) * dynamics.Structure.Convexity, Variance = eta }
            : dynamics.Shock with { Shift = dynamics.Premium },
        xi);

    public PathModel Apply(PathModel physical, bool isRiskNeutral) => physical with
    {
        ShockChange = (Math.Sqrt(Shock.Variance.Value), Shock.Shift.Value, Shock.Tilt.Value),
        ErrorShifts = Array.ConvertAll(ErrorShifts, shift => shift.Value),
        IsRiskNeutral = isRiskNeutral,
    };
}
