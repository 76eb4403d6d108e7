using VolatilityModels;
using VolatilityModels.Diagnostics;
using VolatilityModels.Distributions;
using VolatilityModels.Evaluation;
using VolatilityModels.IO;
using VolatilityModels.Models;
using VolatilityModels.Plots;
using VolatilityModels.Pricing;

namespace Replication;

/// <summary>Hansen, Huang, Tong and Wang, "Realized GARCH, CBOE VIX, and the Volatility Risk Premium".</summary>
internal static class HansenHuangTongWang
{
    private static readonly DateOnly First = new(2004, 1, 1), Last = new(2018, 12, 31);

    private static readonly string[] Measures = ["rv5", "rv10", "bv", "rk_parzen", "rk_th2", "rk_twoscale", "medrv"];

    // The paper's "Realized GARCH" is the library's Realized EGARCH.
    private static readonly VixModel[] Models =
    [
        new(new RealizedEgarch()) { Name = "RG" },
        new(new Egarch()) { Name = "EG" },
        new(new Garch()) { Name = "G" },
        new(new HestonNandi()) { Name = "HN" },
        new(new HestonNandi()) { Name = "HNvd", DiscountFactor = DiscountFactor.VarianceDependent },
    ];

    public static void Run(Workspace work)
    {
        // The market's premium needs the years before the sample.
        var file = DailyTable.Read(work.Input("spx_study.csv"));
        var history = Market(file, "rv5").Between(null, Last);
        var (data, martingale, har) = (history.Between(First), MarketPremium.Martingale(history), MarketPremium.Har(history));
        work.Note("The returns are from open to close, because only those match the paper's table 1. The risk-free rate is zero.");
        work.Summarize("table-1-summary", ("VIX", data.VolatilityIndex!), ("realized volatility", martingale.RealizedVolatility[^data.Count..]),
            ("return, %", data.ToUnit(ReturnUnit.Percent).Returns), ("premium", martingale.RiskPremium[^data.Count..]));

        var fits = work.Estimate("table-2-estimates", Models.Select(model => model.Fit(data)));
        work.Save("table-2-tests", fits, fit => fit.Model.Name,
            ("persistence", fit => fit.Physical.Persistence),
            ("volatility's share of the log premium", fit => fit.LogPremium?.VolatilityShare ?? double.NaN),
            ("Vuong, returns", fit => ComparisonTests.Vuong(fits[0], fit, LikelihoodTerms.Returns).Statistic),
            ("Vuong, VIX", fit => ComparisonTests.Vuong(fits[0], fit, LikelihoodTerms.Index).Statistic),
            ("Vuong, both", fit => ComparisonTests.Vuong(fits[0], fit, LikelihoodTerms.Returns | LikelihoodTerms.Index).Statistic),
            ("Bontemps-Meddahi", fit => ResidualTests.BontempsMeddahi(fit.StandardizedResiduals).Statistic));
        work.InSample("table-4-errors", fits, martingale);
        work.InSample("table-b1-errors-har", fits, har);
        work.Save("index", fits[0].PlotIndex());
        work.Save("premium", fits[0].PlotPremium());

        var gramCharlier = new VixModel(new RealizedEgarch { Innovations = Innovation.GramCharlier }) { Name = "RG-GC" }.Fit(data);
        work.InSample("table-6-errors-gram-charlier", work.Estimate("table-b6-estimates-gram-charlier", [fits[0], gramCharlier]), martingale);
        var inLogs = Models.Select(model => (model with { PricingErrors = PricingErrors.Logarithmic }).Fit(data));
        work.InSample("table-b4-errors-log", work.Estimate("table-b3-estimates-log", inLogs), martingale);
        var byMeasure = Measures.Select(measure => (Models[0] with { Name = measure }).Fit(Market(file, measure).Between(First, Last)));
        work.InSample("table-b5-errors-by-measure", work.Estimate("table-b5-estimates-by-measure", byMeasure), martingale);

        work.DrawCumulativeReturns(fits[..2], paths: work.Quick ? 5000 : 1_000_000);

        work.Step("Out of sample, from 750-day windows");
        var study = new RollingStudy { Window = 750, RefitEvery = work.Quick ? 500 : 1, Progress = work }
            .RunPricing(Models, data.Between(new(2004, 1, 6)), martingale);
        work.Warn("out of sample", [.. study.Failures, .. study.Warnings]);
        work.Save("out-of-sample", study);
        work.OutOfSample("table-5-errors", study);
        work.OutOfSample("table-b2-errors-har", study.WithMarket(har));
    }

    /// <summary>The days with one measure of the trading hours, which the squared overnight return extends to the whole day.</summary>
    private static MarketData Market(DailyTable file, string measure) => MarketData.FromReturns(file["return_oc"], ReturnUnit.Decimal)
        .WithRealizedVariance([.. file.Values(measure).Zip(file.Values("overnight"), (x, night) => x + night * night)], $"{measure} + overnight")
        .WithVolatilityIndex(file["vix"]);
}
