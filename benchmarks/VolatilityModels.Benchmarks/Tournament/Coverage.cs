using VolatilityModels.Distributions;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>How often the estimate ± 1.96 robust standard errors holds the true value, over simulated markets.</summary>
internal static class Coverage
{
    private const int Markets = 400;

    /// <summary>GARCH with t(6) innovations, fitted as if they were normal: the case for which robust errors exist.</summary>
    public static Dictionary<string, double> UnderTheWrongLaw(int days, int markets) =>
        Of(new Garch { Innovations = Innovation.StudentT }, new(KnownModels.Truth("garch")) { ["nu"] = 6 }, new Garch(), days, markets);

    /// <summary>A joint fit with quotes whose errors have the given autocorrelation.</summary>
    public static Dictionary<string, double> WithTheIndex(string name, double autocorrelation, int lags, int days, int markets)
    {
        var model = KnownPricingModels.Model(name) with { NeweyWestLags = lags };

        // A market draws from two seeds, which no other may share.
        return Of(KnownPricingModels.Truth(name), markets, market => model.Fit(KnownPricingModels.Data(name, days, 10 * market, autocorrelation)));
    }

    public static void Print()
    {
        Console.WriteLine("| model | 1,000 days | under 91% | 5,000 days | under 91% |\n|---|--:|---|--:|---|");
        Print("garch, true law t(6)", days => UnderTheWrongLaw(days, Markets));
        foreach (string name in KnownModels.Names)
        {
            var model = KnownModels.Model(name);
            Print(name, days => Of(model, KnownModels.Truth(name), model, days, Markets));
        }

        foreach (string name in (string[])["garch", "egarch", "egarch-quadratic", "heston-nandi-kernel", "realized-egarch"])
        {
            Print($"{name} with the index", days => WithTheIndex(name, 0, lags: 0, days, Markets));
            Print("  with persistent pricing errors", days => WithTheIndex(name, 0.85, lags: 0, days, Markets));

            // About the lags that the fit's warning names.
            Print("  and Newey-West lags", days => WithTheIndex(name, 0.85, lags: (int)(4.2 * Math.Cbrt(days)), days, Markets));
        }
    }

    private static Dictionary<string, double> Of(
        GarchTypeModel truth, Dictionary<string, double> values, GarchTypeModel fitted, int days, int markets) =>
        Of(values, markets, seed => fitted.Fit(truth.Simulate(values, days, ReturnUnit.Percent, seed)));

    /// <summary>Each parameter's share of hits. An interval without a standard error counts as a miss.</summary>
    private static Dictionary<string, double> Of(Dictionary<string, double> values, int markets, Func<int, IVolatilityFit> fitMarket) =>
        Enumerable
            .Range(0, markets)
            .AsParallel()
            .SelectMany(market => fitMarket(market).Parameters)
            .GroupBy(row => row.Name)
            .ToDictionary(
                rows => rows.Key,
                rows => rows.Count(row => Math.Abs(row.Estimate - values[row.Name]) < 1.96 * row.StandardError) / (double)markets);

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
