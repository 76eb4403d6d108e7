using VolatilityModels.Estimation;

namespace VolatilityModels.Models;

/// <summary>One parameter's name, its range, and its position in <see cref="SvParameters"/>.</summary>
internal sealed record SvParameter(int Position, string Name, Support Support)
{
    public static SvParameter Mu { get; } = new(0, "mu", Support.Line);

    public static SvParameter Phi { get; } = new(1, "phi", Support.Correlation);

    public static SvParameter Sigma { get; } = new(2, "sigma", Support.Above(0));

    public static SvParameter Rho { get; } = new(3, "rho", Support.Correlation);

    public static SvParameter Xi { get; } = new(4, "xi", Support.Line);

    public static SvParameter SigmaU { get; } = new(5, "sigma_u", Support.Above(0));

    public static SvParameter Nu { get; } = new(6, "nu", Support.Above(2));

    public static SvParameter Mean { get; } = new(7, "mean", Support.Line);

    public static IReadOnlyList<SvParameter> All { get; } = [Mu, Phi, Sigma, Rho, Xi, SigmaU, Nu, Mean];

    /// <summary>The value for returns that are <paramref name="factor"/> times as large.</summary>
    public double Rescale(double value, double factor) => this == Mu ? value + 2 * Math.Log(factor) : this == Mean ? value * factor : value;

    public Prior Checked(Prior value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return Support.Admits(value)
            ? value
            : throw new ArgumentException(
                $"{value} is no prior for {Name}, which is {Support}. "
                + "Beta is for phi and rho, the gamma laws are for positive parameters, and Normal is for any.",
                nameof(value));
    }
}
