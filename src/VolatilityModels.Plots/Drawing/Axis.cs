using ScottPlot;

namespace VolatilityModels.Plots;

/// <summary>A horizontal axis, and where on it each value of a series lies.</summary>
internal sealed record Axis(string Label, double[] Positions, Func<ITickGenerator> NewTicks)
{
    public static Axis Numbers(string label, IEnumerable<double> positions) => new(label, [.. positions], () => Ticks.Numbers());

    public static Axis Counting(string label, int count, int first = 1) =>
        new(label, [.. Enumerable.Range(first, count).Select(row => (double)row)], () => Ticks.Numbers(whole: true));

    public static Axis Labeled(string label, IEnumerable<double> positions, IReadOnlyList<(double, string)> ticks) =>
        new(label, [.. positions], () => Ticks.Among(ticks));

    /// <summary>The dates or, without any, the days counted from 1.</summary>
    public static Axis Days(IEnumerable<DateOnly>? dates, int count) =>
        dates is null ? Counting("Day", count) : new("", [.. dates.Select(Ticks.Position)], Ticks.Dates);

    public static Axis Days(MarketData data) => Days(data.Dates, data.Count);
}
