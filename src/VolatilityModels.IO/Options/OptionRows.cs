using VolatilityModels.Pricing;
using static System.FormattableString;

namespace VolatilityModels.IO;

/// <summary>Gathers the rows of one date and expiry.</summary>
internal sealed class OptionRows(TableReader table, OptionColumns columns)
{
    private readonly Dictionary<(double Strike, OptionType Type), (double Bid, double Ask, long Line)> _quotes = [];
    private double? _days;
    private double? _rate;
    private double? _futures;

    public static List<ExpiryQuotes> Read(TableReader table)
    {
        var columns = new OptionColumns(table);
        Dictionary<(DateOnly? Date, DateOnly? Expiry, double Days), OptionRows> groups = [];
        while (table.MoveNext())
        {
            if (Array.TrueForAll(table.Copy().Cells, cell => NumberText.IsMissing(cell)))
            {
                table.Log.Skip(table.Line, "empty");
                continue;
            }

            DateOnly? expiry = columns.Expiry is not { } dates ? null : dates.TryRead(table[dates.Column], out var stamp) ? stamp.Date
                : throw table.Log.Error(table.Line,
                    $"The expiry {ReadLog.Quote(table[dates.Column])} is not a date. Correct it, or set ReadOptions.DateFormat.");
            DateOnly? date = table.Dates is null ? null : table.Stamp.Date;
            var key = (date, expiry, expiry is null ? table.Number(columns.Days, otherwise: 0) : 0);
            if (!groups.TryGetValue(key, out var group))
            {
                groups[key] = group = new(table, columns);
            }

            group.Add();
        }

        return [.. groups.Select(group => group.Value.Finish(group.Key.Date, group.Key.Expiry))];
    }

    private void Add()
    {
        double strike = table.Number(columns.Strike) / columns.StrikeScale;
        if (!(strike > 0))
        {
            throw table.Log.Error(table.Line,
                $"The strike {ReadLog.Quote(table[columns.Strike.Index])} is not a positive number. Correct or remove the row.");
        }

        _days = Shared(columns.Days, _days, -100_000, 100_000);
        _rate = Shared(columns.Rate, _rate, -columns.RateScale, columns.RateScale);
        _futures = Shared(columns.Futures, _futures, 0, double.PositiveInfinity);
        var type = columns.Type < 0 ? (OptionType?)null : OptionColumns.ParseType(table[columns.Type].ToString())
            ?? throw table.Log.Error(
                table.Line, $"{ReadLog.Quote(table[columns.Type])} is neither a call nor a put. Correct or remove the row.");
        Add(strike, OptionType.Call, type == OptionType.Put ? null : columns.Calls);
        Add(strike, OptionType.Put, type == OptionType.Call ? null : columns.Puts);
    }

    private void Add(double strike, OptionType type, QuoteColumns? source)
    {
        if (source is not { } prices)
        {
            return;
        }

        var (bid, ask) = (table.Number(prices.Bid), table.Number(prices.Ask));
        if (_quotes.TryAdd((strike, type), (bid, ask, table.Line)))
        {
            return;
        }

        var known = _quotes[(strike, type)];
        if (!(known.Bid, known.Ask).Equals((bid, ask)))
        {
            throw table.Log.Error(
                table.Line, Invariant($"The {Name(type)} at strike {strike} has another quote in {table.Log.At(known.Line)}. ")
                + "Keep one, or tell them apart: name the expiry with ReadOptions.Rename, or set DateColumn, or SymbolColumn and Symbol.");
        }

        table.Log.Note("Quotes that were repeated exactly were read once.");
    }

    /// <summary>A number that all rows of the group must agree on.</summary>
    private double? Shared(NumberColumn? column, double? known, double above, double below)
    {
        double value = table.Number(column, otherwise: double.NaN);
        if (double.IsNaN(value) || (value > above && value < below && value == (known ?? value)))
        {
            return double.IsNaN(value) ? known : value;
        }

        throw table.Log.Error(table.Line, Invariant($"The value {value} in the column {table.Header.List([column!.Value.Index])} ")
            + (known is null ? "is out of range" : Invariant($"differs from {known} in other rows of this expiry"))
            + ". Correct it, or rename the column to \"\" with ReadOptions.Rename.");
    }

    private ExpiryQuotes Finish(DateOnly? date, DateOnly? expiry)
    {
        OptionQuote[] quotes = [.. _quotes.Keys.Select(key => key.Strike).Distinct().Order().Select(Quote)];

        // Calls get cheaper with the strike and puts dearer; the opposite for both means that they were mixed up.
        if (Trend(quotes.Select(quote => quote.CallAsk)) >= 3 && Trend(quotes.Select(quote => quote.PutAsk)) <= -3)
        {
            throw table.Header.Error(
                "The calls rise with the strike and the puts fall, so they seem to be swapped. Name them with ReadOptions.Rename.");
        }

        return new(quotes)
        {
            Date = date,
            Expiry = expiry,
            TimeToExpiry = _days is { } days ? TimeSpan.FromDays(days) : null,
            Rate = _rate / columns.RateScale,
            Futures = _futures,
        };
    }

    private OptionQuote Quote(double strike)
    {
        var none = (Bid: double.NaN, Ask: double.NaN, Line: 0L);
        var (call, put) =
            (_quotes.GetValueOrDefault((strike, OptionType.Call), none), _quotes.GetValueOrDefault((strike, OptionType.Put), none));
        return new(strike, call.Bid, call.Ask, put.Bid, put.Ask);
    }

    private static int Trend(IEnumerable<double> prices)
    {
        double[] quoted = [.. prices.Where(price => price > 0)];
        return quoted.Zip(quoted.Skip(1), (lower, higher) => higher.CompareTo(lower)).Sum();
    }

    private static string Name(OptionType type) => type == OptionType.Call ? "call" : "put";
}
