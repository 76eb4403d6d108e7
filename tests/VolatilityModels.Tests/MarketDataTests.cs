using System.Globalization;
using CsCheck;

namespace VolatilityModels.Tests;

public class MarketDataTests
{
    private static readonly DateOnly[] Days = [.. Enumerable.Range(1, 5).Select(day => new DateOnly(2024, 1, day))];
    private static readonly MarketData Five = MarketData.FromReturns([1, -2, 3, -4, 5], ReturnUnit.Percent, Days);
    private static readonly DailySeries Gappy = new(
        [new(2023, 12, 29), Days[0], Days[1], Days[3], Days[4], new(2024, 1, 8)],
        [9, 10, double.NaN, 40, 50, 80]);

    [Fact]
    public void PricesBecomeLogReturnsDatedAtTheirClose()
    {
        var data = MarketData.FromPrices(new DailySeries(Days.AsSpan(0, 3), [100, 110, 99]), ReturnUnit.Percent);

        data.Returns.ShouldBeRelativelyClose([100 * Math.Log(1.1), 100 * Math.Log(0.9)], 1e-14);
        data.Dates.Should().Equal(Days[1], Days[2]);
    }

    [Fact]
    public void BadInputNamesTheSeriesAndThePlace()
    {
        double[] regressor = [.. Enumerable.Range(1, 20).Select(row => row == 17 ? double.PositiveInfinity : 0)];

        Refused(() => MarketData.FromReturns([double.NaN, 1], ReturnUnit.Percent), "The return is NaN in row 1*");
        Refused(() => MarketData.FromReturns(new double[20], ReturnUnit.Percent).WithRegressor(regressor, "news"), "*'news' is Infinity in row 17*");
        Refused(() => MarketData.FromPrices([100, 0], ReturnUnit.Percent, Days.AsSpan(0, 2)), "The price is 0 on 2024-01-02*FromReturns*");
        Refused(() => MarketData.FromReturns([1, 2], ReturnUnit.Percent, [Days[1], Days[0]]), "*2024-01-01 in row 2 is before*oldest first*");
        Refused(() => MarketData.FromReturns([1, 2], ReturnUnit.Percent, [Days[1], Days[1]]), "*2024-01-02 is in rows 1 and 2*");
        Refused(() => Five.WithRealizedVariance([1, 2]), "*2 values for 5 returns*");
        Refused(() => Five.WithRealizedVariance([1, 2, -3, 4, 5]), "*'rv' is -3 on 2024-01-03*");
        Refused(() => Five.WithVolatilityIndex([20, 0, 20, 20, 20]), "*index is 0 on 2024-01-02*NaN*");
        Refused(() => Five.WithRealizedVariance([1, 1, 1, 1, 1]).WithRealizedVariance([1, 1, 1, 1, 1]), "*already has*'rv'*");
        Refused(() => Five.Between(new(2030, 1, 1)), "No day lies between*");
        Refused(() => MarketData.FromReturns([1], ReturnUnit.Percent).Between(Days[0]), "*needs dates*");
    }

    [Fact]
    public void AJoinFollowsItsRuleAndReportsWhatDidNotMatch()
    {
        var data = Five.WithVolatilityIndex(Gappy);

        data.VolatilityIndex.Should().Equal(10, double.NaN, double.NaN, 40, 50);
        data.Joins[0].Matched.Should().Be(3);
        data.Joins[0].Missing.Should().Equal(Days[1], Days[2]);
        data.Joins[0].Unused.Should().Equal(new DateOnly(2023, 12, 29), new DateOnly(2024, 1, 8));
        Five.WithRegressor(Gappy, "x", MissingDays.CarryForward).Regressors[0].Values.Should().Equal(10, 10, 10, 40, 50);
        Five.WithRealizedVariance(Gappy, missing: MissingDays.Drop).Returns.Should().Equal(1, -4, 5);
        Refused(() => Five.WithRealizedVariance(Gappy), "*'rv' has no value*2024-01-02, 2024-01-03*MissingDays.Drop*");
        Refused(() => Five.WithRiskFreeRate(Gappy[3..], missing: MissingDays.CarryForward), "*on or before 2024-01-01*");
    }

