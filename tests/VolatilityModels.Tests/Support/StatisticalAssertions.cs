using MathNet.Numerics.Statistics;

namespace VolatilityModels.Tests.Support;

internal static class StatisticalAssertions
{
    /// <summary>Kolmogorov's test, at a level of about 1e-4.</summary>
    public static void ShouldFollow(this IEnumerable<double> draws, Func<double, double> distribution)
    {
        double[] sorted = [.. draws.Order()];
        double gap = sorted.Select((x, i) => Math.Abs(distribution(x) - (i + 0.5) / sorted.Length)).Max();
        (gap * Math.Sqrt(sorted.Length)).Should().BeLessThan(2.2);
    }

    /// <summary>The mean of independent draws is within four standard errors of <paramref name="expected"/>.</summary>
    public static void ShouldAverage(this IReadOnlyCollection<double> draws, double expected, string because = "")
    {
        var (mean, deviation) = draws.MeanStandardDeviation();
        mean.Should().BeApproximately(expected, 4 * deviation / Math.Sqrt(draws.Count) + 1e-10 * Math.Abs(expected), because);
    }

    public static void ShouldBeRelativelyClose(this double actual, double expected, double tolerance, string because = "") =>
        actual.Should().BeApproximately(expected, tolerance * Math.Abs(expected), because);

    public static void ShouldBeRelativelyClose(
        this IEnumerable<double> actual,
        IEnumerable<double> expected,
        double tolerance,
        string because = "") => actual.Should().Equal(expected, (a, e) => Math.Abs(a - e) <= tolerance * Math.Abs(e), because);
}
