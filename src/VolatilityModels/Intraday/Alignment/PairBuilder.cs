using static System.FormattableString;

namespace VolatilityModels.Intraday;

/// <summary>Gathers sampled days into an <see cref="IntradayPair"/>, noting all that it leaves out.</summary>
internal sealed class PairBuilder(IntradayAlignment alignment)
{
    private readonly List<GridPoint> _quotes = [];
    private readonly List<(GridPoint From, GridPoint To)> _changes = [];
    private readonly List<Omission> _omissions = [];
    private readonly List<DateOnly> _emptyDays = [];

    public int Points => _quotes.Count + _omissions.Count;

    public void AddDay(List<GridPoint> grid, List<DateTimeOffset> closesOffGrid)
    {
        _omissions.AddRange(closesOffGrid.Select(close => new Omission(close, OmissionReason.CloseOffGrid)));
        int first = grid.FindIndex(point => point.Lack is null), last = grid.FindLastIndex(point => point.Lack is null);
        int changesBefore = _changes.Count, previous = -1;
        for (int j = 0; j < grid.Count; j++)
        {
            var point = grid[j];
            var reason = j == first && alignment.SkipFirstQuote ? OmissionReason.FirstOfDay
                : j == last && alignment.SkipLastQuote ? OmissionReason.LastOfDay
                : point.Lack;
            if (reason is not null)
            {
                _omissions.Add(new(point.At.Time, reason.Value));
                continue;
            }

            if (previous >= 0 && grid[previous].At.Segment == point.At.Segment && (previous == j - 1 || alignment.BridgeGaps))
            {
                _changes.Add((grid[previous], point));
            }

            // Round the clock, one instant closes a day and opens the next.
            if (_quotes.Count == 0 || _quotes[^1].At.Time != point.At.Time)
            {
                _quotes.Add(point);
            }

            previous = j;
        }

        if (_changes.Count == changesBefore)
        {
            _emptyDays.Add(grid[0].At.Day);
        }
    }

    public IntradayPair Build(GridSampler prices, GridSampler index)
    {
        if (_changes.Count == 0)
        {
            throw new VolatilityDataException(
                Invariant($"The two series share no interval of {alignment.Interval}: {prices.Rows - prices.OutsideHours} of {prices.Rows} prices ")
                + Invariant($"and {index.Rows - index.OutsideHours} of {index.Rows} index quotes lie within the hours. ")
                + "Check the dates, the offsets from UTC and the hours, or use a longer interval.");
        }

        int bridged = _changes.Count(change => change.To.At.Time - change.From.At.Time > alignment.Interval);
        return new(
            alignment.Interval,
            [.. _quotes.Select(quote => quote.At)],
            Series.Wrap(_quotes.Select(quote => quote.Price).ToArray()),
            Series.Wrap(_quotes.Select(quote => quote.Index).ToArray()),
            [.. _changes.Select(change => change.To.At)],
            Series.Wrap(_changes.Select(change => 100 * Math.Log(change.To.Price / change.From.Price)).ToArray()),
            Series.Wrap(_changes.Select(change => 100 * Math.Log(change.To.Index / change.From.Index)).ToArray()),
            [.. Enumerable.Range(1, _changes.Count - 1).Where(row => _changes[row].From.At.Time != _changes[row - 1].To.At.Time)],
            new(prices.OutsideHours, index.OutsideHours, [.. _omissions.OrderBy(omission => omission.Time)], _emptyDays, bridged));
    }

    /// <summary>Both series at one point; NaN for one that has no quote.</summary>
    internal readonly record struct GridPoint(IntradayTime At, double Price, double Index)
    {
        public OmissionReason? Lack => (Price, Index) switch
        {
            (double.NaN, double.NaN) => OmissionReason.NoQuotes,
            (double.NaN, _) => OmissionReason.NoPrice,
            (_, double.NaN) => OmissionReason.NoIndex,
            _ => null,
        };
    }
}
