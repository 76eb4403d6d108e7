using static System.FormattableString;

namespace VolatilityModels.Realized;

/// <summary>One unbroken stretch of trading, both ends included. The instants carry the exchange's offset from UTC.</summary>
/// <param name="Open">The first instant.</param>
/// <param name="Close">The last instant.</param>
public readonly record struct TradingSegment(DateTimeOffset Open, DateTimeOffset Close)
{
    /// <summary>The two instants, the same in every culture.</summary>
    public override string ToString() => Invariant($"{Open:yyyy-MM-ddTHH:mm:sszzz} to {Close:yyyy-MM-ddTHH:mm:sszzz}");
}

/// <summary>Where an instant lies in the <see cref="TradingHours"/>.</summary>
/// <param name="Day">The trading day.</param>
/// <param name="Segment">The position in that day's <see cref="TradingHours.Segments"/>, from 0.</param>
/// <param name="TimeOfDay">What the exchange's clock shows.</param>
public readonly record struct TradingTime(DateOnly Day, int Segment, TimeOnly TimeOfDay)
{
    /// <summary>The day, the time and the segment, the same in every culture.</summary>
    public override string ToString() => Invariant($"{Day:O} {TimeOfDay:HH:mm:ss.FFFFFFF}, segment {Segment}");
}
