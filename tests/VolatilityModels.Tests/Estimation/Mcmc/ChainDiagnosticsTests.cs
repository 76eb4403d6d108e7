using MathNet.Numerics.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Estimation;

public class ChainDiagnosticsTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void TheInefficiencyOfAnAutoregressionIsItsKnownValue(double persistence)
    {
        var draws = new ParameterDraws("x", Autoregression(persistence, 200_000, new RandomStream(1)), chains: 4);

        draws.InefficiencyFactor.ShouldBeRelativelyClose((1 + persistence) / (1 - persistence), 0.1);
        draws.MonteCarloError.ShouldBeRelativelyClose(Math.Sqrt((1 + persistence) / (1 - persistence) / 200_000), 0.05);
        draws.RHat.Should().BeApproximately(1, 0.002);
        draws.Interval(0.9).Upper.Should().BeApproximately(1.645, 0.06);
        draws.MixingWarning.Should().BeNull();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void HalvesThatDisagreeAreAWarningWithOneChainOrSeveral(int chains)
    {
        double[] draws = [.. Autoregression(0, 4000, new RandomStream(2)).Select((x, i) => i < 2000 ? x : x + 2)];

        var summary = new ParameterDraws("x", draws, chains);

        // The halves' means, 0 and 2, have the sample variance 2; with four halves it is 4/3.
        summary.RHat.Should().BeApproximately(Math.Sqrt(chains == 1 ? 3 : 7.0 / 3), 0.06);
        summary.MixingWarning!.Kind.Should().Be(WarningKind.PoorMixing);
    }

    [Fact]
    public void AChainThatNeverMovesIsAWarning() =>
        new ParameterDraws("x", [.. Enumerable.Repeat(0.1, 1000)], 2).MixingWarning!.Subject.Should().Be("x");

    [Fact]
    public void GewekesStatisticIsStandardNormalAfterConvergence()
    {
        var random = new RandomStream(3);

        Enumerable.Range(0, 500).Select(_ => ChainDiagnostics.Geweke(Autoregression(0.6, 2000, random), 2))
            .ShouldFollow(x => Normal.CDF(0, 1, x));
    }

    [Fact]
    public void GewekesTestFindsAWarmUpThatWasTooShort()
    {
        double[] draws = [.. Autoregression(0.6, 2000, new RandomStream(4)).Select((x, i) => x + 3 * Math.Exp(-i / 100.0))];

        new ParameterDraws("x", draws, 1).GewekePValue.Should().BeLessThan(0.001);
    }

    private static double[] Autoregression(double persistence, int count, RandomStream random)
    {
        double x = random.NextNormal();
        return [.. Enumerable.Range(0, count)
            .Select(_ => x = persistence * x + Math.Sqrt(1 - persistence * persistence) * random.NextNormal())];
    }
}
