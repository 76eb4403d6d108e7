using VolatilityModels;
using VolatilityModels.Models;
using VolatilityModels.Plots;
using VolatilityModels.Pricing;
using static System.FormattableString;

namespace Quickstart;

/// <summary>From a file, or a simulated market, to a fitted model, its forecast and its index.</summary>
internal static class Analysis
{
    public static int Run(string[] arguments, TextWriter output, TextWriter errors)
    {
        if (arguments.Any(argument => argument is "--help" or "-h"))
        {
            output.WriteLine(Options.Help);
            return 0;
        }

        try
        {
            Run(Options.Parse(arguments), output);
            return 0;
        }
        catch (Exception error) when (error is VolatilityDataException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            errors.WriteLine($"Error: {Options.Reword(error.Message)}");
            return 1;
        }
    }

    private static void Run(Options options, TextWriter output)
    {
        MarketData data;
        if (options.File is null)
        {
            output.WriteLine("No file was given, so this market is simulated from known parameters. See --help to use your own data.");
            data = SimulatedMarket.Create();
        }
        else
        {
            data = new MarketFile(options.File, options, output).Read();
        }

        var fit = ModelFor(data, options.File is null ? SimulatedMarket.Start : VarianceStart.Backcast).Fit(data);
        Print(fit);
        if (options.File is null)
        {
            Print(TrueAndEstimated(fit.Parameters));
        }

        Print(fit.Forecast(22));
        Print(LastClose(fit));
        if (options.Chart != Options.None)
        {
            (data.VolatilityIndex is null ? fit.PlotVolatility() : fit.PlotIndex()).Save(options.Chart);
            Print($"Saved a chart as {Path.GetFullPath(options.Chart)}");
        }

        void Print(object section) => output.WriteLine($"{Environment.NewLine}{section.ToString()!.TrimEnd()}");
    }

    /// <summary>The richest model that the data can carry.</summary>
    private static VixModel ModelFor(MarketData data, VarianceStart start) =>
        new(data.RealizedMeasures.Count > 0 ? new RealizedEgarch { Start = start } : new Gjr { Start = start })
        {
            Terms = data.VolatilityIndex is null ? LikelihoodTerms.Returns | LikelihoodTerms.Measures : LikelihoodTerms.All,
        };

    private static string TrueAndEstimated(ParameterTable parameters) => string.Join(Environment.NewLine, parameters
        .Select(row => Invariant($"{row.Name,-12}{SimulatedMarket.Truth[row.Name],10:F4}{row.Estimate,12:F4}{row.StandardError,12:F4}"))
        .Prepend($"{"parameter",-12}{"true",10}{"estimated",12}{"std. error",12}"));

    private static string LastClose(VixFit fit) => string.Join(
        Environment.NewLine,
        $"At the last close, in index points{(double.IsFinite(fit.Physical.HalfLife) ? "" : " (not to be trusted: the fit is not stationary)")}",
        Invariant($"Implied VIX          {fit.ImpliedIndex[^1],7:F2}"),
        Invariant($"Expected volatility  {fit.PhysicalVolatility[^1],7:F2}"),
        Invariant($"Risk premium         {fit.RiskPremium[^1],7:F2}"),
        fit.Errors.Count > 0
            ? Invariant($"VIX RMSE             {fit.Errors.Rmse,7:F2}  over {fit.Errors.Count} quotes")
            : "Without quotes only return risk is priced, so the premium is smaller than a market's.");
}
