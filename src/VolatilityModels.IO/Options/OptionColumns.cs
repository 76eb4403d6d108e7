using VolatilityModels.Pricing;

namespace VolatilityModels.IO;

/// <summary>The columns of a bid and an ask, which are one column where there is a single price.</summary>
internal readonly record struct QuoteColumns(NumberColumn Bid, NumberColumn Ask);

/// <summary>Finds the columns of an option file.</summary>
internal sealed class OptionColumns
{
    private static readonly string[] StrikeKeys =
        "strike strikes strikeprice strikepr exerciseprice k basispreis 権利行使価格 行权价 행사가".Split(' ');

    private static readonly string[] ExpiryKeys =
        "expiry expirydate expirydt expiration expirationdate expiredate exdate expdate maturity maturitydate verfall".Split(' ');

    /// <summary>The names of a single price, the most wanted first. A bare "call" leaves the empty name.</summary>
    private static readonly string[][] PriceKeys =
    [
        ["settlement", "settle", "settlepr", "settlementprice"],
        ["price", "", "mid", "mark", "premium"],
        ["close"],
        ["last", "lastprice", "lastsale", "ltp"],
    ];

    private readonly TableReader _table;
    private readonly Header _header;

    public OptionColumns(TableReader table)
    {
        (_table, _header) = (table, table.Header);
        Strike = table.Numbers("strike", Find(StrikeKeys))
            ?? throw _header.Error(
                $"No column holds strikes. Name one of {_header.List(_header.Columns)} \"strike\" with ReadOptions.Rename.");
        Expiry = table.Chose("expiry", Find(ExpiryKeys)) is >= 0 and var expiry ? table.DatesOf(expiry) : null;
        Days = table.Numbers("days_to_expiry", Find("daystoexpiry", "daystoexpiration", "daystomaturity", "dte", "days"));
        Futures = table.Numbers("futures", Find("futures", "future", "futuresprice"));
        int percent = Find("ratepct", "ratepercent") is >= 0 and var named ? named
            : Find("rate", "interestrate", "riskfreerate") is >= 0 and var plain
                && _header.Names[plain].Contains('%', StringComparison.Ordinal) ? plain
            : -1;
        (Rate, RateScale) = percent >= 0
            ? (table.Numbers("rate_pct", percent), 100)
            : (table.Numbers("rate_decimal", Find("ratedecimal")), 1);

        // OptionMetrics keeps strikes in thousandths.
        StrikeScale = Find("strikeprice") == Strike.Index && Find("cpflag") >= 0 && Find("bestoffer") >= 0 && Find("exdate") >= 0 ? 1000 : 1;
        if (StrikeScale != 1)
        {
            table.Log.Note("The layout is OptionMetrics', so strikes were divided by 1,000. Rename the column to \"strike\" to keep them.");
        }

        Type = table.Chose("type", _header.Columns.FirstOrDefault(HoldsTypes, -1));
        if (Type >= 0)
        {
            Calls = Puts = Quotes("", _ => true) ?? throw NoQuotes();
            return;
        }

        (Calls, Puts) =
            (Quotes("call ", column => Side(column) == OptionType.Call), Quotes("put ", column => Side(column) == OptionType.Put));
        if (Calls is null && Puts is null)
        {
            throw NoQuotes();
        }
    }

    public NumberColumn Strike { get; }

    public double StrikeScale { get; }

    public DateReader? Expiry { get; }

    public NumberColumn? Days { get; }

    public NumberColumn? Rate { get; }

    public double RateScale { get; }

    public NumberColumn? Futures { get; }

    /// <summary>The column that says call or put; -1 if each row has both.</summary>
    public int Type { get; }

    public QuoteColumns? Calls { get; }

    public QuoteColumns? Puts { get; }

    /// <summary>An expiry or the time of the last trade is not the date of the quotes.</summary>
    public static bool MayBeQuoteDate(string name) =>
        ColumnName.Parse(name) is { Role: Role.Date or Role.Time } meaning && (meaning.IsExact || meaning.Qualifier == "quote");

    public static OptionType? ParseType(string word) => word.ToUpperInvariant() switch
    {
        "C" or "CALL" or "CALLS" or "CE" or "コール" => OptionType.Call,
        "P" or "PUT" or "PUTS" or "PE" or "プット" => OptionType.Put,
        _ => null,
    };

