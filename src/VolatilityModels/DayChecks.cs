using System.Numerics.Tensors;
using static System.FormattableString;

namespace VolatilityModels;

/// <summary>Finds days that a model would take at face value and should not: gaps, splits, stale values, an update in another unit.</summary>
internal static class DayChecks
{
    // Fewer days than this say too little about what is usual.
    private const int LeastDays = 20;

    // A new return is compared with at most this many before it, which keeps an update's work constant.
    private const int RecentDays = 60;

    // Exchanges close for up to 11 days, as in Tokyo's Golden Week of 2019.
    private const int LongestClosure = 14;
    private const int LongWeekend = 4;

    // About 20 standard deviations, as in the crash of October 1987; and a move of 10% at least.
    private const double OutlierRatio = 25;
    private const double LeastOutlier = 0.1;

    private const int StaleRun = 10;
    private const double StaleShare = 0.25;

    // Percent squared and decimals differ by 10,000, and a crash multiplies a measure by about 100.
    private const double MeasureRatio = 1000;

    public static IEnumerable<FitWarning> Inspect(MarketData data)
    {
        List<FitWarning?> found = [Calendar(data.DateSpan)];
        if (data.Count >= LeastDays)
        {
            found.AddRange(Outlier(data), StaleReturns(data), StaleSeries(data, data.VolatilityIndex, "index"));
            found.AddRange(data.RealizedMeasures.Where(measure => UnitChecks.IsOfTheWholeVariance(measure.Kind))
                .Select(measure => StaleSeries(data, measure.Values, measure.Name)));
        }

        return found.OfType<FitWarning>();
    }

    /// <summary>A fit's warnings, then those of the days of an update, by themselves and beside the days that the fit has seen.</summary>
    public static FitWarning[] AfterUpdate(FitWarning[] warnings, MarketData seen, MarketData newDays)
    {
        List<FitWarning?> found = [.. newDays.Warnings, Skipped(seen, newDays)];
        if (seen.Count >= LeastDays)
        {
            found.Add(NewReturn(seen, newDays));
            foreach (var measure in seen.RealizedMeasures.Where(measure => UnitChecks.IsOfTheWholeVariance(measure.Kind)))
            {
                found.Add(NewMeasure(measure.Name, UnitChecks.MeanOfPresent(measure.Values.Last(LeastDays)), newDays));
            }
        }

        return found.Exists(warning => warning is not null) ? [.. warnings.Union(found.OfType<FitWarning>())] : warnings;
    }

    private static FitWarning? Calendar(ReadOnlySpan<DateOnly> dates)
    {
        (int wide, int gaps, int longest, int end) = (0, 0, 0, 0);
        for (int row = 1; row < dates.Length; row++)
        {
            int step = dates[row].DayNumber - dates[row - 1].DayNumber;
            if (step > LongWeekend)
            {
                (wide, gaps) = (wide + 1, step > LongestClosure ? gaps + 1 : gaps);
                (longest, end) = step > longest ? (step, row) : (longest, end);
            }
        }

        if (dates.Length >= LeastDays && 2 * wide > dates.Length)
        {
            return new(WarningKind.CalendarGap, Invariant($"The dates are {Spacing(dates):F0} days apart on average, so the data is not daily. ")
                + "Horizons count its rows, and whatever is annualized needs the number of rows in a year.", "dates");
        }

        return gaps == 0 ? null : new(
            WarningKind.CalendarGap,
            Invariant($"There is no day between {dates[end - 1]:O} and {dates[end]:O}")
            + (gaps > 1 ? Invariant($", the longest of {gaps} gaps of over two weeks") : "")
            + ". Models treat the rows as consecutive, and a return from prices spans the gap. Supply the days, or keep one side with Between.",
            "dates");
    }

    private static FitWarning? Outlier(MarketData data)
    {
        var returns = data.Returns.Span;
        double size = Math.Abs(TensorPrimitives.MaxMagnitude(returns));
        double usual = (TensorPrimitives.SumOfMagnitudes(returns) - size) / (returns.Length - 1);
        return !IsOutlier(size, usual, data.Unit) ? null : new(
            WarningKind.Outlier,
            $"{Largest(data, usual)} of the other days, and may decide the fit. Check it for a split, a bad price or missing days.",
            "returns");
    }

