using VolatilityModels.Intraday;
using VolatilityModels.Realized;
using static VolatilityModels.Tests.Intraday.IntradayData;

namespace VolatilityModels.Tests.Intraday;

public class IntradayAlignmentTests
{
    private static readonly DateTimeOffset Open = new(2024, 3, 8, 14, 30, 0, TimeSpan.Zero);
    private static readonly IntradayAlignment NewYork = new(TradingHours.NewYork, Minutes(5));

    [Theory]
    [InlineData(5, 59)]
    [InlineData(10, 29)]
    [InlineData(15, 19)]
    public void ATokyoDayWithoutItsFirstQuoteHasShibatasNumberOfReturns(int minutes, int returns)
    {
        var (prices, index) = Tokyo(3);

        var pair = new IntradayAlignment(TradingHours.Tokyo, Minutes(minutes)) { SkipFirstQuote = true }.Align(prices, index);

        pair.Returns.Should().HaveCount(3 * returns).And.NotContain(0);
        pair.Times[0].TimeOfDay.Should().Be(new TimeOnly(9, 2 * minutes));
        pair.RowsAfterBreaks.Take(2).Select(row => pair.Times[row].TimeOfDay)
            .Should().Equal(new TimeOnly(12, 30 + minutes), new TimeOnly(9, 2 * minutes));
        (pair.LeftOut.PricesOutsideHours, pair.LeftOut.IndexQuotesOutsideHours).Should().Be((0, 3 * (59 + 15)));
        pair.LeftOut.Omissions.Select(omission => omission.Reason).Should().Equal(Enumerable.Repeat(OmissionReason.FirstOfDay, 3));
    }

    [Fact]
    public void EachPointTakesTheLatestQuoteOfEachSeries()
    {
        var pair = NewYork.Align(Ticks((-1, 50), (0.2, 100), (4, 101), (5, 102), (5, 103), (9, 104)), Ticks((1, 20), (3, 21), (5.1, 22)));

        pair.Prices.Should().Equal(100, 103, 104);
        pair.IndexLevels.Should().Equal(20, 21, 22);
        pair.Returns.ShouldBeRelativelyClose([100 * Math.Log(1.03), 100 * Math.Log(104.0 / 103)], 1e-12);
        pair.IndexChanges[0].ShouldBeRelativelyClose(100 * Math.Log(1.05), 1e-12);
        pair.LeftOut.PricesOutsideHours.Should().Be(1);
        pair.ToString().Should().Contain("NoQuotes").And.Contain("2024-03-08T09:45:00-05:00");
    }

    [Fact]
    public void AGapIsLeftOutUnlessItIsBridgedOrFilledOnRequest()
    {
        var (prices, index) = (Ticks((0, 1), (5, 2), (15, 4), (20, 5)), Ticks((0, 1), (5, 2), (10, 3), (15, 4), (20, 5)));

        var plain = NewYork.Align(prices, index);
        var bridged = (NewYork with { BridgeGaps = true }).Align(prices, index);

        plain.Times.Select(time => time.Time).Should().Equal(Open.AddMinutes(5), Open.AddMinutes(20));
        plain.RowsAfterBreaks.Should().Equal(1);
        plain.LeftOut.Omissions[0].Should().Be(new Omission(Open.AddMinutes(10), OmissionReason.NoPrice));
        (bridged.Returns.Count, bridged.RowsAfterBreaks.Count, bridged.LeftOut.BridgedGaps).Should().Be((3, 0, 1));
        (NewYork with { MaxQuoteAge = Minutes(5) }).Align(prices, index).Prices.Should().Equal(1, 2, 2, 4, 5, 5);
        (NewYork with { SkipFirstQuote = true, SkipLastQuote = true, BridgeGaps = true }).Align(prices, index).Prices.Should().Equal(2, 4);
    }

