using VolatilityModels.Evaluation;
using VolatilityModels.Models;
using VolatilityModels.Numerics;
using VolatilityModels.Pricing;
using static VolatilityModels.Tests.Support.Experiments;

namespace VolatilityModels.Tests.Evaluation;

public class ComparisonTestsTests
{
    private const string Losses = "../reference/mcs_losses.csv";

    [Fact]
    public void LossesFollowTheirFormulas()
    {
        Loss.Mse.Of([2, 1], [5, 0]).Should().Equal(9, 1);
        Loss.Mae.Of([2, 1], [5, 0]).Should().Equal(3, 1);
        Loss.Qlike.Of([2, 1], [5, 0]).Should().Equal(Math.Log(2) + 2.5, 0);
        new Loss("under", (forecast, proxy) => Math.Max(proxy - forecast, 0)).Of([2, 1], [5, 0]).Should().Equal(3, 0);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-1, 1)]
    [InlineData(1, -1)]
    public void QlikeRefusesWhatIsNoVariance(double forecast, double proxy) =>
        FluentActions.Invoking(() => Loss.Qlike.Of([1, forecast], [1, proxy]))
            .Should().Throw<VolatilityDataException>().WithMessage("QLIKE*row 2*");

    [DataFact]
    public void DieboldMarianoReproducesR()
    {
        double[] first = SharedData.Column(Losses, "m1"), second = SharedData.Column(Losses, "m6");
        var reference = SharedData.Reference("tests.json");
        foreach (var entry in reference.GetProperty("diebold_mariano").GetProperty("results").EnumerateArray())
        {
            int horizon = entry.GetProperty("h").GetInt32();
            var options = entry.GetProperty("variance_estimator").GetString() == "acf"
                ? new DifferenceTestOptions { Kernel = LongRunKernel.Truncated }
                : new DifferenceTestOptions { Lags = horizon - 1 };
            var test = ComparisonTests.DieboldMariano(first, second, horizon, options with { HarveyCorrection = true });
            test.Statistic.ShouldBeRelativelyClose(entry.GetProperty("statistic").GetDouble(), 1e-10);
            test.PValue.ShouldBeRelativelyClose(entry.GetProperty("p_value").GetDouble(), 1e-9);
            ComparisonTests.DieboldMariano(first, second, horizon, options).Statistic
                .ShouldBeRelativelyClose(entry.GetProperty("statistic_without_harvey").GetDouble(), 1e-10);
        }

        ComparisonTests.DieboldMariano(first, second, options: new() { Kernel = LongRunKernel.Parzen, Lags = 41 }).LongRunVariance
            .ShouldBeRelativelyClose(
            reference.GetProperty("long_run_variance").GetProperty("loss_m1_minus_m6").GetProperty("long_run_variance").GetDouble(), 1e-10);
    }

    [Fact]
    public void AlternatingDifferencesKeepAPositiveLongRunVariance()
    {
        double[] differences = [.. Enumerable.Range(0, 20).Select(day => day % 2 == 0 ? 1.1 : -0.9)];
        var test = ComparisonTests.DieboldMariano(differences, new double[20], options: new() { Lags = 1 });
        test.LongRunVariance.ShouldBeRelativelyClose(0.05, 1e-12);
        test.Statistic.ShouldBeRelativelyClose(2, 1e-12);
        FluentActions.Invoking(() => ComparisonTests.DieboldMariano(differences, new double[20], 2, new() { Kernel = LongRunKernel.Truncated }))
            .Should().Throw<VolatilityDataException>().WithMessage("*Bartlett or Parzen*");
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void TheSizeOfTheLossesDoesNotMatter(double factor)
    {
        var random = new RandomStream(1);
        double[] first = random.Autoregression(200, 0.3, 0.2), second = random.Normals(200);
        double[] scaledFirst = [.. first.Select(loss => factor * loss)], scaledSecond = [.. second.Select(loss => factor * loss)];
        ComparisonTests.DieboldMariano(scaledFirst, scaledSecond).Statistic
            .ShouldBeRelativelyClose(ComparisonTests.DieboldMariano(first, second).Statistic, 1e-12);
        ComparisonTests.GiacominiWhite(scaledFirst, scaledSecond).Statistic
            .ShouldBeRelativelyClose(ComparisonTests.GiacominiWhite(first, second).Statistic, 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1 + 2.3e-16)]
    public void TheSameLossesAreReportedAsNoDifference(double factor)
    {
        double[] first = new RandomStream(1).Autoregression(100, 0.3, mean: 5), second = [.. first.Select(loss => factor * loss)];
        var (plain, conditional) = (ComparisonTests.DieboldMariano(first, second), ComparisonTests.GiacominiWhite(first, second));
        (plain.NoDifference, plain.Statistic, plain.PValue).Should().Be((true, 0, 1));
        (conditional.NoDifference, conditional.Statistic, conditional.PValue).Should().Be((true, 0, 1));
        $"{plain}".Should().Contain("no difference");
        $"{conditional}".Should().Contain("no difference");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AConstantDifferenceIsCertain(bool harvey)
    {
        double[] worse = [.. Enumerable.Repeat(2.0, 30)], better = [.. Enumerable.Repeat(1.0, 30)];
        var test = ComparisonTests.DieboldMariano(worse, better, options: new() { HarveyCorrection = harvey });
        (test.NoDifference, test.Statistic, test.PValue).Should().Be((false, double.PositiveInfinity, 0));
        ComparisonTests.GiacominiWhite(worse, better).PValue.Should().BeLessThan(1e-6);
    }

    [Fact]
    public void OneRowOrUnequalRowsAreRefused()
    {
        FluentActions.Invoking(() => ComparisonTests.DieboldMariano([1], [2]))
            .Should().Throw<VolatilityDataException>().WithMessage("*at least 5 rows*");
        FluentActions.Invoking(() => ComparisonTests.GiacominiWhite([1], [2]))
            .Should().Throw<VolatilityDataException>().WithMessage("*at least 7 rows*");
        FluentActions.Invoking(() => ComparisonTests.Vuong(new double[9], new double[8]))
            .Should().Throw<VolatilityDataException>().WithMessage("*9 rows*8*");
    }

    [Theory]
    [InlineData(1, LongRunKernel.Bartlett)]
    [InlineData(5, LongRunKernel.Bartlett)]
    [InlineData(5, LongRunKernel.Parzen)]
    [InlineData(5, LongRunKernel.Truncated)]
    public void DieboldMarianoHasSizeAndPower(int horizon, LongRunKernel kernel)
    {
        RejectionRate(1000, random => PValue(random, 0)).Should().BeInRange(0.025, 0.085);
        RejectionRate(100, random => PValue(random, 0.15)).Should().BeGreaterThan(0.9);

        double PValue(RandomStream random, double gap) =>
            ComparisonTests.DieboldMariano(Overlapping(random, horizon, gap), new double[1000], horizon, new() { Kernel = kernel }).PValue;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void TheConditionalTestHasItsNominalSize(int horizon) =>
        RejectionRate(1000, random => ComparisonTests.GiacominiWhite(Overlapping(random, horizon, 0), new double[1000], horizon).PValue)
            .Should().BeInRange(0.025, 0.085);

    [Fact]
    public void TheConditionalTestFindsAPredictableDifferenceOfMeanZero()
    {
        RejectionRate(100, random => ComparisonTests.GiacominiWhite(random.Autoregression(1000, 0.15), new double[1000]).PValue)
            .Should().BeGreaterThan(0.9);

        // The fitted difference is 0.5 + 0.5 d with d ~ N(1, 1), which is positive with probability Φ(2).
        ComparisonTests.GiacominiWhite(new RandomStream(1).Autoregression(50_000, 0.5, 1), new double[50_000]).ShareFirstWorse
            .Should().BeApproximately(0.977, 0.006);
    }

    [Fact]
    public void TheConditionalStatisticIsTheUncenteredRSquaredOfOnesOnTheMoments()
    {
        double[] d = new RandomStream(1).Autoregression(300, 0.2, 0.1);
        var regression = new VolatilityModels.Estimation.Ols { Constant = false }.Fit(
            [.. Enumerable.Repeat(1.0, 299)],
            new Regressor("d", new(d.AsSpan(1))),
            new Regressor("product", new([.. d.Zip(d.Skip(1), (a, b) => a * b)])));
        ComparisonTests.GiacominiWhite(d, new double[300]).Statistic.ShouldBeRelativelyClose(299 * regression.RSquared, 1e-10);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MincerZarnowitzPassesTheTrueVarianceAndRejectsABiasedOne(bool weighted)
    {
        RejectionRate(600, random => Test(random, 1).PValue).Should().BeInRange(0.025, 0.1);
        RejectionRate(100, random => Test(random, 0.9).PValue).Should().BeGreaterThan(0.9);
        var halved = Test(new(1), 0.5);
        halved.Slope.Estimate.Should().BeApproximately(2, 4 * halved.Slope.StandardError);
        halved.ToString().Should().Contain("R-squared").And.Contain("slope");

        MincerZarnowitzResult Test(RandomStream random, double bias)
        {
            double[] variances = random.Clustered(1000, 0.05, 0.9).Variances;
            return ComparisonTests.MincerZarnowitz(
                [.. variances.Select(h => bias * h)], [.. variances.Select(h => h * random.NextGamma(4) / 4)], weighted: weighted);
        }
    }

    [Fact]
    public void VuongFavorsTheCloserOfTwoWrongModels()
    {
        RejectionRate(1000, random => Test(random, 0).PValue).Should().BeInRange(0.025, 0.08);
        Test(new(1), 0.3).Statistic.Should().BeGreaterThan(3);

        static DifferenceTestResult Test(RandomStream random, double mean)
        {
            double[] x = random.Autoregression(500, 0, mean);
            return ComparisonTests.Vuong([.. x.Select(v => -0.5 * (v - 1) * (v - 1))], [.. x.Select(v => -0.5 * (v + 1) * (v + 1))]);
        }
    }

    [Fact]
    public void TheLikelihoodRatioIsChiSquaredAndRefusesALowerFreeMaximum()
    {
        var test = ComparisonTests.LikelihoodRatio(-103, -100, restrictions: 2);
        test.Statistic.Should().Be(6);
        test.PValue.ShouldBeRelativelyClose(Math.Exp(-3), 1e-12);
        ComparisonTests.LikelihoodRatio(-100, -100 - 1e-7, 1).PValue.Should().Be(1);
        FluentActions.Invoking(() => ComparisonTests.LikelihoodRatio(-100, -103, 2))
            .Should().Throw<VolatilityDataException>().WithMessage("*order*");
    }

    [Fact]
    public void FitsAreComparedOnlyOnTheSameObservations()
    {
        var data = Market(1500).WithIndex();
        var (garch, gjr, realized) = (new Garch().Fit(data), new Gjr().Fit(data), new RealizedEgarch().Fit(data));
        var ratio = ComparisonTests.LikelihoodRatio(garch, gjr);
        (ratio.DegreesOfFreedom, ratio.Rejects(0.01)).Should().Be((1, true));
        ratio.Statistic.ShouldBeRelativelyClose(2 * (gjr.LogLikelihood - garch.LogLikelihood), 1e-9);
        ComparisonTests.Vuong(realized, garch).MeanDifference
            .ShouldBeRelativelyClose((realized.LogLikelihoodOf(LikelihoodTerms.Returns) - garch.LogLikelihood) / 1500, 1e-9);
        var sv = new RealizedSv { Chains = 1, Draws = 50, WarmUp = 100, Particles = 100 }.Fit(data);
        ComparisonTests.Vuong(sv, realized, LikelihoodTerms.All).MeanDifference
            .ShouldBeRelativelyClose((sv.LogLikelihood - realized.LogLikelihood) / 1500, 1e-9);

        var additive = new VixModel(new Garch()).Fit(data);
        var logarithmic = new VixModel(new Garch()) { PricingErrors = PricingErrors.Logarithmic }.Fit(data);
        Refused(() => ComparisonTests.Vuong(additive, logarithmic, LikelihoodTerms.Index), "*the index*the log index*");
        Refused(() => ComparisonTests.LikelihoodRatio(garch, realized), "*the returns and 'rv'*");
        Refused(() => ComparisonTests.LikelihoodRatio(gjr, garch), "*5 free parameters*order*");
        Refused(() => ComparisonTests.LikelihoodRatio(garch, sv), "*maximum-likelihood*");
        Refused(() => ComparisonTests.Vuong(garch, new Gjr().Fit(Market(1500, seed: 2))), "*same data*");

        static void Refused(Func<TestResult> test, string message) => test.Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static double[] Overlapping(RandomStream random, int horizon, double mean)
    {
        double[] noise = random.Normals(1000 + horizon);
        return [.. Enumerable.Range(0, 1000).Select(day => mean + noise[day..(day + horizon)].Average())];
    }
}
