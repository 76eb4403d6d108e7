using VolatilityModels.IO;
using VolatilityModels.Models;
using VolatilityModels.Realized;

namespace VolatilityModels.Tests.Realized;

public class FilesToForecastsTests
{
    [DataFact]
    public void RawTradesGiveTheRealizedVarianceOfTheCleanOnes()
    {
        var raw = DailyMeasures.From(Trades("trades_raw.csv"));
        var clean = DailyMeasures.From(Trades("trades_clean.csv", TickCleaning.None));

        raw["rv"].Values.ShouldBeRelativelyClose(clean["rv"].Values, 0.02);
        raw["rk"].Values.ShouldBeRelativelyClose(clean["rk"].Values, 0.02);
        raw.Days.Select(day => (day.Returns, day.Exchange)).Should().Equal((78, "N"), (78, "N"));
        raw.Cleaning.Read.Should().Be(77_263);
    }

    [DataFact]
    public void SamplingGivesTheReturnsOfHighfrequency()
    {
        var day = Trades("trades_clean.csv", TickCleaning.None).First();
        (string, Sampling)[] samplings =
        [
            ("tick", Sampling.EveryTicks()),
            ("min1", Sampling.Every(TimeSpan.FromMinutes(1))),
            ("min5", Sampling.Every(TimeSpan.FromMinutes(5))),
        ];

        foreach (var (name, sampling) in samplings)
        {
            day.Returns(sampling).Should().Equal(HighfrequencyReferenceTests.Returns(name), (a, b) => Math.Abs(a - b) < 1e-14, name);
        }
    }

    [DataFact]
    public void MinuteBarsWithExtendedHoursAndAClockChangeGoOnToAHarCjForecast()
    {
        const string File = "spy_1min.csv";
        var bars = BarFile.Read(SharedData.PathOf(File));
        var days = IntradayDay.FromBars(bars, TradingHours.NewYork, TimeSpan.FromMinutes(1), BarStamp.Start);

        var daily = DailyMeasures.From(days);
        var fit = new Har { Variant = HarVariant.ContinuousAndJump }.Fit(daily.ToMarketData(ReturnUnit.Percent));
        var forecast = fit.Forecast(5);

        // The file's stamps are on New York's clock, so its text alone locates each 9:30 bar, and 389 more follow without a gap.
        double[] opens = SharedData.Column(File, "open"), closes = SharedData.Column(File, "close");
        var expected = SharedData.Text(File, "datetime").Index().Where(row => row.Item[11..16] == "09:30").Select(row =>
            Enumerable.Range(0, 78).Select(i => row.Index + 5 * i)
                .Sum(bar => Math.Pow(Math.Log(closes[bar + 4] / (bar == row.Index ? opens[bar] : closes[bar - 1])), 2)));
        daily["rv"].Values.ShouldBeRelativelyClose(expected, 1e-12);
        (daily.Days.Count, daily.ThinDays.Count, daily.Cleaning.Kept).Should().Be((63, 0, 63 * 390));
        VolatilitySignature.From(days).Intervals[0].Should().Be(TimeSpan.FromMinutes(1));
        forecast.Origin.Should().Be(new DateOnly(2024, 5, 17));
        fit.Warnings.Concat(forecast.Warnings).Should().BeEmpty();
        fit.Forecast(22).Warnings.Should().ContainSingle("19 rows cannot pin down seven coefficients a month ahead");
        forecast.Measures[0].Should().BeInRange(1e4 * daily["rv"].Values.Min(), 1e4 * daily["rv"].Values.Max());
    }

    private static IEnumerable<IntradayDay> Trades(string file, TickCleaning? cleaning = null) =>
        IntradayDay.FromTicks(TickFile.Read(SharedData.PathOf(file)), TradingHours.NewYork, cleaning);
}
