using System.Runtime.InteropServices;
using VolatilityModels.Numerics;
using VolatilityModels.Realized;

namespace VolatilityModels.Benchmarks;

/// <summary>Five million ticks in memory to five-minute RV, against R's highfrequency on the same ticks.</summary>
internal sealed class TickSamplingComparison : IComparison
{
    private const int TicksPerDay = 25_000;
    private const int Days = 200;

    // The peer is given the exchange's clock as UTC, which spares it every conversion.
    private static readonly TradingHours Hours = new(TimeZoneInfo.Utc, (new(9, 30), new(16, 0)));
    private static readonly MeasureOptions Plain = new() { NoiseRobust = false };

    public string Name => "ticks";

    public void Run()
    {
        Console.WriteLine($"Live memory when streaming: {LiveMegabytes(20):F2} MB after 20 days, {LiveMegabytes(1000):F2} MB after 1,000");
        Tick[] ticks = [.. Simulate(Days)];
        DailyMeasures Sample(IEnumerable<Tick> source) => DailyMeasures.From(IntradayDay.FromTicks(source, Hours, TickCleaning.None), Plain);

        var (seconds, total) = TimePeer(ticks);
        Console.WriteLine($"Sum of the daily RV: {Sample(ticks)["rv"].Values.Sum():G10}, highfrequency {total:G10}");
        Timing.Print("5,000,000 ticks to five-minute RV, from an array", Timing.Median(() => Sample(ticks)), "highfrequency", seconds);
        Timing.Print("the same, one tick at a time", Timing.Median(() => Sample(ticks.AsReadOnly())), "highfrequency", seconds);
        double everything = Timing.Median(() => DailyMeasures.From(IntradayDay.FromTicks(ticks, Hours)));
        Console.WriteLine($"With all cleaning rules and every measure: {everything * 1e3:F0} ms");
    }

    private static IEnumerable<Tick> Simulate(int days)
    {
        var random = new RandomStream(1);
        double price = 100;
        for (int day = 0; day < days; day++)
        {
            var open = new DateTimeOffset(2020, 1, 1, 9, 30, 0, TimeSpan.Zero).AddDays(day);
            for (int i = 0; i < TicksPerDay; i++)
            {
                price *= Math.Exp(0.01 / Math.Sqrt(TicksPerDay) * random.NextNormal());
                yield return new(open.AddMilliseconds(i * 936L + random.Next(936)), price);
            }
        }
    }

    private static double LiveMegabytes(int days)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true), atEnd = 0;
        var ticks = Simulate(days).Where((_, i) => i < days * TicksPerDay - 1 || (atEnd = GC.GetTotalMemory(forceFullCollection: true)) > 0);
        DailyMeasures.From(IntradayDay.FromTicks(ticks, Hours, TickCleaning.None), Plain);
        return (atEnd - before) / 1e6;
    }

    private static (double Seconds, double Total) TimePeer(Tick[] ticks)
    {
        string file = Path.GetTempFileName();
        try
        {
            double[] columns = [.. ticks.Select(tick => tick.Time.ToUnixTimeMilliseconds() / 1e3), .. ticks.Select(tick => tick.Price)];
            File.WriteAllBytes(file, MemoryMarshal.AsBytes<double>(columns));
            var result = Peer.R("highfrequency_rv.R", file);
            return (result.GetProperty("seconds").GetDouble(), result.GetProperty("total").GetDouble());
        }
        finally
        {
            File.Delete(file);
        }
    }
}
