using System.Globalization;
using VolatilityModels.Intraday;
using VolatilityModels.Numerics;
using VolatilityModels.Realized;

namespace VolatilityModels.Tests.Intraday;

internal static class IntradayData
{
    public static TimeSpan Minutes(double count) => TimeSpan.FromMinutes(count);

    public static IntradaySeries SharedBars(string symbol, bool withOpens = true)
    {
        const string File = "spx_vix_5min.csv";
        double[] opens = SharedData.Column(File, $"{symbol}_open"), closes = SharedData.Column(File, $"{symbol}_close");
        Bar[] bars = [.. SharedData.Text(File, "datetime").Select((time, i) =>
            new Bar(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture), closes[i]) with { Open = withOpens ? opens[i] : double.NaN })];
        return IntradaySeries.FromBars(bars, Minutes(5), BarStamp.Start);
    }

    /// <summary>
    /// Tokyo in 2016, quoted each minute from 9:01. The price stops for lunch and at 15:00, and the index runs on to 15:15. In each
    /// minute the index moves by the return times a slope of −3 before lunch and −2 after.
    /// </summary>
    public static (IntradaySeries Prices, IntradaySeries Index) Tokyo(int days)
    {
        var random = new RandomStream(1);
        List<Tick> prices = [], index = [];
        (double price, double level) = (17_000, 25);
        for (int day = 0; day < days; day++)
        {
            var open = new DateTimeOffset(2016, 1, 4, 9, 0, 0, TimeSpan.FromHours(9)).AddDays(day).ToUniversalTime();
            for (int minute = 1; minute <= 375; minute++)
            {
                double change = (minute == 1 ? 0.01 : 0.0006) * random.NextNormal();
                price *= Math.Exp(change);
                level *= Math.Exp((minute <= 150 ? -3 : -2) * change + 0.0005 * random.NextNormal());
                index.Add(new(open.AddMinutes(minute), level));
                if (minute is <= 150 or (> 210 and <= 360))
                {
                    prices.Add(new(open.AddMinutes(minute), price));
                }
            }
        }

        return (IntradaySeries.FromTicks(prices), IntradaySeries.FromTicks(index));
    }
}