    private int Find(params string[] keys) => _header.Columns.Where(column => keys.Contains(Key(column))).ToArray() switch
    {
        [] => -1,
        [var only] => only,
        var several =>
            throw _header.Error($"The columns {_header.List(several)} mean the same. Rename all but one to \"\" with ReadOptions.Rename."),
    };

    private string Key(int column) => ColumnName.Key(_header.Names[column]);

    // "P" alone could be an exchange's code, so a column of one type must have a name that says so.
    private bool HoldsTypes(int column)
    {
        var types = _table.Sample.Where(row => NumberText.IsNumber(row[Strike.Index])).Select(row => ParseType(row[column])).ToList();
        return 2 * types.Count(type => type is not null) > types.Count
            && (types.OfType<OptionType>().Distinct().Count() == 2
                || Key(column) is "type" or "optiontype" or "cpflag" or "right" or "putcall" or "callput");
    }

    // "callbid" is two words.
    private static IEnumerable<string> Words(string name) => ColumnName.Words(name)
        .SelectMany(word => word is "callbid" or "callask" or "putbid" or "putask" ? [word[..^3], word[^3..]] : new[] { word });

    // By a word in the name; or, where the same names stand on both sides of the strike, calls on the left as on every quote screen.
    private OptionType? Side(int column)
    {
        bool isLeft = column < Strike.Index;
        bool isMirrored = _header.Row is { } names
            && _header.Columns.Any(other => names[other] == names[column] && (other < Strike.Index) != isLeft);
        return Words(_header.Names[column]).Select(ParseType).FirstOrDefault(type => type is not null)
            ?? (!isMirrored ? null : isLeft ? OptionType.Call : OptionType.Put);
    }

    private QuoteColumns? Quotes(string side, Func<int, bool> belongs)
    {
        int Column(params string[] keys)
        {
            int[] found = [.. _header.Columns.Where(column =>
                column != Strike.Index && column != Type && keys.Contains(Measure(column)) && belongs(column)
                && _table.Shape.Kinds.ElementAtOrDefault(column) is CellKind.Number or CellKind.Missing)];
            return found.Length <= 1 ? found.FirstOrDefault(-1) : throw _header.Error(
                $"Several columns could hold the {side}{keys[0]}: {_header.List(found)}. Rename all but one to \"\" with ReadOptions.Rename.");
        }

        int? stated = Type >= 0 ? _header.Stated(_table.Options.PriceColumn, "ReadOptions.PriceColumn") : null;
        int bid = stated >= 0 ? -1 : Column("bid", "bidprice", "bestbid", "geld");
        int ask = stated >= 0 ? -1 : Column("ask", "askprice", "bestask", "offer", "bestoffer", "brief");
        if (bid >= 0 && ask >= 0)
        {
            return new(_table.Numbers($"{side}bid", bid)!.Value, _table.Numbers($"{side}ask", ask)!.Value);
        }

        if (bid >= 0 || ask >= 0)
        {
            throw _header.Error($"The column {_header.List([Math.Max(bid, ask)])} has no {side}{(bid < 0 ? "bid" : "ask")} beside it. "
                + $"Name one with ReadOptions.Rename, or rename this one to \"{side}price\" to use it alone.");
        }

        int price = stated >= 0 ? stated.Value : PriceKeys.Select(Column).FirstOrDefault(column => column >= 0, -1);
        return _table.Numbers($"{side}price", price) is { } single ? new(single, single) : null;
    }

    /// <summary>What a column quotes: its name without the side, and without what was added to tell it from its twin.</summary>
    private string Measure(int column)
    {
        string name = _header.Names[column];
        string given = _header.Row?[column] is [_, ..] cell && name.StartsWith(cell + " ", StringComparison.Ordinal) ? cell : name;
        return name[0] == '#' ? name : string.Concat(Words(given).Where(word => ParseType(word) is null));
    }

    private VolatilityDataException NoQuotes() =>
        _header.Error($"No columns hold the prices of calls or puts among {_header.List(_header.Columns)}. "
        + "With ReadOptions.Rename, name them \"call bid\", \"call ask\", \"put bid\" and \"put ask\", or \"call\" and \"put\".");
}
