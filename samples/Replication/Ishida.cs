using VolatilityModels;
using VolatilityModels.IO;
using VolatilityModels.Models;
using VolatilityModels.Plots;
using VolatilityModels.Pricing;

namespace Replication;

/// <summary>Ishida, "Pricing the Nikkei Stock Average Volatility Index, and the volatility risk premium" (in Japanese).</summary>
internal static class Ishida
{
    public static void Run(Workspace work)
    {
        // The paper adds a dividend yield of 2% a year to the returns, and takes the risk-free rate as zero.
        var file = DailyTable.Read(work.Input("nikkei_study.csv"));
        var returns = file["return_cc"].Map(r => r + 0.02 / 244).Between(new(2012, 2, 27), new(2022, 5, 31));
        var data = MarketData.FromReturns(returns, ReturnUnit.Decimal)
            .WithRealizedVariance(file["rk_th2"]).WithVolatilityIndex(file["vi"]).ToUnit(ReturnUnit.Percent);
        work.Note("The public file lacks the Nikkei VI from May 2018 to 2020, so those days add no pricing error. "
            + "The paper's estimates rest on a mix of units, which table-unit-slip reproduces and the other tables avoid.");

        var realized = new VixModel(new RealizedEgarch()) { Convention = IndexConvention.NikkeiVi };
        var plain = new VixModel(new Egarch { Shock = EgarchShock.Quadratic }) { Convention = IndexConvention.NikkeiVi };
        VixModel[] models =
        [
            realized with { Name = "RG2(R,x,VI)" },
            realized with { Name = "RG(R,x,VI)", DiscountFactor = DiscountFactor.OneFactor },
            realized with { Name = "RG(R,x)", Terms = LikelihoodTerms.Returns | LikelihoodTerms.Measures },
            plain with { Name = "EG(R,VI)" },
            plain with { Name = "EG(R)", Terms = LikelihoodTerms.Returns },
        ];
        foreach (var (name, sample) in new[] { ("to-2022", data), ("to-2019", data.Between(null, new(2019, 12, 31))) })
        {
            var fits = work.Estimate($"table-estimates-{name}", models.Select(model => model.Fit(sample)));
            work.Save($"table-errors-{name}", fits, fit => fit.Model.Name,
                ("quotes", fit => fit.Errors.Count),
                ("bias", fit => fit.Errors.Bias),
                ("MAE", fit => fit.Errors.Mae),
                ("RMSE", fit => fit.Errors.Rmse),
                ("correlation", fit => fit.Errors.Correlation),
                ("autocorrelation (1)", fit => fit.Errors.Autocorrelation(1)),
                ("autocorrelation (10)", fit => fit.Errors.Autocorrelation(10)),
                ("autocorrelation (20)", fit => fit.Errors.Autocorrelation(20)),
                ("mean premium", fit => fit.RiskPremium.Average()),
                ("volatility's share of the log premium", fit => fit.LogPremium?.VolatilityShare ?? double.NaN));
            work.Save($"newey-west-{name}", (models[0] with { NeweyWestLags = 60 }).Fit(sample));
            work.Save($"index-{name}", fits[0].PlotIndex());
            work.Save($"premium-{name}", fits[0].PlotPremium());
        }

        // Percent returns that are declared decimal get −h/2 in the mean where −h/200 belongs, as in the paper.
        var mislabeled = MarketData.FromReturns(data.Returns, ReturnUnit.Decimal, [.. returns.Dates]);
        work.Save("table-unit-slip", new FitComparison(("EG(R), mixed units", plain.Model.Fit(mislabeled)), ("EG(R)", plain.Model.Fit(data))));
    }
}
