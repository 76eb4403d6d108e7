using static System.FormattableString;

namespace VolatilityModels.Intraday;

/// <summary>A point of an intraday grid.</summary>
/// <param name="Time">The instant, with the exchange's offset from UTC.</param>
/// <param name="Day">The trading day.</param>
/// <param name="Segment">The segment of that day's hours, from 0; in Tokyo the afternoon is 1.</param>
public readonly record struct IntradayTime(DateTimeOffset Time, DateOnly Day, int Segment)
{
    /// <summary>What the exchange's clock shows.</summary>
    public TimeOnly TimeOfDay => TimeOnly.FromDateTime(Time.DateTime);

    /// <summary>The clock time from the midnight that begins the trading day's date, which orders hours that cross midnight.</summary>
    internal TimeSpan SinceMidnight => Time.DateTime - Day.ToDateTime(TimeOnly.MinValue);

    /// <summary>The instant, the same in every culture.</summary>
    public override string ToString() => Format(Time);

    internal static string Format(DateTimeOffset time) => Invariant($"{time:yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz}");

    internal static string Format(TimeOnly time) =>
        time.Ticks % TimeSpan.TicksPerMinute == 0 ? Invariant($"{time:HH:mm}") : Invariant($"{time:HH:mm:ss.FFFFFFF}");
}
