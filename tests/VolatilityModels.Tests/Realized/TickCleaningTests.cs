using MathNet.Numerics.Statistics;
using VolatilityModels.Numerics;
using VolatilityModels.Realized;
using static VolatilityModels.Tests.Realized.SimulatedPrices;

namespace VolatilityModels.Tests.Realized;

public class TickCleaningTests
{
    private static readonly Tick[] Clean = [.. NewYorkDays(1).Select(tick => new Tick(tick.Time, tick.Price, 100, "N", "F I"))];

    [Fact]
    public void EachRuleRemovesAndCountsItsOwnTicks()
    {
        var time = NewYorkOpen.AddSeconds(6030);
        Tick[] faulty =
        [
            new(NewYorkOpen.AddTicks(-1), 100, 1, "N"), new(NewYorkOpen.AddDays(5).AddHours(8), 100, 1, "N"),
            new(time, 0, 1, "N"), new(time, double.NaN, 1, "N"), new(time, -1, 1, "N"),
            new(time, 100, 1, "N", correction: 8),
            new(time, 100, 1, "N", "4 I"), new(time, 100, 1, "N", "Z"),
            new(time, 100, 1, "P"), new(time, 100, 1e9, "D"),
            new(Clean[50].Time, Clean[50].Price + 1, 1, "N"), new(Clean[50].Time, Clean[50].Price - 3, 1, "N"),
            new(time, 110, 1, "N"), new(time.AddHours(2), 90, 1, "N"),
        ];

        var day = Day([.. Clean, .. faulty], new());
        var counts = day.Cleaning;

        (counts.OutsideHours, counts.BadPrice, counts.Corrected, counts.AbnormalCondition).Should().Be((2, 3, 1, 2));
        (counts.OtherExchange, counts.EqualTime, counts.Outlier, counts.Kept, counts.Read).Should().Be((2, 2, 2, 391, 405));
        day.Prices.Select(tick => (tick.Time, tick.Price, tick.Exchange))
            .Should().Equal(Clean.Select(tick => (tick.Time, tick.Price, tick.Exchange)));
        day.ToHtml().Should().Contain("other exchange");
    }

    [Fact]
    public void ExchangesCanBeListedOrAllKept()
    {
        Tick[] ticks = [.. Clean.Select((tick, i) => new Tick(tick.Time, tick.Price, exchange: i % 4 == 0 ? "P" : i % 4 == 1 ? "K" : "T"))];

        Day(ticks, new()).Exchange.Should().Be("T");
        Day(ticks, new() { Exchanges = ["P", "K"] }).Count.Should().Be(196);
        Day(ticks, new() { SingleExchange = false }).Count.Should().Be(391);
    }

    [Fact]
    public void WithoutCleaningNothingIsRemovedAndABadPriceIsAnError()
    {
        Day([.. Clean, new(Clean[9].Time, 500, 1, "P", "Z", 1)], TickCleaning.None).Count.Should().Be(392);
        FluentActions.Invoking(() => Day([.. Clean, new(Clean[9].Time, 0)], TickCleaning.None))
            .Should().Throw<VolatilityDataException>().WithMessage("Tick 11*no positive price*");
    }

    [Fact]
    public void ALastingJumpAndABounceOfOneTickAreNoOutliers()
    {
        double[] prices = [.. Enumerable.Range(0, 300).Select(i => i < 150 ? 100.0 : 105)];
        (prices[60], prices[0], prices[220]) = (100.01, 150, 105.5);

        OutlierFilter.Find(prices, 10).Should().Equal(0, 220);
    }

    [Fact]
    public void TheOutlierShortcutAgreesWithSortingEveryWindow()
    {
        var random = new RandomStream(1);
        foreach (double deviations in (double[])[0.5, 2, 4, 10])
        {
            double level = 100;
            double[] prices = [.. Enumerable.Range(0, 3000).Select(_ => (level += 0.01 * random.NextNormal()) + 0.002 / random.NextDouble())];
            (prices[700], prices[1500]) = (1e200, 1e-9);
            var expected = Enumerable.Range(0, prices.Length).Where(i =>
            {
                double[] others =
                    [.. Enumerable.Range(Math.Clamp(i - 25, 0, prices.Length - 51), 51).Where(j => j != i).Select(j => prices[j])];
                double median = others.Median();
                return Math.Abs(prices[i] - median) > deviations * others.Average(price => Math.Abs(price - median));
            });

            OutlierFilter.Find(prices, deviations).Should().Equal(expected).And.Contain([700, 1500]);
        }
    }

    private static IntradayDay Day(Tick[] ticks, TickCleaning cleaning) =>
        IntradayDay.FromTicks(ticks.OrderBy(tick => tick.Time), TradingHours.NewYork, cleaning).Single();
}
