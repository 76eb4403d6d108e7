using System.Buffers;
using System.Runtime.CompilerServices;
using static System.FormattableString;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Realized;

/// <summary>Cleans ticks: each by itself as it comes, and against the others when its day ends.</summary>
internal sealed class TickDayBuilder(TradingHours hours, TickCleaning rules) : DayBuilder<Tick>(hours, TimeSpan.Zero)
{
    private const string OffExchange = "D";

    private readonly SearchValues<char>? _conditions = rules.SaleConditions is { } letters ? SearchValues.Create(letters + " ") : null;
    private readonly HashSet<string?>? _exchanges = rules.Exchanges is { } listed ? [.. listed] : null;
    private readonly bool _choosesExchange = rules is { SingleExchange: true, Exchanges: null };
    private readonly bool _readsCodes = rules is not { RemoveCorrected: false, SaleConditions: null, Exchanges: null, SingleExchange: false };
    private readonly Dictionary<string, Venue> _venues = [];
    private readonly List<int> _venueOfTick = [];
    private Venue? _lastVenue;
    private long _read, _lastTime;

    [MethodImpl(Kernel)]
    public override void Add(ReadOnlySpan<Tick> items)
    {
        long last = _lastTime;
        for (int i = 0; i < items.Length; i++)
        {
            ref readonly var tick = ref items[i];
            long time = tick.UtcTicks;
            if (time < last)
            {
                throw OutOfOrder(tick, _read + i + 1, last);
            }

            last = time;
            if (!IsWithinHours(time))
            {
                continue;
            }

            if (!(tick.Price > 0 && tick.Price < double.PositiveInfinity))
            {
                RemoveBadPrice(tick, _read + i + 1);
            }
            else if (!_readsCodes || PassesCodes(tick))
            {
                Append(time, tick.Price);
            }
        }

        (_lastTime, _read) = (last, _read + items.Length);
    }

    protected override string? Clean(IReadOnlyList<TradingSegment> segments)
    {
        string? exchange = _choosesExchange ? KeepBusiestExchange() : null;
        if (rules.MergeEqualTimes)
        {
            MergeEqualTimes();
        }

        if (rules.OutlierDeviations is { } deviations)
        {
            RemoveOutliers(segments, deviations);
        }

        Count(Fate.Kept, End - First);
        return exchange;
    }

    private static VolatilityDataException OutOfOrder(in Tick tick, long number, long last) => new(
        Invariant($"Tick {number} ({tick}) is earlier than the one before it, at ")
        + Invariant($"{new DateTimeOffset(last, TimeSpan.Zero).ToOffset(tick.Time.Offset):yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz}. ")
        + "Sort the ticks oldest first, and pass one instrument at a time.");

    private void RemoveBadPrice(in Tick tick, long number) => Count(rules.RemoveBadPrices
        ? Fate.BadPrice
        : throw new VolatilityDataException(Invariant($"Tick {number} ({tick}) has no positive price. Remove it, or set RemoveBadPrices.")));

    private bool PassesCodes(in Tick tick)
    {
        var fate = rules.RemoveCorrected && tick.Correction != 0 ? Fate.Corrected
            : _conditions is not null && tick.Condition is { } condition && condition.ContainsAnyExcept(_conditions) ? Fate.AbnormalCondition
            : _exchanges?.Contains(tick.Exchange) == false ? Fate.OtherExchange
            : Fate.Kept;
        if (fate != Fate.Kept)
        {
            Count(fate);
            return false;
        }

        if (_choosesExchange)
        {
            string name = tick.Exchange ?? "";
            if (_lastVenue?.Name != name && !_venues.TryGetValue(name, out _lastVenue))
            {
                _venues[name] = _lastVenue = new(name, _venues.Count);
            }

            _lastVenue.Volume += tick.Size > 0 ? tick.Size : 0;
            _lastVenue.Trades++;
            _venueOfTick.Add(_lastVenue.Number);
        }

        return true;
    }

    private string? KeepBusiestExchange()
    {
        var busiest = _venues.Values.MaxBy(venue => (venue.Name != OffExchange, venue.Volume, venue.Trades, -venue.Number));
        if (_venues.Count > 1)
        {
            int kept = First;
            for (int i = First; i < End; i++)
            {
                (Times[kept], Prices[kept]) = (Times[i], Prices[i]);
                kept += _venueOfTick[i - First] == busiest!.Number ? 1 : 0;
            }

            Shorten(kept, Fate.OtherExchange);
        }

        _venues.Clear();
        _venueOfTick.Clear();
        _lastVenue = null;
        return busiest is { Name: not "" } ? busiest.Name : null;
    }

    private void MergeEqualTimes()
    {
        var times = Times[..End];
        var prices = Prices;
        int kept = First;
        for (int start = First, end; start < times.Length; start = end, kept++)
        {
            end = start + 1;
            while (end < times.Length && times[end] == times[start])
            {
                end++;
            }

            (times[kept], prices[kept]) = (times[start], end == start + 1 ? prices[start] : OutlierFilter.Median(prices[start..end]));
        }

        Shorten(kept, Fate.EqualTime);
    }

    private void RemoveOutliers(IReadOnlyList<TradingSegment> segments, double deviations)
    {
        List<int> outliers = [];
        int start = First;
        foreach (var segment in segments)
        {
            int end = EndAt(segment.Close);
            outliers.AddRange(OutlierFilter.Find(Prices[start..end], deviations).Select(position => start + position));
            start = end;
        }

        for (int i = 0; i < outliers.Count; i++)
        {
            var following = (outliers[i] + 1)..(i + 1 < outliers.Count ? outliers[i + 1] : End);
            Times[following].CopyTo(Times[(outliers[i] - i)..]);
            Prices[following].CopyTo(Prices[(outliers[i] - i)..]);
        }

        Shorten(End - outliers.Count, Fate.Outlier);
    }

    private void Shorten(int end, Fate fate)
    {
        Count(fate, End - end);
        End = end;
    }

    private sealed class Venue(string name, int number)
    {
        public string Name { get; } = name;

        public int Number { get; } = number;

        public double Volume { get; set; }

        public int Trades { get; set; }
    }
}
