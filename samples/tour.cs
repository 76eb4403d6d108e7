// A tour in one file: dotnet run tour.cs [prices.csv]
// Outside this repository, write "#:package VolatilityModels.Plots@0.1.0" and so on instead of the two projects.
#:project ../src/VolatilityModels.IO
#:project ../src/VolatilityModels.Plots
#:property PublishAot=false

using VolatilityModels;
using VolatilityModels.Distributions;
using VolatilityModels.Evaluation;
using VolatilityModels.IO;
using VolatilityModels.Models;
using VolatilityModels.Plots;

// Data: a file as it was downloaded or, without one, a path of a known model.
var truth = new Dictionary<string, double> { ["mean"] = 0.03, ["omega"] = 0.02, ["alpha"] = 0.02, ["gamma"] = 0.13, ["beta"] = 0.9 };
MarketData data = args is [var file]
    ? MarketData.FromPrices(PriceFile.Read(file).Closes, ReturnUnit.Percent)
    : new Gjr().Filter(MarketData.FromReturns([1.0], ReturnUnit.Percent), truth).Simulate(2000, 1, new(Seed: 1)).ToMarketData();
Console.WriteLine(data);

// A fit and its forecast.
var fit = new Gjr { Innovations = Innovation.StudentT }.Fit(data);
Console.WriteLine(fit);
Console.WriteLine(fit.Forecast(5));

// A horse race out of sample.
var study = new RollingStudy { Window = data.Count / 2, RefitEvery = 20 }.Run([new Garch(), new Gjr(), new Egarch()], data);
Console.WriteLine(study.ModelConfidenceSet(Loss.Qlike));

// Pictures.
fit.PlotVolatility().Save("artifacts/volatility.png");
fit.PlotForecast(22).Save("artifacts/forecast.svg");
study.PlotCumulativeLoss(Loss.Qlike).Save("artifacts/losses.png");
Console.WriteLine($"Saved three charts in {Path.GetFullPath("artifacts")}");
