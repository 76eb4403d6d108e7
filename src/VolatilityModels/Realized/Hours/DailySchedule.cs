using static System.FormattableString;

namespace VolatilityModels.Realized;

/// <summary>One day's segments on the local clock, counted from the midnight that begins the trading day's date.</summary>
/// <remarks>Times on the evening before are negative.</remarks>
internal sealed class DailySchedule
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private DailySchedule((TimeSpan Open, TimeSpan Close)[] segments) => Segments = segments;

    public IReadOnlyList<(TimeSpan Open, TimeSpan Close)> Segments { get; }

    public static DailySchedule From(ReadOnlySpan<(TimeOnly Open, TimeOnly Close)> segments)
    {
        var spans = new (TimeSpan Open, TimeSpan Close)[segments.Length];
        for (int i = 0; i < spans.Length; i++)
        {
            // Subtracting clock times gives the wait from one to the next, across midnight if need be.
            var (open, close) = segments[i];
            var start = i == 0 ? open.ToTimeSpan() : spans[i - 1].Close + (open - segments[i - 1].Close);
            spans[i] = (start, start + (open == close ? Day : close - open));
            if (i > 0 && (start == spans[i - 1].Close || spans[i].Close - spans[0].Open > Day))
            {
                throw new ArgumentException(
                    Invariant($"The segment {open:HH:mm}-{close:HH:mm} touches or overlaps another. ")
                    + "List the segments in order, with a break between them, within 24 hours.",
                    nameof(segments));
            }
        }

        var shift = spans.Length > 0 && spans[^1].Close > Day ? Day : TimeSpan.Zero;
        return new(Array.ConvertAll(spans, span => (span.Open - shift, span.Close - shift)));
    }

    /// <summary>The schedule cut off at a clock time, or null if trading has not begun or is over by then.</summary>
    public DailySchedule? Until(TimeOnly close)
    {
        if (Segments.Count == 0)
        {
            return null;
        }

        var first = Segments[0].Open;
        var end = first + (close - Clock(first));
        return end == first || end > Segments[^1].Close
            ? null
            : new([.. Segments.Where(span => span.Open < end).Select(span => (span.Open, span.Close < end ? span.Close : end))]);
    }

    public override string ToString() => Segments.Count == 0
        ? "closed"
        : string.Join(", ", Segments.Select(span => Invariant($"{Clock(span.Open):HH:mm}-{Clock(span.Close):HH:mm}")));

    private static TimeOnly Clock(TimeSpan sinceMidnight) => TimeOnly.MinValue.Add(sinceMidnight);
}
