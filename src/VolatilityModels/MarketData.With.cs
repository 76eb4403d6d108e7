using static System.FormattableString;

namespace VolatilityModels;

// Adding a series: as values for the same days, or as a DailySeries joined by date.
public sealed partial class MarketData
{
    /// <summary>Adds a realized variance or kernel for the same days, in the square of the returns' unit; NaN where there is none.</summary>
    public MarketData WithRealizedVariance(ReadOnlySpan<double> values, string name = "rv") =>
        WithRealizedMeasure(values, name, MeasureKind.Variance);

    /// <summary>Joins a realized variance or kernel by date, in the square of the returns' unit.</summary>
    public MarketData WithRealizedVariance(DailySeries values, string name = "rv", MissingDays missing = MissingDays.Refuse) =>
        WithRealizedMeasure(values, name, MeasureKind.Variance, missing);

    /// <summary>Adds a realized measure of any kind for the same days; NaN where there is none.</summary>
    public MarketData WithRealizedMeasure(ReadOnlySpan<double> values, string name, MeasureKind kind)
    {
        RequireNew(name, RealizedMeasures.Select(measure => measure.Name), "realized measure");
        var series = Checked(values, $"The realized measure '{name}'", value => double.IsNaN(value) || (value >= 0 && double.IsFinite(value)),
            "It must be zero or more, not a logarithm; use NaN for a day without it.");
        return new(_columns with { Measures = [.. RealizedMeasures, new(name, Limits.Defined(kind), series)] });
    }

    /// <summary>Joins a realized measure of any kind by date.</summary>
    public MarketData WithRealizedMeasure(DailySeries values, string name, MeasureKind kind, MissingDays missing = MissingDays.Refuse) =>
        Join(values, name, missing, out double[] aligned).WithRealizedMeasure(aligned, name, kind);

    /// <summary>Adds the volatility index at each close, in points (20 is 20% a year); NaN where there is no quote.</summary>
    public MarketData WithVolatilityIndex(ReadOnlySpan<double> quotes) => new(_columns with
    {
        Index = Checked(quotes, "The volatility index", value => double.IsNaN(value) || (value > 0 && double.IsFinite(value)),
            "A quote must be positive; use NaN for a day without one."),
    });

    /// <summary>Joins the volatility index by date, in points.</summary>
    public MarketData WithVolatilityIndex(DailySeries quotes, MissingDays missing = MissingDays.LeaveEmpty) =>
        Join(quotes, "index", missing, out double[] aligned).WithVolatilityIndex(aligned);

    /// <summary>Sets a constant risk-free rate, in percent a year (5 is 5%), continuously compounded. Risk-premium means use it.</summary>
    public MarketData WithRiskFreeRate(double percentPerYear, double daysPerYear = 252) => WithRiskFreeRate(Repeat(percentPerYear), daysPerYear);

    /// <summary>Adds the risk-free rate for the same days, in percent a year.</summary>
    public MarketData WithRiskFreeRate(ReadOnlySpan<double> percentPerYear, double daysPerYear = 252) =>
        new(_columns with { RiskFreeRate = PerDay(percentPerYear, daysPerYear, "The risk-free rate") });

    /// <summary>Joins the risk-free rate by date, in percent a year.</summary>
    public MarketData WithRiskFreeRate(DailySeries percentPerYear, double daysPerYear = 252, MissingDays missing = MissingDays.Refuse) =>
        Join(percentPerYear, "risk-free rate", missing, out double[] aligned).WithRiskFreeRate(aligned, daysPerYear);

    /// <summary>Sets the dividend yield that the returns leave out, in percent a year. Risk-premium means use it.</summary>
    public MarketData WithDividendYield(double percentPerYear, double daysPerYear = 252) =>
        new(_columns with { DividendYield = PerDay(Repeat(percentPerYear), daysPerYear, "The dividend yield") });

    /// <summary>Adds a regressor for the same days. A day's value is known at its close and acts on the <em>next</em> day's variance.</summary>
    public MarketData WithRegressor(ReadOnlySpan<double> values, string name)
    {
        RequireNew(name, Regressors.Select(regressor => regressor.Name), "regressor");
        var series = Checked(values, $"The regressor '{name}'", double.IsFinite, "Remove that row or supply its value.");
        return new(_columns with { Regressors = [.. Regressors, new(name, series)] });
    }

    /// <summary>Joins a regressor by date. A day's value acts on the <em>next</em> day's variance.</summary>
    public MarketData WithRegressor(DailySeries values, string name, MissingDays missing = MissingDays.Refuse) =>
        Join(values, name, missing, out double[] aligned).WithRegressor(aligned, name);

    /// <summary>The same days with rates that are already per day, and the reports of earlier joins.</summary>
    internal MarketData With(Series? riskFreeRate, Series? dividendYield, IReadOnlyList<JoinReport> joins) =>
        new(_columns with { RiskFreeRate = riskFreeRate, DividendYield = dividendYield, Joins = joins });

    private static void RequireNew(string name, IEnumerable<string> taken, string what)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (taken.Contains(name))
        {
            throw new VolatilityDataException($"The data already has a {what} called '{name}'; give this one another name.");
        }
    }

    private double[] Repeat(double value) => [.. Enumerable.Repeat(value, Count)];

    private Series PerDay(ReadOnlySpan<double> percentPerYear, double daysPerYear, string series)
    {
        double factor = Unit.Scale() / 100 / Limits.Positive(daysPerYear);
        return Series.Wrap(Checked(percentPerYear, series, double.IsFinite, "Supply its value, or join by date with MissingDays.CarryForward.")
            .Select(rate => rate * factor).ToArray());
    }

    private Series Checked(ReadOnlySpan<double> values, string series, Func<double, bool> isValid, string remedy)
    {
        if (values.Length != Count)
        {
            throw new VolatilityDataException(
                Invariant($"{series} has {values.Length} values for {Count} returns. ")
                + "Give one for each return (the first price has none), or pass a DailySeries to join by date.");
        }

        DataChecks.Require(values, Dates, isValid, series, remedy);
        return new(values);
    }

    private MarketData Join(DailySeries series, string name, MissingDays rule, out double[] aligned)
    {
        ArgumentNullException.ThrowIfNull(series);
        var (values, report) = DateJoin.Align(RequireDates($"Joining '{name}' by date"), series, name, Limits.Defined(rule));
        var joined = new MarketData(_columns with { Joins = [.. Joins, report] });
        aligned = rule == MissingDays.Drop ? Array.FindAll(values, value => !double.IsNaN(value)) : values;
        return aligned.Length == Count ? joined : joined.Where(row => !double.IsNaN(values[row]));
    }
}
