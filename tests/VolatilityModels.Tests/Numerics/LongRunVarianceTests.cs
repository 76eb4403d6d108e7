using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Numerics;

public class LongRunVarianceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1e-10)]
    public void AnAlternatingSeriesHasItsKnownVarianceAtAnyScale(double scale)
    {
        double[] values = [.. Enumerable.Range(0, 20).Select(t => scale * (t % 2 == 0 ? 1.1 : -0.9))];

        LongRunVariance.Of(values, 1).ShouldBeRelativelyClose(0.05 * scale * scale, 1e-12);
        LongRunVariance.Autocorrelations(values, 2).ShouldBeRelativelyClose([1, -0.95, 0.9], 1e-12);
    }

    [Fact]
    public void EqualValuesHaveAVarianceOfExactlyZero() => LongRunVariance.Of([.. Enumerable.Repeat(0.1, 37)], 5).Should().Be(0);

    [Fact]
    public void TheCovarianceAgreesWithTheAutocovariancesOfASum()
    {
        var random = new RandomStream(1);
        for (int trial = 0; trial < 100; trial++)
        {
            int count = 2 + random.Next(40), lags = random.Next(50);
            var window = (LagWindow)(trial % 2);
            double[] x = new double[count], y = new double[count];
            random.FillNormal(x);
            random.FillUniform(y);
            double expected = LongRunVariance.Autocovariances([.. x.Zip(y, (a, b) => a + b)], lags)
                .Select((gamma, j) => j == 0 ? gamma : 2 * gamma * LongRunVariance.Weight(window, j / (lags + 1.0))).Sum();

            LongRunVariance.Covariance([x, y], lags, window).Cast<double>().Sum().Should().BeApproximately(expected, 1e-12).And.BePositive();
        }
    }

    [DataFact]
    public void TheParzenVarianceMatchesSandwich() => LongRunVariance.Of(SharedData.NikkeiFirstWindow().Returns, 41, LagWindow.Parzen)
        .ShouldBeRelativelyClose(
            SharedData.Reference("tests.json").GetProperty("long_run_variance").GetProperty("nikkei_return")
                .GetProperty("long_run_variance").GetDouble(),
            1e-10);
}
