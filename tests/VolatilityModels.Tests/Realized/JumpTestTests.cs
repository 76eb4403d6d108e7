using VolatilityModels.Numerics;
using VolatilityModels.Realized;
using static VolatilityModels.Tests.Realized.SimulatedPrices;

namespace VolatilityModels.Tests.Realized;

public class JumpTestTests
{
    [Theory]
    [InlineData(JumpEstimator.Bipower)]
    [InlineData(JumpEstimator.StaggeredBipower)]
    [InlineData(JumpEstimator.Median)]
    public void TheTestHasAboutItsNominalSizeAndRealPower(JumpEstimator estimator)
    {
        var random = new RandomStream(1);
        double Rejections(double jump) => Enumerable.Range(0, 6000).Average(_ =>
        {
            double[] returns = Returns(random, 390);
            returns[random.Next(390)] += jump;
            return JumpTest.Run(returns, estimator).HasJump ? 1.0 : 0;
        });

        var (size, power) = (Rejections(0), Rejections(Math.Sqrt(DailyVariance / 3)));

        size.Should().BeInRange(0.035, 0.065);
        power.Should().BeGreaterThan(0.95);
    }

    [Fact]
    public void TheStatisticIsScaleFreeAndThePartsAddUp()
    {
        double[] returns = Returns(new(2), 78);
        returns[30] = 0.02;
        var test = JumpTest.Run(returns);
        var strict = JumpTest.Run(returns, significance: 1e-300);

        JumpTest.Run([.. returns.Select(r => 100 * r)]).Statistic.ShouldBeRelativelyClose(test.Statistic, 1e-12);
        (test.Continuous, test.Jump).Should().Be((RealizedMeasures.BipowerVariation(returns), test.Variance - test.RobustVariance));
        (strict.Continuous, strict.Jump).Should().Be((RealizedMeasures.Variance(returns), 0));
        test.ToString().Should().Contain("yes");
    }

    [Fact]
    public void AFlatDayCannotBeTested() =>
        FluentActions.Invoking(() => JumpTest.Run(new double[78])).Should().Throw<VolatilityDataException>().WithMessage("*zero*");
}
