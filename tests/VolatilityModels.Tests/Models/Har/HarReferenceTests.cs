using System.Text.Json;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Models;

public class HarReferenceTests
{
    [DataFact]
    public void LogHarWithLeverageMatchesStatsmodels()
    {
        var entry = SharedData.Reference("regressions.json").GetProperty("log_har_with_leverage");

        var fit = new Har { Leverage = true }.Fit(SharedData.NikkeiFirstWindow());

        fit.NextDay.Observations.Should().Be(entry.GetProperty("n").GetInt32());
        fit.Parameters.Select(row => row.Estimate).ShouldBeRelativelyClose(Numbers(entry, "coefficients"), 1e-8);
        fit.Parameters.Select(row => row.StandardError).ShouldBeRelativelyClose(Numbers(entry, "standard_errors"), 1e-8);
        fit.NextDay.AdjustedRSquared.ShouldBeRelativelyClose(entry.GetProperty("adjusted_r2").GetDouble(), 1e-8);
        fit.NextDay.ResidualVariance.ShouldBeRelativelyClose(entry.GetProperty("residual_variance").GetDouble(), 1e-8);
    }

    [DataTheory]
    [InlineData("har", HarVariant.Standard, 1)]
    [InlineData("har_h5", HarVariant.Standard, 5)]
    [InlineData("harj", HarVariant.Jump, 1)]
    [InlineData("harcj", HarVariant.ContinuousAndJump, 1)]
    [InlineData("harq", HarVariant.Quarticity, 1)]
    public void LevelsMatchHighfrequency(string name, HarVariant variant, int horizon)
    {
        const string File = "spy_realized_measures.csv";
        var entry = SharedData.Reference("highfrequency.json").GetProperty(name);
        double[] rv = SharedData.Column(File, "RV5"), bv = SharedData.Column(File, "BPV5"), closes = SharedData.Column(File, "close");
        var data = MarketData.FromPrices([closes[0], .. closes], ReturnUnit.Decimal)
            .WithRealizedVariance(rv)
            .WithRealizedMeasure(bv, "bv", MeasureKind.JumpRobust)
            .WithRealizedMeasure(SharedData.Column(File, "RQ5"), "rq", MeasureKind.Quarticity);
        if (variant == HarVariant.ContinuousAndJump)
        {
            double critical = 1.6448536269514722 * Math.Sqrt((Math.PI * Math.PI / 4 + Math.PI - 5) / 78);
            data = data.WithRealizedMeasure([.. rv.Zip(bv, (v, b) => 1 - b / v > critical ? v - b : 0)], "j", MeasureKind.Jump);
        }

        var regression =
            new Har { Variant = variant, Transform = HarTransform.Level, Target = HarTarget.Mean }.Fit(data).Regressions[horizon - 1];

        regression.Observations.Should().Be(entry.GetProperty("n").GetInt32());
        regression.Coefficients.ShouldBeRelativelyClose(Numbers(entry, "coefficients"), 1e-8);
    }

    private static IEnumerable<double> Numbers(JsonElement entry, string name) =>
        entry.GetProperty(name).EnumerateObject().Select(property => property.Value.GetDouble());
}