    private static FitWarning? StaleReturns(MarketData data)
    {
        int zeros = data.Returns.Span.Count(0.0);
        return zeros <= StaleShare * data.Count ? StaleSeries(data, data.Returns, "returns") : new(
            WarningKind.StaleData,
            Invariant($"{zeros} of the {data.Count} returns are exactly 0. ")
            + "Days without trading pull the variance toward zero; remove them with data.Where(...).",
            "returns");
    }

    private static FitWarning? StaleSeries(MarketData data, ReadOnlySpan<double> values, string name)
    {
        // A run that is long enough has two of these rows in it, so most rows need no look.
        const int Stride = StaleRun / 2;
        for (int row = Stride; row < values.Length; row += Stride)
        {
            double value = values[row];
            if (value != values[row - Stride])
            {
                continue;
            }

            int first = values[..row].LastIndexOfAnyExcept(value) + 1;
            int length = values[first..].IndexOfAnyExcept(value) is >= 0 and var end ? end : values.Length - first;
            if (length >= StaleRun)
            {
                return new(
                    WarningKind.StaleData,
                    Invariant($"The series '{name}' is {value:G4} on {length} days in a row, first {DataChecks.Where(data.Dates, first)}. ")
                    + "Models take a halt or a value carried forward for data; remove those days with data.Where(...).",
                    name);
            }
        }

        return null;
    }

    private static FitWarning? Skipped(MarketData seen, MarketData newDays)
    {
        if (seen.LastDate is not { } last || newDays.Dates?[0] is not { } first)
        {
            return null;
        }

        // Weekly or monthly rows have their own spacing.
        int step = first.DayNumber - last.DayNumber;
        return step <= LongestClosure || step <= 2 * Spacing(seen.LastDates(Math.Min(seen.Count, LeastDays))) ? null : new(
            WarningKind.CalendarGap,
            Invariant($"The new days start on {first:O} and the fit stood at {last:O}, so it has missed the days between. ")
            + "Update with all of them.",
            "dates");
    }

    private static FitWarning? NewReturn(MarketData seen, MarketData newDays)
    {
        double size = Math.Abs(TensorPrimitives.MaxMagnitude(newDays.Returns.Span));
        double usual = seen.Returns.Last(Math.Min(seen.Count, RecentDays)).Average(Math.Abs);
        return !IsOutlier(size, usual, newDays.Unit) ? null : new(
            WarningKind.Outlier,
            $"{Largest(newDays, usual)} of the days before the update. Check its unit, and that it is not a price or a split.",
            "returns");
    }

    private static FitWarning? NewMeasure(string name, double usual, MarketData newDays)
    {
        var values = newDays.RealizedMeasures.FirstOrDefault(measure => measure.Name == name)?.Values;
        double ratio = values is null ? double.NaN : UnitChecks.MeanOfPresent(values) / usual;
        return ratio is > MeasureRatio or (> 0 and < 1 / MeasureRatio)
            ? new(
                WarningKind.SuspectUnit,
                Invariant($"On the new days the realized measure '{name}' is {ratio:G3} times its recent mean. ")
                + "Give it in the unit of the fitted days.",
                name)
            : null;
    }

    private static bool IsOutlier(double size, double usual, ReturnUnit unit) =>
        usual > 0 && size > OutlierRatio * usual && size > LeastOutlier * unit.Scale();

    private static string Largest(MarketData data, double usual)
    {
        int row = TensorPrimitives.IndexOfMaxMagnitude(data.Returns.Span);
        double value = data.Returns[row];
        return Invariant($"The return {value:G4} {DataChecks.Where(data.Dates, row)} is {Math.Abs(value) / usual:F0} times the mean size");
    }

    private static double Spacing(ReadOnlySpan<DateOnly> dates) => (dates[^1].DayNumber - dates[0].DayNumber) / Math.Max(1.0, dates.Length - 1);
}
