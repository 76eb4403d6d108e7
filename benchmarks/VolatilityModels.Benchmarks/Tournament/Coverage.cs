using VolatilityModels.Distributions;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>How often the estimate ± 1.96 robust standard errors holds the true value, over simulated markets.</summary>
internal static class Coverage
{
    /// <summary>Each parameter's share of hits. An interval without a standard error counts as a miss.</summary>
    public static Dictionary<string, double> Of(
        GarchTypeModel truth,
        Dictionary<string, double> values,
        GarchTypeModel fitted,
        int days,
        int markets) =>
        Enumerable
            .Range(0, markets)
            .AsParallel()
            .SelectMany(seed => fitted.Fit(truth.Simulate(values, days, ReturnUnit.Percent, seed)).Parameters)
            .GroupBy(row => row.Name)
            .ToDictionary(
                rows => rows.Key,
                rows => rows.Count(row => Math.Abs(row.Estimate - values[row.Name]) < 1.96 * row.StandardError) / (double)markets);

    /// <summary>GARCH with t(6) innovations, fitted as if they were normal: the case for which robust errors exist.</summary>
    public static Dictionary<string, double> UnderTheWrongLaw(int days, int markets) =>
        Of(new Garch { Innovations = Innovation.StudentT }, new(KnownModels.Truth("garch")) { ["nu"] = 6 }, new Garch(), days, markets);

    public static void Print()
    {
        const int Markets = 400;
        Console.WriteLine("| model | 1,000 days | under 91% | 5,000 days | under 91% |\n|---|--:|---|--:|---|");
        Print("garch, true law t(6)", days => UnderTheWrongLaw(days, Markets));
        foreach (string name in KnownModels.Names)
        {
            var model = KnownModels.Model(name);
            Print(name, days => Of(model, KnownModels.Truth(name), model, days, Markets));
        }
    }

    private static void Print(string name, Func<int, Dictionary<string, double>> coverage) =>
        Console.WriteLine(
            $"| {name} | "
                + string.Concat(
                    from days in (int[])[1000, 5000]
                    let shares = coverage(days)
                    let poor = shares.Where(share => share.Value < 0.91).Select(share => $"`{share.Key}` {100 * share.Value:F0}%")
                    select $"{100 * shares.Values.Average():F1}% | {string.Join(", ", poor)} | "
                ));
}
