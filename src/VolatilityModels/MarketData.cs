using VolatilityModels.Reporting;
using static System.FormattableString;

namespace VolatilityModels;

/// <summary>Daily log returns in a stated unit, with optional dates and the series that go with them. Immutable.</summary>
public sealed partial class MarketData : TabularResult
{
    private readonly Columns _columns;

    private MarketData(Columns columns) => _columns = columns;

    /// <summary>The number of days.</summary>
    public int Count => Returns.Count;

    /// <summary>The unit of the returns, and so of every result.</summary>
    public ReturnUnit Unit => _columns.Unit;

    /// <summary>The log returns, oldest first.</summary>
    public Series Returns => _columns.Returns;

    /// <summary>The date of each return, or null.</summary>
    public IReadOnlyList<DateOnly>? Dates => _columns.Dates;

    /// <summary>The realized measures, in the order in which they were added.</summary>
    public IReadOnlyList<RealizedSeries> RealizedMeasures => _columns.Measures;

    /// <summary>The regressors, in the order in which they were added.</summary>
    public IReadOnlyList<Regressor> Regressors => _columns.Regressors;

    /// <summary>The volatility index at each close, in points, with NaN where there is no quote; or null.</summary>
    public Series? VolatilityIndex => _columns.Index;

    /// <summary>The risk-free return of each day, in the returns' unit; null stands for zero.</summary>
    public Series? RiskFreeRate => _columns.RiskFreeRate;

    /// <summary>The dividend yield of each day, in the returns' unit; null stands for zero.</summary>
    public Series? DividendYield => _columns.DividendYield;

    /// <summary>What matched in each join by date that built this data.</summary>
    public IReadOnlyList<JoinReport> Joins => _columns.Joins;

    /// <summary>Likely mix-ups of units, gaps in the dates, outliers and stale values. Every fit repeats them.</summary>
    public IReadOnlyList<FitWarning> Warnings => field ??= [.. UnitChecks.Inspect(this), .. DayChecks.Inspect(this)];

    internal DateOnly? LastDate => Dates?[^1];

    /// <summary>The dates, or nothing.</summary>
    internal ReadOnlySpan<DateOnly> DateSpan => _columns.Dates is { } dates ? dates.Memory.Span : default;

    /// <summary>"4767 days, 2000-01-04 to 2018-12-31".</summary>
    internal string Period => Dates is null ? Invariant($"{Count} days") : Invariant($"{Count} days, {Dates[0]:O} to {Dates[^1]:O}");

    /// <summary>Data from log returns, oldest first.</summary>
    /// <param name="returns">The log returns.</param>
    /// <param name="unit">Their unit.</param>
    /// <param name="dates">The date of each return, or nothing.</param>
    /// <exception cref="VolatilityDataException">A return is not finite, or the dates do not rise or differ in number.</exception>
    public static MarketData FromReturns(ReadOnlySpan<double> returns, ReturnUnit unit, ReadOnlySpan<DateOnly> dates = default)
    {
        if (returns.IsEmpty)
        {
            throw new VolatilityDataException("There are no returns; at least one is needed.");
        }

        var days = CopyDates(dates, returns.Length);
        DataChecks.RequireFinite(returns, "The return", days);
        return new(new Columns(Limits.Defined(unit), new Series(returns), days));
    }

    /// <summary>Data from dated log returns.</summary>
    public static MarketData FromReturns(DailySeries returns, ReturnUnit unit)
    {
        ArgumentNullException.ThrowIfNull(returns);
        return FromReturns(returns.Values, unit, returns.DateSpan);
    }

    /// <summary>Data from closing prices, oldest first. Each day but the first gets the log return since the close before.</summary>
    /// <param name="prices">The prices.</param>
    /// <param name="unit">The unit that the returns are to have.</param>
    /// <param name="dates">The date of each price, or nothing.</param>
    /// <exception cref="VolatilityDataException">A price is not positive, or there are fewer than two.</exception>
    public static MarketData FromPrices(ReadOnlySpan<double> prices, ReturnUnit unit, ReadOnlySpan<DateOnly> dates = default)
    {
        if (prices.Length < 2)
        {
            throw new VolatilityDataException(Invariant($"A return needs two prices, and there are {prices.Length}."));
        }

        DataChecks.Require(prices, CopyDates(dates, prices.Length), price => price > 0 && double.IsFinite(price), "The price",
            "A log return needs positive prices: remove that row or, if these are returns, use MarketData.FromReturns.");
        double[] returns = new double[prices.Length - 1];
        for (int day = 0; day < returns.Length; day++)
        {
            returns[day] = unit.Scale() * Math.Log(prices[day + 1] / prices[day]);
        }

        return FromReturns(returns, unit, dates.IsEmpty ? dates : dates[1..]);
    }

    /// <summary>Data from dated closing prices.</summary>
    public static MarketData FromPrices(DailySeries prices, ReturnUnit unit)
    {
        ArgumentNullException.ThrowIfNull(prices);
        return FromPrices(prices.Values, unit, prices.DateSpan);
    }

    /// <summary>The <paramref name="length"/> days from position <paramref name="start"/>, without a copy; <c>data[a..b]</c> calls this.</summary>
    public MarketData Slice(int start, int length)
    {
        Limits.InRange(length, 1, Count - Limits.InRange(start, 0, Count - 1));
        return Map(_columns.Dates?.Slice(start, length), series => series.Slice(start, length));
    }

