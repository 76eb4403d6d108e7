using VolatilityModels.Numerics;

namespace VolatilityModels.Distributions;

/// <summary>The moments that a step's expectation needs, of the shock z = √Variance·x − Shift − Tilt·√h, where x has the innovations' law.</summary>
/// <remarks>Under the physical measure z is x. The shift, tilt and variance are what a risk-neutral measure changes.</remarks>
internal readonly record struct ShockLaw(Innovation Family, Variable[] Shape)
{
    public Variable Shift { get; init; }

    public Variable Tilt { get; init; }

    public Variable Variance { get; init; } = 1;

    /// <summary>Before the sample the convention is a symmetric shock of size 1, whatever the law.</summary>
    public bool IsPresample { get; init; }

    public Variable MeanSquare => 1 + Variable.Square(Shift);

    /// <summary>E|z|, under the physical measure.</summary>
    public Variable MeanAbsolute => Family.MeanAbsolute(Shape);

    /// <summary>E[z²; z &lt; 0].</summary>
    public Variable NegativeSquare =>
        IsPresample ? 0.5
        : Shift.IsZero ? Family.HalfMoment(Shape, 2, -1)
        : ((HermiteInnovation)Family).NegativeSquare(Shape, Shift);

    /// <summary>E(|z| − asymmetry·z)^power, under the physical measure.</summary>
    public Variable MeanPower(Variable asymmetry, Variable power) =>
        IsPresample
            ? 1
            : Variable.Pow(1 - asymmetry, power) * Family.HalfMoment(Shape, power, 1)
                + Variable.Pow(1 + asymmetry, power) * Family.HalfMoment(Shape, power, -1);
}
