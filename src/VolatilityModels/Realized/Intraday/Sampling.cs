using static System.FormattableString;

namespace VolatilityModels.Realized;

/// <summary>Which of a day's prices become returns: those on a grid of clock times, or every so many ticks.</summary>
public sealed record Sampling
{
    private Sampling(TimeSpan? interval, int? ticks) => (Interval, Ticks) = (interval, ticks);

    /// <summary>The spacing of the grid; null in tick time.</summary>
    public TimeSpan? Interval { get; }

    /// <summary>The ticks in each return; null in clock time.</summary>
    public int? Ticks { get; }

    /// <summary>Whether the move over each break within a day, such as lunch, counts as a return. The night never does.</summary>
    public bool IncludeBreaks { get; init; }

    /// <summary>The last price at or before each point of a grid that starts at the open of each segment.</summary>
    /// <param name="interval">From a millisecond to a day.</param>
    public static Sampling Every(TimeSpan interval) => interval >= TimeSpan.FromMilliseconds(1) && interval <= TimeSpan.FromDays(1)
        ? new(interval, null)
        : throw new ArgumentOutOfRangeException(
            nameof(interval), Invariant($"The interval is {interval}; it must be from a millisecond to a day."));

    /// <summary>Tick time: each segment's first price, every <paramref name="ticks"/>-th after it, and its last.</summary>
    public static Sampling EveryTicks(int ticks = 1) => new(null, Limits.InRange(ticks, 1, int.MaxValue));

    /// <summary>The rule in words, as in "every 5 min".</summary>
    public override string ToString() =>
        (Interval is { } interval ? $"every {Label(interval)}" : Ticks == 1 ? "every tick" : Invariant($"every {Ticks} ticks"))
        + (IncludeBreaks ? ", breaks included" : "");

    internal static string Label(TimeSpan length) =>
        length.Ticks % TimeSpan.TicksPerMinute == 0 ? Invariant($"{length.TotalMinutes} min") : Invariant($"{length.TotalSeconds} s");
}
