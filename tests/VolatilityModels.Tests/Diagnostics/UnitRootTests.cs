using VolatilityModels.Diagnostics;
using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Diagnostics;

public class UnitRootTests
{
    // From statsmodels' adfuller on Levels(drift).
    [Theory]
    [InlineData(0, UnitRootTrend.None, LagCriterion.Aic, 9, -3.5841158522442824, 0.0003564379283837363, -2.5734927824019023, -1.615935369059822)]
    [InlineData(0, UnitRootTrend.Constant, LagCriterion.Bic, 1, -4.089375660662157, 0.001008437878127029, -3.4524859843440754, -2.571964047565425)]
    [InlineData(0, UnitRootTrend.Linear, LagCriterion.Aic, 9, -3.719164631672489, 0.02112582017132666, -3.990331113001763, -3.136013450325967)]
    [InlineData(0.05, UnitRootTrend.None, LagCriterion.Bic, 2, 1.441543430850247, 0.9626233140347428, -2.5733090643811853, -1.6159555235783944)]
    [InlineData(
        0.05,
        UnitRootTrend.Constant,
        LagCriterion.Aic,
        13,
        -0.5105533602583293,
        0.8899405737644845,
        -3.4534232986669546,
        -2.5721833625116144)]
    public void TheTestMatchesStatsmodels(
        double drift, UnitRootTrend trend, LagCriterion criterion, int lags, double statistic, double p, double one, double ten)
    {
        var test = UnitRoot.Adf(Levels(drift), trend: trend, criterion: criterion);

        (test.Lags, test.Observations).Should().Be((lags, 299 - lags));
        new[] { test.Statistic, test.PValue, test.CriticalValues.OnePercent, test.CriticalValues.TenPercent }
            .ShouldBeRelativelyClose([statistic, p, one, ten], 1e-9);
        UnitRoot.Adf(Levels(drift), lags, trend).Statistic.Should().Be(test.Statistic);
        test.ToString().Should().Contain("unit root").And.Contain("lags, by");
    }

    [Theory]
    [InlineData(UnitRootTrend.None)]
    [InlineData(UnitRootTrend.Constant)]
    [InlineData(UnitRootTrend.Linear)]
    public void OnRandomWalksThePValueIsUniformAndTheSizeNominal(UnitRootTrend trend)
    {
        var random = new RandomStream(1);
        AdfResult[] tests = [.. Enumerable.Range(0, 3000).Select(_ =>
        {
            double level = 0;
            return UnitRoot.Adf([.. Enumerable.Range(0, 400).Select(_ => level += random.NextNormal())], lags: 1, trend);
        })];

        tests.Select(test => test.PValue).ShouldFollow(p => p);
        tests.Select(test => test.Statistic < test.CriticalValues.FivePercent ? 1.0 : 0).ToArray().ShouldAverage(0.05);
        MacKinnon.PValue(MacKinnon.Critical(int.MaxValue, trend).FivePercent, trend).Should().BeApproximately(0.05, 2e-4);
        Enumerable.Range(-600, 1000).Select(t => MacKinnon.PValue(t / 10.0, trend)).Should().BeInAscendingOrder();
    }

    [Fact]
    public void TheStatisticDoesNotDependOnUnitOrOrigin() => UnitRoot.Adf([.. Levels(0).Select(level => 1e-9 * (level + 1e6))], lags: 3)
        .Statistic.ShouldBeRelativelyClose(UnitRoot.Adf(Levels(0), lags: 3).Statistic, 1e-7);

    [Fact]
    public void ShortSeriesGetAsManyLagsAsTheyAllow()
    {
        foreach (var trend in Enum.GetValues<UnitRootTrend>())
        {
            Enumerable.Range(11, 30).Select(count => UnitRoot.Adf(Levels(0).AsSpan(20, count), trend: trend).PValue)
                .Should().OnlyContain(p => p >= 0 && p <= 1);
        }
    }

    [Fact]
    public void SeriesThatCannotBeTestedAreRefused()
    {
        static void Refused(double[] levels, int? lags, string message) =>
            FluentActions.Invoking(() => UnitRoot.Adf(levels, lags)).Should().Throw<VolatilityDataException>().WithMessage(message);

        Refused(Levels(0)[..15], 8, "*at least 20 values*");
        Refused([], null, "*at least 11 values*");
        Refused([.. Levels(0)[..16], double.NaN], 0, "*NaN in row 17*");
        Refused(new double[50], null, "*no variance*");
        Refused([.. Enumerable.Range(0, 50).Select(t => 1e4 + 0.1 * t)], 0, "*deterministic*");
        Refused([.. Enumerable.Range(0, 50).Select(t => 1e4 + 0.1 * t)], null, "*deterministic*");
    }

    private static double[] Levels(double drift)
    {
        double[] levels = new double[300], changes = new double[300];
        for (long t = 2; t < 300; t++)
        {
            changes[t] = 0.4 * changes[t - 1] - 0.15 * changes[t - 2] + (t * t * 7919 + t * 104729) % 1009 / 1009.0 - 0.5;
            levels[t] = 0.97 * levels[t - 1] + changes[t];
        }

        return [.. levels.Select((level, t) => level + drift * t)];
    }
}
