using VolatilityModels.Numerics;

namespace VolatilityModels.Distributions;

/// <summary>A family of laws for the standardized shock z, each with mean 0 and variance 1.</summary>
public abstract class Innovation
{
    private protected Innovation(string name, params ShapeParameter[] shapes) => (Name, Shapes) = (name, shapes);

    /// <summary>The standard normal law.</summary>
    public static Innovation Normal { get; } = new NormalInnovation();

    /// <summary>Student's t, with <c>nu</c> &gt; 2 degrees of freedom.</summary>
    public static Innovation StudentT { get; } = new StudentTInnovation();

    /// <summary>The generalized error distribution, whose <c>shape</c> is 2 for the normal law and less for fatter tails.</summary>
    public static Innovation Ged { get; } = new GedInnovation();

    /// <summary>Hansen's (1994) skewed t, with <c>nu</c> &gt; 2 and <c>skew</c> between −1 and 1.</summary>
    public static Innovation SkewedT { get; } = new SkewedTInnovation();

    /// <summary>
    /// The normal density times 1 + ς H₃/6 + k H₄/24, with skewness <c>skew_z</c> and excess kurtosis <c>kurt_z</c> kept where that is
    /// positive. A realized model gives its measurement errors the same family, with <c>skew_u</c> and <c>kurt_u</c>.
    /// </summary>
    public static Innovation GramCharlier { get; } = new GramCharlierInnovation();

    /// <summary>What tables call the family.</summary>
    public string Name { get; }

    internal IReadOnlyList<ShapeParameter> Shapes { get; }

    /// <summary>How many constants <see cref="Compile"/> derives from the shape.</summary>
    internal abstract int Coefficients { get; }

    /// <summary>The member of this family with the given shape parameters, in the order in which the family's summary names them.</summary>
    public InnovationLaw With(params ReadOnlySpan<double> shape) => new(this, shape);

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;

    /// <summary>The constants of the density. Some are NaN if the shape is outside the family.</summary>
    internal abstract void Compile(ReadOnlySpan<Variable> shape, Span<Variable> coefficients);

    /// <summary>The log density at each z, with its derivatives by z and by each coefficient.</summary>
    internal abstract void LogDensity<T>(
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<double> z,
        Span<double> value,
        Span<double> slope,
        Rows derivatives)
        where T : struct, ILanes<T>;

    /// <summary>E[|z|^power; z has the sign of <paramref name="side"/>].</summary>
    internal abstract Variable HalfMoment(ReadOnlySpan<Variable> shape, Variable power, int side);

    /// <summary>E|z|.</summary>
    internal virtual Variable MeanAbsolute(ReadOnlySpan<Variable> shape) => 2 * HalfMoment(shape, 1, 1);

    /// <summary>P(Z ≤ z) and E[Z; Z ≤ z].</summary>
    internal abstract (double Probability, double Mean) LowerTail(InnovationLaw law, double z);

    /// <summary>log E exp(linear·z + square·z² + absolute·|z|), or infinity where tails of this kind do not allow it.</summary>
    internal virtual double LogMeanExp(InnovationLaw law, double linear, double square, double absolute) => double.PositiveInfinity;

    internal abstract void Draw(InnovationLaw law, RandomStream random, Span<double> values);
}

/// <summary>A parameter of a family: where it may lie, the part of that range which is searched, and where the search starts.</summary>
internal sealed record ShapeParameter(string Name, double Least, double Most, double SearchFrom, double SearchTo, double Start)
{
    /// <summary>Whether the likelihood is nearer to a parabola in its reciprocal.</summary>
    public bool Reciprocal { get; init; }

    /// <summary>What the range is multiplied by, as a function of the family's last parameter.</summary>
    public Func<Variable, Variable>? Reach { get; init; }
}