    [Fact]
    public void TheGridFollowsDaylightSavingAndSkipsDaysWithoutData()
    {
        var minutes = Enumerable.Range(-120, 600).Concat(Enumerable.Range(3 * 1440 - 120, 600));
        var ticks = Ticks([.. minutes.Select(minute => ((double)minute, 1000.0 + minute))]);

        var pair = NewYork.Align(ticks, ticks);

        pair.Returns.Should().HaveCount(2 * 78);
        pair.QuoteTimes[79].Time.UtcDateTime.Should().Be(new DateTime(2024, 3, 11, 13, 30, 0, DateTimeKind.Utc));
        pair.Profile(IntradayQuantity.Return).Groups.Should().HaveCount(78).And.OnlyContain(group => group.Count == 2);
        pair.LeftOut.Omissions.Should().BeEmpty();
        (NewYork with { Interval = Minutes(60) }).Align(ticks, ticks).LeftOut.Omissions.Should().HaveCount(2)
            .And.OnlyContain(omission => omission.Reason == OmissionReason.CloseOffGrid && omission.Time.Hour == 16);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 0.5)]
    [InlineData(17, 0)]
    public void RoundTheClockNoChangeIsLostOrDoubled(int hour, double offset)
    {
        var start = new DateTimeOffset(2024, 1, 1, hour, 0, 0, TimeSpan.Zero);
        var ticks = IntradaySeries.FromTicks(
            Enumerable.Range(0, offset == 0 ? 2881 : 2880).Select(m => new Tick(start.AddMinutes(m + offset), 100 + m)));

        var pair = new IntradayAlignment(new(TimeZoneInfo.Utc, (new(hour, 0), new(hour, 0))), Minutes(5)).Align(ticks, ticks);

        (pair.Returns.Count, pair.Prices.Count, pair.RowsAfterBreaks.Count, pair.LeftOut.PricesOutsideHours).Should().Be((576, 577, 0, 0));
        pair.LeftOut.EmptyDays.Should().BeEmpty();
        pair.Returns.Sum().ShouldBeRelativelyClose(100 * Math.Log(pair.Prices[^1] / 100), 1e-10);
        pair.Profile(IntradayQuantity.Return).Groups[0].Key.Should().Be(new TimeOnly(hour, 5));
        pair.MeansByPartOfDay(pair.Returns, new TimeOnly(hour, 0).AddHours(10)).Groups.Select(group => group.Count).Should().Equal(240, 336);
    }

    [Fact]
    public void BarsOfDifferentLengthsAndStampsMeetAtTheSameInstants()
    {
        IntradaySeries Bars(int length, BarStamp stamp) =>
            IntradaySeries.FromBars(
                Enumerable
                    .Range(-2, 400 / length + 2)
                    .Select(i => i * length)
                    .Select(minute => new Bar(
                        Open.AddMinutes(stamp == BarStamp.Start ? minute : minute + length),
                        100 + minute,
                        double.NaN,
                        double.NaN,
                        100 + minute + length)),
                Minutes(length),
                stamp);

        var pair = (NewYork with { Interval = Minutes(15) }).Align(Bars(1, BarStamp.End), Bars(5, BarStamp.Start));

        pair.Prices.Should().Equal(Enumerable.Range(0, 27).Select(j => 100.0 + 15 * j)).And.Equal(pair.IndexLevels);
        (pair.LeftOut.PricesOutsideHours, pair.LeftOut.IndexQuotesOutsideHours).Should().Be((12, 4));
    }

    [Fact]
    public void ADayWithOneSeriesIsReportedAndAClosedMarketEndsTheReading()
    {
        var (prices, index) = (Ticks((0, 1), (5, 2), (1440, 3), (1445, 4)), Ticks((0, 1), (5, 2)));

        NewYork.Align(prices, index).LeftOut.EmptyDays.Should().Equal(new DateOnly(2024, 3, 9));
        (NewYork with { Hours = TradingHours.NewYork.WithHoursOn(new(2024, 3, 9)) }).Align(prices, index).LeftOut.PricesOutsideHours.Should().Be(2);
    }

    [Fact]
    public void BadSeriesAreRefusedWithTheirRow()
    {
        var good = Ticks((0, 1), (5, 2));
        void Refused(IntradaySeries index, string message) =>
            NewYork.Invoking(alignment => alignment.Align(good, index)).Should().Throw<VolatilityDataException>().WithMessage(message);
        IntradaySeries Bars(double length) => IntradaySeries.FromBars([new(Open, 1), new(Open.AddMinutes(1), 2)], Minutes(length), BarStamp.Start);

        Refused(Ticks((0, 1), (5, 2), (3, 2)), "*index quote from 2024-03-08T09:33:00-05:00 (row 3) is out of order*");
        Refused(Ticks((0, 1), (5, 0)), "*(row 2) is 0*");
        Refused(Ticks((0, double.NaN)), "*(row 1) is NaN*");
        Refused(Ticks((-300, 1), (-295, 2)), "*0 of 2 index quotes*offsets from UTC*");
        Refused(Ticks(), "*0 of 0 index quotes*");
        Refused(Bars(5), "*(row 2)*bars' length*");
        Refused(Bars(2), "*cannot be sampled*");
        FluentActions.Invoking(() => NewYork with { Interval = TimeSpan.Zero }).Should().Throw<ArgumentOutOfRangeException>();
    }

    private static IntradaySeries Ticks(params (double Minute, double Price)[] ticks) =>
        IntradaySeries.FromTicks(ticks.Select(tick => new Tick(Open.AddMinutes(tick.Minute), tick.Price)));
}