    [Fact]
    public void SlicesKeepEverySeriesAligned() => Gen.Select(Gen.Int[0, 4], Gen.Int[0, 4]).Where((from, to) => from <= to).Sample((from, to) =>
    {
        double[] rows = [1, 2, 3, 4, 5];
        var data = Five.WithRealizedVariance(rows).WithVolatilityIndex(rows).WithRegressor(rows, "x").WithRiskFreeRate(rows, daysPerYear: 1);
        foreach (var slice in new[] { data[from..(to + 1)], data.Between(Days[from], Days[to]), data.Where(row => row >= from && row <= to) })
        {
            slice.Dates.Should().Equal(Days[from..(to + 1)]);
            new[] { slice.RealizedMeasures[0].Values, slice.VolatilityIndex!, slice.Regressors[0].Values, slice.RiskFreeRate! }
                .Should().AllSatisfy(series => series.Should().Equal(rows[from..(to + 1)]));
        }
    }, seed: "0000000000001", threads: 1);

    [Theory]
    [InlineData(ReturnUnit.Percent, 1, 1e-4, "in decimals beside percent")]
    [InlineData(ReturnUnit.Decimal, 0.01, 1, "in percent squared beside decimal")]
    [InlineData(ReturnUnit.Decimal, 0.01, 0.01, "a volatility rather than a variance")]
    [InlineData(ReturnUnit.Percent, 1, 16, "an annualized volatility")]
    [InlineData(ReturnUnit.Decimal, 1, 1, "Is the unit ReturnUnit.Percent")]
    [InlineData(ReturnUnit.Percent, 0.01, 1e-4, "Is the unit ReturnUnit.Decimal")]
    public void AMixUpOfUnitsIsNamed(ReturnUnit unit, double size, double measure, string cause) =>
        MarketData
            .FromReturns([.. Enumerable.Range(0, 50).Select(day => day % 2 == 0 ? size : -size)], unit)
            .WithRealizedVariance([.. Enumerable.Range(0, 50).Select(day => (day % 2 == 0 ? 0.6 : 0.8) * measure)])
            .Warnings.Should()
            .ContainSingle()
            .Which.Should()
            .Match<FitWarning>(warning => warning.Kind == WarningKind.SuspectUnit && warning.Message.Contains(cause));

    [Fact]
    public void PricesGivenAsReturnsSuggestFromPrices() =>
        MarketData
            .FromReturns([.. Enumerable.Range(100, 50).Select(price => (double)price)], ReturnUnit.Percent)
            .Warnings.Should()
            .ContainSingle()
            .Which.Message.Should()
            .Contain("FromPrices");

    [Fact]
    public void AnUpdateMustContinueTheData()
    {
        Refused(() => Five.Append(Five[3..]), "*start on 2024-01-04*only later days*");
        Refused(() => Five.Append(MarketData.FromReturns([1], ReturnUnit.Decimal)), "*in decimal and the fitted ones in percent*");
        Refused(() => Five[..2].WithRiskFreeRate(2).Append(Five[2..]), "*risk-free rate*");
        Five[..2].Append(Five[2..3]).Append(Five[3..]).Returns.Should().Equal(Five.Returns);
    }

    [Fact]
    public void TablesAreTheSameInEveryCultureAndEscapeText()
    {
        var data = Five.WithRegressor([0.5, 1, 1, 1, 1], "<b>&");
        string invariant = data.ToString();
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator = ",";
            data.ToString().Should().Be(invariant).And.Contain("0.5000");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        data.ToHtml().Should().Contain("&lt;b&gt;&amp;").And.NotContain("<b>");
    }

    private static void Refused(Func<MarketData> build, string message) => build.Should().Throw<VolatilityDataException>().WithMessage(message);
}
