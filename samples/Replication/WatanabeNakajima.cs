using VolatilityModels;
using VolatilityModels.Diagnostics;
using VolatilityModels.Distributions;
using VolatilityModels.Evaluation;
using VolatilityModels.IO;
using VolatilityModels.Models;
using VolatilityModels.Plots;

namespace Replication;

/// <summary>Watanabe and Nakajima, "Realized Volatility: a survey with an application to the Nikkei 225" (in Japanese).</summary>
internal static class WatanabeNakajima
{
    private const int Window = 1000;

    private static readonly string[] Measures = ["RV", "RK"];

    private static readonly (string Name, DateOnly? First, DateOnly? Last)[] Periods =
    [
        ("all", null, null), ("before-covid", null, new(2020, 1, 7)), ("covid", new(2020, 1, 8), null), ("late-covid", new(2020, 5, 14), null),
    ];

    public static void Run(Workspace work)
    {
        var file = DailyTable.Read(work.Input("nikkei_study.csv"));
        var data = MarketData.FromReturns(file["return_cc"], ReturnUnit.Decimal)
            .WithRealizedVariance(file["rv5"], "RV").WithRealizedVariance(file["rk_th2"], "RK")
            .Between(new(2013, 11, 14), new(2021, 9, 30)).ToUnit(ReturnUnit.Percent);
        work.Note("The paper's realized measures are not public. Oxford-Man's 5-minute variance (RV) and Tukey-Hanning kernel (RK) stand in, "
            + "also as the proxies. They have no jump component, so HAR-C and HAR-CJ are left out.");

        var logs = data.RealizedMeasures.Select(x => (Name: $"log {x.Name}", Values: x.Values.Map(Math.Log))).ToList();
        work.Summarize("table-1-summary", [("return", data.Returns), .. logs]);
        work.Save("figure-2-autocorrelations", Autocorrelations.Of(logs[0].Values, lags: 100).Plot());

        work.Step($"Forecasts from {Window}-day windows");
        var study = new RollingStudy { Window = Window, RefitEvery = work.Quick ? 500 : 1, Progress = work }
            .Run(Models(Innovation.StudentT, draws: work.Quick ? 100 : 500), data);
        work.Warn("forecasts", [.. study.Failures, .. study.Warnings]);
        work.Save("forecasts", study);
        foreach (string proxy in Measures)
        {
            var judged = study.WithProxy(VarianceProxy.Realized(proxy));
            work.Save($"table-5-losses-{proxy}", study.Models, model => model, Periods.SelectMany(period => Losses(judged, period)));
            work.Save($"table-6-pairwise-{proxy}", judged.Losses(Loss.Qlike).Pairwise());
            work.Save($"cumulative-qlike-{proxy}", judged.PlotCumulativeLoss(Loss.Qlike));
        }

        foreach (var (name, sample) in new[] { ("first", data[..Window]), ("last", data[^Window..]) })
        {
            work.Step($"Estimates on the {name} {Window} days");
            int draws = work.Quick ? 100 : 10_000;
            var fits = Models(Innovation.Normal, draws).Concat(Models(Innovation.StudentT, draws)).DistinctBy(model => model.Name)
                .Select(model => (model.Name, Fit: model.Fit(sample))).ToList();
            work.Save($"table-2-har-{name}", new FitComparison(fits.Where(each => each.Fit is HarFit)));
            work.Save($"table-3-egarch-{name}", new FitComparison(fits.Where(each => each.Fit is GarchTypeFit)));
            work.Save($"table-4-sv-{name}", new FitComparison(fits.Where(each => each.Fit is SvFit)));
        }
    }

    private static IVolatilityModel[] Models(Innovation law, int draws)
    {
        var (t, zero, start) = (law == Innovation.StudentT ? "t" : "", MeanEquation.Zero, VarianceStart.Unconditional);
        return
        [
            new Egarch { Name = $"EGARCH{t}", Shock = EgarchShock.Quadratic, Mean = zero, Innovations = law, Start = start },
            new StochasticVolatility { Name = $"SV{t}", Mean = zero, Innovations = law, Chains = 1, Draws = draws },
            .. Measures.Select(x => new Har { Name = $"HAR-{x}", Measure = x, Leverage = true, MaxHorizon = 1 }),
            .. Measures.Select(x =>
                new RealizedEgarch { Name = $"REGARCH{t}-{x}", Measures = [x], Mean = zero, Innovations = law, Start = start }.Fix("phi", 1)),
            .. Measures.Select(x =>
                new RealizedSv { Name = $"RSV{t}-{x}", Measure = x, Mean = zero, Innovations = law, Chains = 1, Draws = draws }),
        ];
    }

    private static IEnumerable<(string, Func<string, double>)> Losses(StudyResult study, (string Name, DateOnly? First, DateOnly? Last) period)
    {
        foreach (var loss in new[] { Loss.Mse, Loss.Qlike })
        {
            var set = study.Between(period.First, period.Last).ModelConfidenceSet(loss);
            yield return ($"{period.Name}, {loss}", model => set[model].MeanLoss);
            yield return ("  p-value in the confidence set", model => set[model].PValue);
        }
    }
}
