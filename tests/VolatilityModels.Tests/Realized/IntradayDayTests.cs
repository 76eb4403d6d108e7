using VolatilityModels.Numerics;
using VolatilityModels.Realized;
using static VolatilityModels.Tests.Realized.SimulatedPrices;

namespace VolatilityModels.Tests.Realized;

public class IntradayDayTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly Sampling FiveMinutes = Sampling.Every(5 * Minute);
    private static readonly DateTimeOffset Midnight = new(2024, 3, 8, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void UtcTicksGive78ReturnsOnBothSidesOfAClockChange()
    {
        Tick[] ticks =
            [.. Ticks(Midnight.AddHours(12), Minute, Returns(new(1), 660)), .. Ticks(Midnight.AddHours(84), Minute, Returns(new(2), 660))];

        var days = IntradayDay.FromTicks(ticks, TradingHours.NewYork).ToList();

        days.Select(day => day.Prices.First().Time).Should().Equal(Midnight.AddHours(14.5), Midnight.AddDays(3).AddHours(13.5));
        days.Select(day => (day.Returns(FiveMinutes).Count, day.Cleaning.OutsideHours)).Should().Equal((78, 270), (78, 270));
    }

    [Fact]
    public void RoundTheClockNoReturnIsLostOrDoubled()
    {
        double[] returns = Returns(new(1), 576);

        var days = IntradayDay.FromTicks(Ticks(Midnight, 5 * Minute, returns), TradingHours.RoundTheClock).ToList();

        days.Select(day => (day.Date.Day, day.Returns(FiveMinutes).Count)).Should().Equal((8, 288), (9, 288));
        days.SelectMany(day => day.Returns(FiveMinutes)).Should().Equal(returns, (a, b) => Math.Abs(a - b) < 1e-14);
        days[1].OvernightReturn.Should().Be(0);
        days.Sum(day => day.Cleaning.Read).Should().Be(577);
    }

    [Fact]
    public void AWeekendIsAnOvernightReturnInAMarketThatOtherwiseNeverCloses()
    {
        Tick[] ticks = [.. Ticks(Midnight, 5 * Minute, new double[288]), .. Ticks(Midnight.AddDays(3), 5 * Minute, new double[288], 101)];

        var days = IntradayDay.FromTicks(ticks, TradingHours.RoundTheClock).ToList();

        days.Select(day => day.Date.Day).Should().Equal(8, 11);
        days[1].OvernightReturn.Should().BeApproximately(Math.Log(1.01), 1e-15);
        days[1].Returns(FiveMinutes).Should().HaveCount(288).And.OnlyContain(r => r == 0);
    }

    [Fact]
    public void TheLunchGapIsAReturnOnlyOnRequest()
    {
        var hours = new TradingHours(TimeZoneInfo.Utc, (new(9, 30), new(11, 30)), (new(13, 0), new(15, 0)));
        var morning = Ticks(Midnight.AddHours(9.5), Minute, Returns(new(1), 120));
        var afternoon = Ticks(Midnight.AddHours(13), Minute, Returns(new(2), 120), 1.01 * morning[^1].Price);

        var day = IntradayDay.FromTicks([.. morning, .. afternoon], hours).Single();
        var withGap = day.Returns(FiveMinutes with { IncludeBreaks = true });
        var daily = DailyMeasures.From(IntradayDay.FromTicks([new(Midnight.AddHours(-10), 100), .. morning, .. afternoon], hours));

        day.Returns(FiveMinutes).Should().HaveCount(48).And.NotContain(0).And.Equal(withGap.Where((_, i) => i != 24));
        withGap[24].Should().BeApproximately(Math.Log(1.01), 1e-14);
        (daily["rv_cc"].Values[1] - daily["rv"].Values[1]).ShouldBeRelativelyClose(Math.Pow(Math.Log(1.01), 2), 1e-10);
    }

    [Fact]
    public void AnUndeclaredEarlyCloseAddsNoFillerZeros() => IntradayDay
        .FromTicks(Ticks(NewYorkOpen, Minute, Returns(new(1), 210)), TradingHours.NewYork).Single()
        .Returns(FiveMinutes).Should().HaveCount(42).And.NotContain(0);

    [Fact]
    public void SamplingTakesThePreviousTickAtAnyInterval()
    {
        var random = new RandomStream(3);
        for (int trial = 0; trial < 100; trial++)
        {
            int[] seconds = [.. Enumerable.Range(0, 2 + random.Next(3000)).Select(_ => random.Next(23_401)).Distinct().Order()];
            Tick[] ticks = [.. seconds.Select(second => new Tick(NewYorkOpen.AddSeconds(second), 100 + random.NextDouble()))];
            int interval = 20 + random.Next(2000), first = seconds[0] / interval, last = (seconds[^1] + interval - 1) / interval;
            double[] prices = [.. Enumerable.Range(first, last - first + 1)
                .Select(point => ticks[Math.Max(0, Array.FindLastIndex(seconds, second => second <= point * interval))].Price)];

            var day = IntradayDay.FromTicks(ticks, TradingHours.NewYork, TickCleaning.None).Single();

            day.Returns(Sampling.Every(TimeSpan.FromSeconds(interval)))
                .Should().Equal(prices.Zip(prices.Skip(1), (a, b) => Math.Log(b / a)), (a, b) => Math.Abs(a - b) < 1e-15);
        }
    }

    [Fact]
    public void TickTimeAndSubsamplingCoverTheWholeDay()
    {
        double[] r = [0.001, 0.002, -0.004, 0.003, 0.005];
        var day = IntradayDay.FromTicks(Ticks(NewYorkOpen, Minute, r), TradingHours.NewYork).Single();
        double bothGrids = (9 + 1 + 25 + 1 + 4 + 64) * 1e-6 / 2;

        day.Returns(Sampling.EveryTicks(2)).ShouldBeRelativelyClose([0.003, -0.001, 0.005], 1e-10);
        day.SubsampledVariance(Sampling.EveryTicks(2), grids: 2).ShouldBeRelativelyClose(bothGrids, 1e-10);
        day.SubsampledVariance(Sampling.Every(2 * Minute), grids: 2).ShouldBeRelativelyClose(bothGrids, 1e-10);
    }

    [Theory]
    [InlineData(BarStamp.Start, true)]
    [InlineData(BarStamp.End, true)]
    [InlineData(BarStamp.Start, false)]
    [InlineData(BarStamp.End, false)]
    public void BarsGiveTheReturnsOfTheirTicks(BarStamp stamp, bool hasOpens)
    {
        var ticks = Ticks(Midnight, Minute, Returns(new(1), 2 * 1440));
        var bars = ticks.Zip(ticks.Skip(1), (start, end) =>
            new Bar(stamp == BarStamp.Start ? start.Time : end.Time, end.Price) with { Open = hasOpens ? start.Price : double.NaN });
        TradingHours[] markets = hasOpens ? [TradingHours.NewYork, TradingHours.RoundTheClock] : [TradingHours.NewYork];

        foreach (var hours in markets)
        {
            var fromBars = IntradayDay.FromBars(bars, hours, Minute, stamp).ToList();

            fromBars.SelectMany(day => day.Returns(Sampling.EveryTicks())).Should().NotBeEmpty()
                .And.Equal(IntradayDay.FromTicks(ticks, hours).SelectMany(day => day.Returns(Sampling.EveryTicks())));
            fromBars.Sum(day => day.Cleaning.Read).Should().Be(2880);
        }
    }

    [Fact]
    public void FaultyBarsAreNamed()
    {
        Bar first = new(NewYorkOpen, 100), second = new(NewYorkOpen + Minute, 101);
        static Func<Series> Read(int minutes, params Bar[] bars) =>
            () => IntradayDay.FromBars(bars, TradingHours.NewYork, minutes * Minute, BarStamp.Start).Single().Returns(FiveMinutes);

        Read(1, second, first).Should().Throw<VolatilityDataException>().WithMessage("Bar 2 (2024-01-08T09:30:00-05:00*Sort*");
        Read(1, first, first).Should().Throw<VolatilityDataException>().WithMessage("Bar 2*one for each time*");
        Read(5, first, second).Should().Throw<VolatilityDataException>().WithMessage("Bar 2*by 1 min*5 min*");
        Read(1, first with { Close = 0 }).Should().Throw<VolatilityDataException>().WithMessage("Bar 1*no positive price*");
        Read(2, first).Should().Throw<VolatilityDataException>().WithMessage("Bars of 2 min cannot be sampled every 5 min*");
    }

    [Fact]
    public void TheFirstTickOutOfOrderIsNamed()
    {
        Tick[] ticks = [.. NewYorkDays(1)];
        (ticks[16], ticks[17], ticks[40], ticks[41]) = (ticks[17], ticks[16], ticks[41], ticks[40]);
        var days = IntradayDay.FromTicks(ticks, TradingHours.NewYork);

        days.Invoking(all => all.ToList()).Should().Throw<VolatilityDataException>().WithMessage("Tick 18 (2024-01-08T09:46*09:47*");
        days.Invoking(all => DailyMeasures.From(all)).Should().Throw<VolatilityDataException>().WithMessage("Tick 18 *");
    }

    [Fact]
    public async Task AnEndlessStreamIsReadOnlyAsFarAsNeeded()
    {
        int read = 0;
        var endless = NewYorkDays(int.MaxValue).Where(_ => ++read > 0);

        IntradayDay.FromTicks(endless, TradingHours.NewYork).Take(2).Select(day => day.Count).Should().Equal(391, 391);
        read.Should().Be(2 * 391 + 1);
        (await IntradayDay.FromTicksAsync(endless.ToAsyncEnumerable(), TradingHours.NewYork).FirstAsync()).Count.Should().Be(391);
    }
}
