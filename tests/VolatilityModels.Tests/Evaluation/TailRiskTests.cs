using MathNet.Numerics.Distributions;
using VolatilityModels.Distributions;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Evaluation;

public class TailRiskTests
{
    private static readonly MarketData Data = Experiments.Market(1000);

    [Fact]
    public void OneDayUnderStudentsLawIsExact()
    {
        var fit = new Gjr { Innovations = Innovation.StudentT }.Fix("nu", 5).Fit(Data);
        var risk = new TailRisk().Forecast(fit);
        double mean = fit.Parameters["mean"].Estimate, scale = Math.Sqrt(fit.Forecast(1).Variances[0] * 3 / 5), t = StudentT.InvCDF(
            0, 1, 5, 0.01);
        (risk.Paths, risk.Origin).Should().Be((0, Data.Dates![^1]));
        risk.ValueAtRisk(1 - 0.99).ShouldBeRelativelyClose(mean + scale * t, 1e-7);
        risk.ExpectedShortfall(0.01).ShouldBeRelativelyClose(mean - scale * StudentT.PDF(0, 1, 5, t) * (5 + t * t) / 4 / 0.01, 1e-7);
        risk.ToString().Should().Contain("exact");
    }

    [Fact]
    public void OneDayOfHistoricalSimulationRescalesTheWorstResiduals()
    {
        var fit = new Garch { Mean = MeanEquation.Zero }.Fit(Data);
        var risk = new TailRisk { FilteredHistorical = true, Levels = [0.07, 0.0125] }.Forecast(fit);
        double[] worst = [.. fit.StandardizedResiduals.Order().Select(z => z * Math.Sqrt(fit.Forecast(1).Variances[0]))];
        new[] { risk.ValueAtRisk(0.07), risk.ExpectedShortfall(0.07), risk.ValueAtRisk(0.0125), risk.ExpectedShortfall(0.0125) }
            .ShouldBeRelativelyClose([worst[69], worst[..70].Average(), worst[12], (worst[..12].Sum() + worst[12] / 2) / 12.5], 1e-12);
    }

    [Fact]
    public void AtConstantVarianceTenDaysFollowTheSquareRootRule()
    {
        var fit = new Garch().Fix("mean", 0.1).Fix("omega", 4).Fix("alpha", 0).Fix("beta", 0).Fit(Data);
        var risk = new TailRisk { Paths = 400_000 }.Forecast(fit, horizon: 10);
        double z = Normal.InvCDF(0, 1, 0.025);
        risk.ValueAtRisk(0.025).ShouldBeRelativelyClose(1 + Math.Sqrt(40) * z, 0.01);
        risk.ExpectedShortfall(0.025).ShouldBeRelativelyClose(1 - Math.Sqrt(40) * Normal.PDF(0, 1, z) / 0.025, 0.01);
    }

    [Theory]
    [InlineData(false, false, 5)]
    [InlineData(false, true, 5)]
    [InlineData(true, false, 1)]
    [InlineData(true, true, 5)]
    public void FreshPathsBreachAtTheStatedRateOnAnyNumberOfThreads(bool stochastic, bool historical, int days)
    {
        IReturnModelFit fit = stochastic ? new StochasticVolatility
        {
            Chains = 1,
            Draws = 200,
            WarmUp = 100,
            Particles = 200
        }.Fit(Data[..300]) : new Gjr().Fit(Data);
        var settings = new TailRisk { FilteredHistorical = historical, MaxThreads = 1 };
        var risk = settings.Forecast(fit, days);
        double[] tail = [.. fit.Simulate(days, 100_000, new(7) { Bootstrap = historical }).CumulativeReturns(days).Where(sum =>
            sum < risk.ValueAtRisk(0.05))];
        tail.Length.Should().BeInRange(4600, 5400);
        tail.Average().ShouldBeRelativelyClose(risk.ExpectedShortfall(0.05), 0.03);
        (settings with { MaxThreads = 8 }).Forecast(fit, days).ExpectedShortfall(0.01).Should().Be(risk.ExpectedShortfall(0.01));
    }

