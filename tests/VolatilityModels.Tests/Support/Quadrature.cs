using MathNet.Numerics.Integration;

namespace VolatilityModels.Tests.Support;

internal static class Quadrature
{
    /// <summary>The integral up to <paramref name="end"/>, on Gauss-Legendre panels that crowd towards each kink and widen into the tails.</summary>
    public static double Of(Func<double, double> function, double[] kinks, double end = 1e7, double start = -1e7)
    {
        double[] edges =
        [
            .. kinks
                .SelectMany(kink =>
                    Enumerable.Range(-24, 49).SelectMany(power => new[] { kink - Math.Pow(2, power), kink + Math.Pow(2, power), kink }))
                .Where(edge => edge > start && edge < end)
                .Append(start)
                .Append(end)
                .Distinct()
                .Order(),
        ];
        return edges.Zip(edges.Skip(1), (from, to) => GaussLegendreRule.Integrate(function, from, to, 16)).Sum();
    }
}
