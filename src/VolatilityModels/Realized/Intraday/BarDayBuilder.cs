using static System.FormattableString;

namespace VolatilityModels.Realized;

/// <summary>Turns bars into prices: each close at the end of its bar, and the open of each segment's first bar at its start.</summary>
internal sealed class BarDayBuilder(TradingHours hours, TimeSpan length, BarStamp stamp) : DayBuilder<Bar>(hours, length)
{
    private readonly TimeSpan _length = length;
    private long _read, _lastEnd = long.MinValue, _startedSegment = long.MinValue;

    public override void Add(ReadOnlySpan<Bar> items)
    {
        foreach (ref readonly var bar in items)
        {
            _read++;
            long end = bar.Time.UtcTicks + (stamp == BarStamp.Start ? _length.Ticks : 0), start = end - _length.Ticks;
            if (start < _lastEnd)
            {
                throw Refuse(bar, end <= _lastEnd
                    ? "is not later than the one before it. Sort the bars oldest first, and keep one for each time"
                    : $"follows the one before it by {Sampling.Label(new(end - _lastEnd))}, but bars are to last {Sampling.Label(_length)}. "
                        + "Pass their real length");
            }

            // Without opens, the bar that ends as trading starts has the best opening price there is.
            _lastEnd = end;
            bool hasOpen = !double.IsNaN(bar.Open);
            if (!IsWithinHours(end, openIsOutside: hasOpen))
            {
                continue;
            }

            if (hasOpen && _startedSegment != SegmentOpen && start >= SegmentOpen && !ContinuesLastDay)
            {
                Append(start, Checked(bar.Open, bar));
            }

            _startedSegment = SegmentOpen;
            Append(end, Checked(bar.Close, bar));
            Count(Fate.Kept);
        }
    }

    protected override string? Clean(IReadOnlyList<TradingSegment> segments) => null;

    private double Checked(double price, in Bar bar) =>
        price > 0 && double.IsFinite(price) ? price : throw Refuse(bar, "has no positive price. Remove it or supply its prices");

    private VolatilityDataException Refuse(in Bar bar, string fault) => new(Invariant($"Bar {_read} ({bar}) {fault}."));
}