    [Fact]
    public void AnInfiniteVarianceGivesAQuantileButNoShortfall()
    {
        var model = new Egarch { Shock = EgarchShock.Quadratic, Innovations = Innovation.StudentT }.Fix("nu", 6);
        var settings = new TailRisk { Levels = [0.05], Paths = 2000 };
        var risk = settings.Forecast(model.Fit(Data), horizon: 5);
        risk.ValueAtRisk(0.05).Should().BeNegative();
        risk.ExpectedShortfall(0.05).Should().Be(double.NaN);
        risk.Warnings.Should().Contain(warning => warning.Kind == WarningKind.InfiniteVariance);
        (settings with { FilteredHistorical = true }).Forecast(model.Fit(Data), horizon: 5).ExpectedShortfall(0.05).Should().BeNegative();

        var study = new RollingStudy { Window = 980, RefitEvery = 99, Horizons = [1, 5], Risk = settings }.Run([model, new Garch()], Data);
        (study.RiskLosses(0.05, horizon: 1).Models.Count, study.RiskLosses(0.05, horizon: 5).Models.Count).Should().Be((2, 1));
    }

    [Fact]
    public void WhatCannotBeMeasuredIsRefused()
    {
        var fit = new Garch().Fit(Data[..80]);
        new TailRisk().Invoking(risk => risk.Forecast(new Har().Fit(Data)))
            .Should().Throw<ArgumentException>().WithMessage("*only the variance*");
        new TailRisk { Paths = 1000 }.Invoking(risk => risk.Forecast(fit, 5)).Should().Throw<ArgumentException>().WithMessage("*from 5,000*");
        new TailRisk { FilteredHistorical = true }.Invoking(risk => risk.Forecast(fit))
            .Should().Throw<VolatilityDataException>().WithMessage("*100 residuals*80*");
        new TailRisk().Forecast(fit).Invoking(risk => risk.ValueAtRisk(0.1))
            .Should().Throw<KeyNotFoundException>().WithMessage("*0.01, 0.025, 0.05*");
    }

    [Fact]
    public void AStudysBacktestsPassTheRightModelAndRejectAConstantOne()
    {
        var data = Experiments.Market(4500);
        IVolatilityModel[] models =
            [new Gjr { Name = "right" }, new Garch { Name = "constant" }.Fix("alpha", 0).Fix("beta", 0), new Har { Name = "har" }];
        var study = new RollingStudy { RefitEvery = 250, Horizons = [1, 3], Risk = new() { Levels = [0.05], Paths = 1000 } }.Run(models, data);

        var (first, lone) = (study.Risks("right")[0], new TailRisk().Forecast(models[0].Fit(data[..1000])));
        (first.ValueAtRisk, first.ExpectedShortfall, first.Return)
            .Should().Be((lone.ValueAtRisk(0.05), lone.ExpectedShortfall(0.05), data.Returns[1000]));
        study.Risks("right")[1].Return.ShouldBeRelativelyClose(data.Returns[1000..1003].Sum(), 1e-12);
        study.Backtest("right", 0.05).DynamicQuantile.Rejects(0.01).Should().BeFalse();
        study.Backtest("constant", 0.05).DynamicQuantile.Rejects(0.01).Should().BeTrue();
        var threeDays = study.Backtest("right", 0.05, horizon: 3);
        (threeDays.Observations, threeDays.ConditionalCoverage.Rejects(0.01)).Should().Be((1166, false));

        var set = study.RiskLosses(0.05).ModelConfidenceSet();
        set.Included.Should().Equal("right");
        set.ToString().Should().Contain("Left out: har gave no return distribution");
        study.Invoking(result => result.Backtest("har", 0.05))
            .Should().Throw<InvalidOperationException>().WithMessage("*no return distribution*");
    }

    [Fact]
    public void ATailRiskThatFailsLeavesTheVarianceForecastAlone()
    {
        var (plain, model) = (new RollingStudy { Window = 90, Expanding = true }, new Garch());
        var study = (plain with { Risk = new() { FilteredHistorical = true } }).Run([model], Data[..130]);
        study.Failures.Should().HaveCount(10).And.OnlyContain(failure => failure.Fallback == StudyFallback.Nothing);
        study.Forecasts(model.Name).Should().Equal(plain.Run([model], Data[..130]).Forecasts(model.Name));
        study.Invoking(result => result.Backtest(model.Name, 0.01)).Should().Throw<InvalidOperationException>().WithMessage("*100 residuals*");
        study.Between(Data.Dates![100]).Backtest(model.Name, 0.01).Observations.Should().Be(30);
    }
}
