namespace VolatilityModels.Realized;

// The presets are built on request, so that a machine without time zone data fails only when it needs one.
public sealed partial class TradingHours
{
    /// <summary>The New York Stock Exchange and Nasdaq: 9:30 to 16:00.</summary>
    /// <remarks>
    /// The customary 13:00 closes are known: the day after Thanksgiving from 1993, 24 December from 1996, and 3 July from 1995
    /// (on a Wednesday, from 2013). Add others with <see cref="WithEarlyClose"/>.
    /// </remarks>
    public static TradingHours NewYork => new(
        TimeZoneInfo.FindSystemTimeZoneById("America/New_York"),
        [(DateOnly.MinValue, DailySchedule.From([(new(9, 30), new(16, 0))]))],
        [],
        hasNewYorkHalfDays: true);

    /// <summary>The Tokyo Stock Exchange: 9:00 to 11:30 and 12:30 to 15:30.</summary>
    /// <remarks>The morning ended at 11:00 before 2011-11-21, and the afternoon at 15:00 before 2024-11-05.</remarks>
    public static TradingHours Tokyo =>
        new TradingHours(TimeZoneInfo.FindSystemTimeZoneById("Asia/Tokyo"), (new(9, 0), new(11, 0)), (new(12, 30), new(15, 0)))
            .ChangedOn(new(2011, 11, 21), (new(9, 0), new(11, 30)), (new(12, 30), new(15, 0)))
            .ChangedOn(new(2024, 11, 5), (new(9, 0), new(11, 30)), (new(12, 30), new(15, 30)));

    /// <summary>A market that never closes, in days from midnight to midnight UTC.</summary>
    public static TradingHours RoundTheClock => new(TimeZoneInfo.Utc, (TimeOnly.MinValue, TimeOnly.MinValue));

    private static bool IsNewYorkHalfDay(DateOnly day) => (day.Month, day.Day, day.DayOfWeek) switch
    {
        (11, >= 23 and <= 29, DayOfWeek.Friday) => day.Year >= 1993,
        (12, 24, >= DayOfWeek.Monday and <= DayOfWeek.Thursday) => day.Year >= 1996,
        (7, 3, DayOfWeek.Monday or DayOfWeek.Tuesday or DayOfWeek.Thursday) => day.Year >= 1995,
        (7, 3, DayOfWeek.Wednesday) => day.Year >= 2013,
        _ => false,
    };
}
