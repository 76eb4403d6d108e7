using VolatilityModels;
using VolatilityModels.IO;
using VolatilityModels.Models;
using VolatilityModels.Plots;

namespace Replication;

/// <summary>Watanabe, "The Realized GARCH model" (in Japanese).</summary>
internal static class Watanabe
{
    public static void Run(Workspace work)
    {
        var file = DailyTable.Read(work.Input("nikkei_study.csv"));
        var data = MarketData.FromReturns(file["return_cc"], ReturnUnit.Decimal).WithRealizedVariance(file["rv5"])
            .Between(null, new(2009, 9, 30)).ToUnit(ReturnUnit.Percent);
        work.Note("The paper's 1-minute realized variance is not public. Oxford-Man's 5-minute one stands in, and starts only in 2000.");

        var fit = new RealizedGarch { Mean = MeanEquation.Zero }.Fit(data);
        Console.WriteLine($"\n{fit}\n");
        work.Save("table-1-estimates", fit);
        work.Save("volatility", fit.PlotVolatility());
        work.Save("figure-2-news-impact", fit.PlotNewsImpact());
    }
}