    /// <summary>The days from <paramref name="first"/> to <paramref name="last"/>, both included; null leaves an end open.</summary>
    /// <exception cref="VolatilityDataException">The data has no dates, or no day in that range.</exception>
    public MarketData Between(DateOnly? first, DateOnly? last = null)
    {
        var (start, length) = DailySeries.Locate(RequireDates("Slicing by date"), first, last);
        return length > 0
            ? Slice(start, length)
            : throw new VolatilityDataException(
                Invariant($"No day lies between {first ?? Dates![0]:O} and {last ?? LastDate:O}; the data has {Period}."));
    }

    /// <summary>The days whose position passes <paramref name="keep"/>. Models treat the remaining days as consecutive.</summary>
    public MarketData Where(Func<int, bool> keep)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(keep)];
        return rows.Length > 0
            ? Map(Dates is null ? null : new(Array.ConvertAll(rows, row => Dates[row])), series =>
                Series.Wrap(Array.ConvertAll(rows, row => series[row])))
            : throw new VolatilityDataException($"No day would remain of {Period}.");
    }

    /// <summary>A copy of the last dates, in time that does not depend on how many precede them.</summary>
    internal DateOnly[] LastDates(int count) => _columns.Dates?.Last(count) ?? [];

    /// <summary>A day's risk-free return less its dividend yield.</summary>
    internal double Carry(int day) => (RiskFreeRate?[day] ?? 0) - (DividendYield?[day] ?? 0);

    /// <summary>The measure of that name or, without a name, the first of that kind.</summary>
    internal RealizedSeries Measure(string? name, string neededBy, MeasureKind kind = MeasureKind.Variance) =>
        RealizedMeasures.FirstOrDefault(measure => name is null ? measure.Kind == kind : measure.Name == name)
        ?? throw new VolatilityDataException(
            $"{neededBy} needs {(name is null ? $"a realized measure of the kind {kind}" : $"the realized measure '{name}'")}, and the data has "
                + $"{string.Join(", ", RealizedMeasures.Select(measure => $"'{measure.Name}' ({measure.Kind})").DefaultIfEmpty("none"))}. "
                + $"Add it with {(kind == MeasureKind.Variance ? nameof(WithRealizedVariance) : nameof(WithRealizedMeasure))}.");

    internal Regressor Regressor(string name, string neededBy) => Regressors.FirstOrDefault(regressor => regressor.Name == name)
        ?? throw new VolatilityDataException($"{neededBy} needs the regressor '{name}', which the data lacks. Add it with {nameof(WithRegressor)}.");

    internal override Report Describe()
    {
        List<(string Name, Series? Values)> all =
        [
            ("return", Returns),
            .. RealizedMeasures.Select(measure => (measure.Name, measure.Values)),
            ("index", VolatilityIndex),
            ("risk-free rate", RiskFreeRate),
            ("dividend yield", DividendYield),
            .. Regressors.Select(regressor => (regressor.Name, regressor.Values)),
        ];
        var table = new Table("series", "days", "mean", "least", "most");
        foreach (var (name, values) in all.Where(series => series.Values is not null))
        {
            double[] present = [.. values!.Where(value => !double.IsNaN(value))];
            var shown = present.DefaultIfEmpty(double.NaN);
            table.Row(name, present.Length, shown.Average(), shown.Min(), shown.Max());
        }

        var report = new Report("Market data").Fact("Sample", Period).Fact("Returns", Unit.Label()).Add(table);
        foreach (var join in Joins.Where(join => join.Missing.Count + join.Unused.Count > 0))
        {
            report.Note(
                $"Join of '{join.Series}': days without a value ({join.Rule}): {JoinReport.List(join.Missing)}; "
                + $"values without a return: {JoinReport.List(join.Unused)}.");
        }

        return report.Warn(Warnings);
    }

    private static Chain<DateOnly>? CopyDates(ReadOnlySpan<DateOnly> dates, int count)
    {
        if (!dates.IsEmpty && dates.Length != count)
        {
            throw new VolatilityDataException(Invariant($"There are {dates.Length} dates for {count} values; give one date for each value."));
        }

        DataChecks.RequireRising(dates);
        return dates.IsEmpty ? null : new(dates.ToArray());
    }

    private ReadOnlySpan<DateOnly> RequireDates(string purpose) =>
        (_columns.Dates ?? throw new VolatilityDataException($"{purpose} needs dates; pass them to FromReturns or FromPrices.")).Memory.Span;

    private MarketData Map(Chain<DateOnly>? dates, Func<Series, Series> map) => new(new Columns(Unit, map(Returns), dates)
    {
        Measures = [.. RealizedMeasures.Select(measure => measure with { Values = map(measure.Values) })],
        Regressors = [.. Regressors.Select(regressor => regressor with { Values = map(regressor.Values) })],
        Index = VolatilityIndex is null ? null : map(VolatilityIndex),
        RiskFreeRate = RiskFreeRate is null ? null : map(RiskFreeRate),
        DividendYield = DividendYield is null ? null : map(DividendYield),
        Joins = Joins,
    });

    private sealed record Columns(ReturnUnit Unit, Series Returns, Chain<DateOnly>? Dates)
    {
        public IReadOnlyList<RealizedSeries> Measures { get; init; } = [];

        public IReadOnlyList<Regressor> Regressors { get; init; } = [];

        public Series? Index { get; init; }

        public Series? RiskFreeRate { get; init; }

        public Series? DividendYield { get; init; }

        public IReadOnlyList<JoinReport> Joins { get; init; } = [];
    }
}
