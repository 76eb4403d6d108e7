using VolatilityModels.Realized;
using static System.FormattableString;
using Quote = VolatilityModels.Intraday.IntradaySeries.Quote;

namespace VolatilityModels.Intraday;

/// <summary>Reads one series forward in time, and samples it on the grid of one segment after another.</summary>
internal sealed class GridSampler(IntradaySeries series, string name, TradingHours hours, long interval, long maxAge) : IDisposable
{
    private readonly IEnumerator<Quote> _source = series.Quotes.GetEnumerator();
    private long _previousClose = long.MinValue;
    private Quote? _latest;
    private long _inside;

    /// <summary>The first quote not yet passed; null at the end.</summary>
    public Quote? Next { get; private set; }

    public long Rows { get; private set; }

    public long OutsideHours => Rows - _inside;

    /// <summary>Whether the last segment sampled had a quote of its own.</summary>
    public bool WasQuoted { get; private set; }

    public void Dispose() => _source.Dispose();

    public void Advance()
    {
        var before = Next;
        Next = _source.MoveNext() ? _source.Current : null;
        Rows += Next is null ? 0 : 1;
        if (Next?.Start < before?.End)
        {
            throw Error(Next.Value, series.BarLength == TimeSpan.Zero || Next.Value.Start <= before.Value.Start
                ? "is out of order. Sort the data oldest first, with no bar twice."
                : Invariant($"begins before the bar above it has ended. Check the bars' length, given as {series.BarLength}."));
        }
    }

    /// <summary>The latest quote at the open and at each whole interval after it; NaN where there is none that is recent enough.</summary>
    public double[] Sample(DateOnly day, TradingSegment segment)
    {
        long open = segment.Open.UtcTicks, close = segment.Close.UtcTicks, insideBefore = _inside;
        while (Next?.Start < open)
        {
            Advance();
        }

        // A quote outlives its segment only where trading goes straight on.
        _latest = _previousClose == open ? _latest : null;
        _previousClose = close;
        double[] values = new double[(close - open) / interval + 1];
        var first = Next;
        for (int j = 0; j < values.Length; j++)
        {
            long time = open + j * interval;
            ReadUntil(time);
            values[j] = _latest is { } quote && time - quote.End <= maxAge ? quote.Close : double.NaN;

            // The first quote stands in for the open, unless it is also the next point's, which would invent a change of zero.
            if (j == 1 && double.IsNaN(values[0]) && first is { } opening && _latest?.End > opening.Start
                && opening.Start - open <= (series.BarLength == TimeSpan.Zero ? maxAge : 0))
            {
                values[0] = opening.Open;
            }
        }

        ReadUntil(close);

        // Round the clock, a quote at the very close opens the next day, and does not make this one a day with data.
        WasQuoted = _inside > insideBefore && (first?.Start < close || hours.Locate(segment.Close)?.Day == day);
        return values;
    }

    private void ReadUntil(long time)
    {
        while (Next is { } quote && quote.End <= time)
        {
            bool badClose = !(quote.Close > 0 && double.IsFinite(quote.Close));
            if (badClose || quote.Open <= 0 || double.IsInfinity(quote.Open))
            {
                throw Error(quote, Invariant($"is {(badClose ? quote.Close : quote.Open)}, and log changes need a positive value. Remove that row."));
            }

            _latest = quote;
            _inside++;
            Advance();
        }
    }

    private VolatilityDataException Error(Quote quote, string fault)
    {
        var time = TimeZoneInfo.ConvertTime(new DateTimeOffset(quote.Start, TimeSpan.Zero), hours.TimeZone);
        return new(Invariant($"The {name} from {time:yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz} (row {Rows}) {fault}"));
    }
}
