using VolatilityModels.Numerics;
using VolatilityModels.Realized;
using static VolatilityModels.Realized.RealizedMeasures;
using static VolatilityModels.Tests.Realized.SimulatedPrices;

namespace VolatilityModels.Tests.Realized;

public class RealizedMeasuresTests
{
    private static readonly Dictionary<string, Func<double[], double>> Variances = new()
    {
        ["RV"] = r => Variance(r),
        ["upside"] = r => 2 * UpsideSemivariance(r),
        ["downside"] = r => 2 * DownsideSemivariance(r),
        ["BV"] = r => BipowerVariation(r),
        ["staggered BV"] = r => BipowerVariation(r, staggered: true),
        ["MedRV"] = r => MedianVariance(r),
        ["MinRV"] = r => MinimumVariance(r),
        ["kernel"] = r => Kernel(r, 4),
        ["flat-top kernel"] = r => Kernel(r, 4, KernelShape.TukeyHanning2, flatTop: true),
        ["subsampled"] = r => SubsampledVariance(r, 5),
        ["pre-averaged"] = r => PreAveragedVariance(r),
    };

    private static readonly Dictionary<string, Func<double[], double>> Quarticities = new()
    {
        ["RQ"] = r => Quarticity(r),
        ["TQ"] = r => TripowerQuarticity(r),
        ["staggered TQ"] = r => TripowerQuarticity(r, staggered: true),
        ["MedRQ"] = r => MedianQuarticity(r),
    };

    [Fact]
    [Trait("Category", "Engine")]
    public void VectorSumsEqualPlainLoopsAtEveryLength()
    {
        var random = new RandomStream(1);
        for (int n = 5; n < 140; n++)
        {
            double[] r = Returns(random, n);
            r[n / 2] = 0;
            double Loop(int lost, Func<int, double> term) => Enumerable.Range(0, n - lost).Sum(term) * n / (n - lost);
            double Middle(int i) => r[i..(i + 3)].Select(Math.Abs).Order().ElementAt(1);
            double moment = Math.Pow(0.8308609250295592, 3);

            Variance(r).ShouldBeRelativelyClose(r.Sum(x => x * x), 1e-13);
            UpsideSemivariance(r).ShouldBeRelativelyClose(r.Where(x => x > 0).Sum(x => x * x), 1e-13);
            DownsideSemivariance(r).ShouldBeRelativelyClose(r.Where(x => x < 0).Sum(x => x * x), 1e-13);
            Quarticity(r).ShouldBeRelativelyClose(n / 3.0 * r.Sum(x => x * x * x * x), 1e-13);
            MinimumVariance(r).ShouldBeRelativelyClose(2.751938393884109 * Loop(1, i => Math.Min(r[i] * r[i], r[i + 1] * r[i + 1])), 1e-13);
            MedianVariance(r).ShouldBeRelativelyClose(1.419358302022441 * Loop(2, i => Math.Pow(Middle(i), 2)), 1e-13);
            MedianQuarticity(r).ShouldBeRelativelyClose(0.9233016 * n * Loop(2, i => Math.Pow(Middle(i), 4)), 1e-6);
            foreach (int lag in (int[])[1, 2])
            {
                BipowerVariation(r, lag == 2).ShouldBeRelativelyClose(Math.PI / 2 * Loop(lag, i => Math.Abs(r[i] * r[i + lag])), 1e-13);
                TripowerQuarticity(r, lag == 2).ShouldBeRelativelyClose(
                    n / moment * Loop(2 * lag, i => Math.Pow(Math.Abs(r[i] * r[i + lag] * r[i + 2 * lag]), 4.0 / 3)), 1e-12);
            }

            foreach (int lags in (int[])[0, 3, n - 1])
            {
                double sum = Enumerable.Range(1, lags).Sum(j => (1 - j / (lags + 1.0)) * r.Zip(r.Skip(j), (x, y) => x * y).Sum());
                Kernel(r, lags, KernelShape.Bartlett).Should().BeApproximately(Variance(r) + 2 * sum, 1e-12 * Variance(r));
            }
        }
    }

    [Fact]
    public void EachEstimatorIsUnbiasedWithoutNoiseOrJumps()
    {
        var random = new RandomStream(2);
        double[][] days = [.. Enumerable.Range(0, 20_000).Select(_ => Returns(random, 78))];
        foreach (var (name, estimator) in Variances)
        {
            days.Select(estimator).ToList().ShouldAverage(DailyVariance, name);
        }

        foreach (var (name, estimator) in Quarticities)
        {
            days.Select(estimator).ToList().ShouldAverage(DailyVariance * DailyVariance, name);
        }
    }

