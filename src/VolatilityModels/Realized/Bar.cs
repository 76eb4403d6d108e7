namespace VolatilityModels.Realized;

/// <summary>The prices of one interval of time.</summary>
/// <param name="Time">The start or the end of the interval, as the source stamps it; see <see cref="BarStamp"/>.</param>
/// <param name="Open">The first price; NaN if the source has only closes.</param>
/// <param name="High">The highest price; NaN if unknown.</param>
/// <param name="Low">The lowest price; NaN if unknown.</param>
/// <param name="Close">The last price.</param>
/// <param name="Volume">The quantity traded; 0 if unknown.</param>
public readonly record struct Bar(DateTimeOffset Time, double Open, double High, double Low, double Close, double Volume = 0)
{
    /// <summary>A bar of which only the close is known.</summary>
    public Bar(DateTimeOffset time, double close)
        : this(time, double.NaN, double.NaN, double.NaN, close)
    {
    }

    /// <summary>The stamp and the prices, the same in every culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Time:yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz} open {Open} high {High} low {Low} close {Close}");
}

/// <summary>Which end of its interval a <see cref="Bar"/> is stamped with.</summary>
public enum BarStamp
{
    /// <summary>The one-minute bar stamped 9:30 covers 9:30 to 9:31.</summary>
    Start,

    /// <summary>The one-minute bar stamped 9:31 covers 9:30 to 9:31.</summary>
    End,
}
