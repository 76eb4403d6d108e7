using VolatilityModels.Evaluation;

namespace VolatilityModels.Tests.Evaluation;

public class ForecastCombinationTests
{
    private static readonly MarketData Data = Experiments.Market(400);
    private static readonly SmoothingModel Good = new("good");
    private static readonly SmoothingModel High = new("high", Bias: 1.6);
    private static readonly RollingStudy Study = new() { Window = 100, Horizons = [1, 5] };

    [Theory]
    [InlineData(CombinationRule.Mean)]
    [InlineData(CombinationRule.InverseMse)]
    [InlineData(CombinationRule.Qlike)]
    public void WeightsComeFromTheLossesKnownAtEachOrigin(CombinationRule rule)
    {
        var study = Study.Run([Good, High, new ForecastCombination(Good, High) { Rule = rule, LookBack = 60, Name = "both" }], Data);
        var losses = study.Losses(rule == CombinationRule.Qlike ? Loss.Qlike : Loss.Mse);
        var (weights, good, high) = (study.Parameters("both")["good"], study.Forecasts("good"), study.Forecasts("high"));
        foreach (var (position, row) in study.Forecasts("both").Index())
        {
            int known = row.Origin.Index - 99;
            var past = Math.Max(0, known - 60)..known;
            (double first, double second) = (losses["good"][past].Sum(), losses["high"][past].Sum());
            double weight = rule == CombinationRule.Mean || known < 20 ? 0.5
                : rule == CombinationRule.InverseMse ? second / (first + second) : 1 / (1 + Math.Exp((first - second) / 2));
            weights[known].ShouldBeRelativelyClose(weight, 1e-11);
            row.Variance.ShouldBeRelativelyClose(weight * good[position].Variance + (1 - weight) * high[position].Variance, 1e-11);
            row.SummedVariance
                .ShouldBeRelativelyClose(weight * good[position].SummedVariance + (1 - weight) * high[position].SummedVariance, 1e-11);
        }
    }

    [Fact]
    public void AMemberIsRunOnceAndItsFailuresShow()
    {
        int fits = 0;
        var counted = Good with { OnFit = (_, _) => Interlocked.Increment(ref fits) };
        var inner = new ForecastCombination(counted, new SmoothingModel("zero", Bias: 0));
        var study = Study.Run([counted, new ForecastCombination(inner, counted) { Name = "outer" }], Data);
        fits.Should().Be(301);
        study.Models.Should().Equal("good", "outer");
        study.Failures
            .Should().HaveCount(301).And.OnlyContain(failure => failure.Model == "outer" && failure.Reason.Contains("member zero failed"));
    }

    [Fact]
    public void ALoneFitLearnsItsWeightsOnItsLastDaysAndKeepsThem()
    {
        var fit = new ForecastCombination(Good, High) { Rule = CombinationRule.InverseMse, LookBack = 150 }.Fit(Data[..390]);
        var losses = new RollingStudy { Window = 240, RefitEvery = 1000 }.Run([Good, High], Data[..390]).Losses(Loss.Mse);
        double weight = losses.Mean("high") / (losses.Mean("good") + losses.Mean("high"));
        fit.Parameters["good"].Estimate.ShouldBeRelativelyClose(weight, 1e-12);
        fit.Update(Data[390..]).Forecast(3).Variances.ShouldBeRelativelyClose(
            Good.Fit(Data[..390]).Update(Data[390..]).Forecast(3).Variances.Select(variance => variance * (weight + 1.6 * (1 - weight))), 1e-12);
        fit.ToHtml().Should().Contain("InverseMse(good, high)").And.Contain("weight");
        new ForecastCombination(Good, High).Fit(Data[..30]).Parameters["high"].Estimate.Should().Be(0.5);
        new ForecastCombination(Good, High) { Rule = CombinationRule.Qlike }.Invoking(model => model.Fit(Data[..250]))
            .Should().Throw<VolatilityDataException>().WithMessage("*LookBack*251 days*");
    }
}
