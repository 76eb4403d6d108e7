using VolatilityModels.Diagnostics;
using VolatilityModels.Estimation;
using VolatilityModels.Intraday;
using VolatilityModels.IO;
using VolatilityModels.Plots;
using VolatilityModels.Realized;

namespace Replication;

/// <summary>Shibata, "An intraday analysis of the negative relation between the Nikkei 225 and the Nikkei VI" (in Japanese).</summary>
internal static class Shibata
{
    public static void Run(Workspace work)
    {
        var (prices, index) = (Bars("spx_close"), Bars("vix_close"));
        work.Note("The paper's intraday Nikkei 225 and Nikkei VI are not public. The S&P 500 and the VIX stand in, with the day cut at noon.");

        foreach (int minutes in (int[])(work.Quick ? [15] : [5, 10, 15]))
        {
            work.Step($"Changes over {minutes} minutes");
            var pair = new IntradayAlignment(TradingHours.NewYork, TimeSpan.FromMinutes(minutes)) { SkipFirstQuote = true }.Align(prices, index);
            work.Save($"alignment-{minutes}", pair);
            work.Summarize($"table-1-summary-{minutes}",
                ("index", pair.IndexLevels), ("index change", pair.IndexChanges), ("return", pair.Returns));
            work.Save($"figure-2-index-by-time-{minutes}", pair.PlotProfile(IntradayQuantity.IndexLessDailyMean));
            work.Save($"unit-root-{minutes}", UnitRoot.Adf(pair.IndexLevels, criterion: LagCriterion.Bic));
            work.Save($"table-2-asymmetry-{minutes}", new AsymmetricRegression().Fit(pair));

            var fit = new TimeVaryingRegression().Fit(pair, lags: 2);
            var slope = fit.Coefficient("return_0").Smoothed.Estimates;
            work.Warn("time-varying coefficients", fit.Warnings);
            work.Save($"time-varying-{minutes}", fit);
            work.Save($"slope-by-part-of-day-{minutes}", pair.MeansByPartOfDay(slope, new TimeOnly(12, 0)));
            work.Save($"slope-by-sign-{minutes}", pair.MeansBySign(slope));
            work.Save($"figure-4-slope-{minutes}", fit.PlotCoefficients(pair, "return_0"));
            work.Save($"figure-6-slope-by-time-{minutes}", pair.MeansByTimeOfDay(slope).Plot("Coefficient of the return"));
        }

        IntradaySeries Bars(string close) => IntradaySeries.FromBars(
            BarFile.Read(work.Input("spx_vix_5min.csv"), new() { PriceColumn = close }), TimeSpan.FromMinutes(5), BarStamp.Start);
    }
}