    [Fact]
    public void NoiseRobustEstimatorsHaveTheirKnownMeansAndBeatTickVariance()
    {
        const int N = 4000;
        const double Noise = 1e-7;
        var random = new RandomStream(3);
        double[][] days = [.. Enumerable.Range(0, 600).Select(_ => Returns(random, N, Noise))];
        List<double> Each(Func<double[], double> estimator) => [.. days.Select(estimator)];
        double Error(Func<double[], double> estimator) => Math.Sqrt(Each(estimator).Average(x => Math.Pow(x / DailyVariance - 1, 2)));

        Each(r => Variance(r)).ShouldAverage(DailyVariance + 2 * N * Noise);
        Each(r => PreAveragedVariance(r)).ShouldAverage(DailyVariance);
        Each(r => Kernel(r, 20, flatTop: true)).ShouldAverage(DailyVariance + 2 * Noise, "only the noise of the two end prices is left");
        Each(r => Kernel(r, 20, flatTop: true, scaleLags: true)).ShouldAverage(DailyVariance);
        Each(r => TwoScaleVariance(r, 20))
            .ShouldAverage(DailyVariance * (N - 19.0) * 19 / (20.0 * N - (N - 19)), "K − 1 end returns are lost");
        Error(r => Kernel(r)).Should().BeLessThan(0.15).And.BeLessThan(Error(r => Variance(r)) / 50);
        Error(r => TwoScaleVariance(r)).Should().BeLessThan(0.15);
    }

    [Fact]
    public void JumpRobustEstimatorsLeaveOutMostOfAJump()
    {
        double[] returns = Returns(new(4), 23_400);
        returns[9000] += 0.01;

        Variance(returns).ShouldBeRelativelyClose(2 * DailyVariance, 0.05);
        foreach (string name in (string[])["BV", "staggered BV", "MedRV", "MinRV"])
        {
            Variances[name](returns).ShouldBeRelativelyClose(DailyVariance, 0.06, name);
        }
    }

    [Fact]
    public void TheSmallSampleFactorsHold() =>
        TripowerQuarticity([.. Enumerable.Range(0, 78).Select(i => i % 2 == 0 ? 0.001 : -0.001)]).ShouldBeRelativelyClose(1.060728e-8, 1e-6);

    [Fact]
    public void TheBandwidthFollowsItsFormula()
    {
        double[] bounce = [.. Enumerable.Range(0, 10_000).Select(i => i % 2 == 0 ? 0.001 : -0.001)];

        KernelBandwidth(bounce, 1e-4).Should().Be(107, "3.5134 × 0.005^0.4 × 10,000^0.6 is 106.003");
        Kernel(bounce).Should().BeInRange(0, 1e-5);
        Kernel(new double[50]).Should().Be(0);
    }

    [Fact]
    public void TheWholeDayScaleMatchesTheVarianceOfDailyReturns() =>
        WholeDayScale([1, 3, -1, 1], [1, 1, 0.5, 1.5]).Should().BeApproximately(2, 1e-14);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void EveryEstimatorNamesABadReturn(double value)
    {
        foreach (int row in (int[])[0, 16, 77])
        {
            double[] returns = Returns(new(5), 78);
            returns[row] = value;
            foreach (var estimator in Variances.Values.Concat(Quarticities.Values).Append(r => TwoScaleVariance(r, 5)))
            {
                estimator.Invoking(run => run(returns)).Should().Throw<VolatilityDataException>().WithMessage($"*row {row + 1}.*");
            }
        }
    }

    [Fact]
    public void TooFewReturnsAreAnErrorAndNotAZero()
    {
        foreach (var estimator in Variances.Values.Concat(Quarticities.Values))
        {
            estimator.Invoking(run => run([])).Should().Throw<VolatilityDataException>();
        }

        FluentActions.Invoking(() => TripowerQuarticity([1, 2, 3, 4], staggered: true))
            .Should().Throw<VolatilityDataException>().WithMessage("*at least 5*");
        FluentActions.Invoking(() => Kernel([1, 2, 3], int.MaxValue)).Should().Throw<VolatilityDataException>();
        FluentActions.Invoking(() => Kernel([1, 2, 3], shape: KernelShape.Bartlett))
            .Should().Throw<ArgumentException>().WithMessage("*Parzen*");
    }
}
