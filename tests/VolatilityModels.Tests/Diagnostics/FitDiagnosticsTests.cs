using VolatilityModels.Diagnostics;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Diagnostics;

public class FitDiagnosticsTests
{
    private static readonly MarketData Data = Experiments.Market(3000);

    [Fact]
    public void TheRightModelPassesAndAConstantVarianceFails()
    {
        var right = FitDiagnostics.Of(new Gjr().Fit(Data));
        var z = right.Returns;
        new[] { right.SignBias, z.LjungBox, z.LjungBoxOfSquares, z.ArchLm, z.JarqueBera, z.BontempsMeddahi }
            .Should().OnlyContain(test => !test.Rejects(0.005));
        right.Returns.Summary.StandardDeviation.Estimate.Should().BeApproximately(1, 0.02);
        right.Measures.Should().BeEmpty();

        var wrong = FitDiagnostics.Of(new Garch().Fix("alpha", 0).Fix("beta", 0).Fit(Data));
        new[] { wrong.SignBias, wrong.Returns.LjungBoxOfSquares, wrong.Returns.ArchLm, wrong.Returns.JarqueBera }
            .Should().OnlyContain(test => test.Rejects(0.005));
    }

    [Fact]
    public void ARealizedModelsMeasurementResidualsAreTestedToo()
    {
        var fit = new RealizedEgarch().Fit(Data);
        var diagnostics = FitDiagnostics.Of(fit, lags: 5);
        diagnostics.Measures["rv"].ArchLm.Statistic.Should().Be(ResidualTests.ArchLm(fit.MeasurementResiduals["rv"], 5).Statistic);
        diagnostics.SignBias.Statistic.ShouldBeRelativelyClose(
            ResidualTests.SignBias([.. Data.Returns.Zip(fit.ConditionalMeans, (r, mean) => r - mean)], fit.ConditionalVariances).Statistic, 1e-9);
        diagnostics.ToHtml().Should().Contain("Measurement residuals of rv").And.Contain("Negative size bias");
    }

    [Fact]
    public void AFitWithoutResidualsIsRefused() =>
        FluentActions.Invoking(() => FitDiagnostics.Of(new Har().Fit(Data)))
            .Should().Throw<ArgumentException>().WithMessage("*NextDay.Residuals*");
}
