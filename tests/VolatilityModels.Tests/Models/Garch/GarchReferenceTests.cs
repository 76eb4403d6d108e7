using System.Globalization;
using System.Text.Json;
using VolatilityModels.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Models;

[Trait("Category", "Engine")]
public class GarchReferenceTests
{
    private static MarketData Dem2Gbp => MarketData.FromReturns(SharedData.Column("dem2gbp.csv", "return_pct"), ReturnUnit.Percent);

    [DataTheory]
    [InlineData("garch11_normal", "mean omega alpha beta")]
    [InlineData("garch21_normal", "mean omega alpha alpha2 beta")]
    [InlineData("gjr11_t", "mean omega alpha gamma beta nu")]
    [InlineData("egarch111_normal", "mean omega tau2 tau1 beta")]
    [InlineData("garch11_skewt", "mean omega alpha beta nu skew")]
    [InlineData("garch11_ged", "mean omega alpha beta shape")]
    [InlineData("aparch111_normal", "mean omega alpha gamma beta power")]
    [InlineData("ar1_garch11_normal", "mean ar1 omega alpha beta")]
    [InlineData("aparch111_normal_nikkei", "mean omega alpha gamma beta power")]
    public void PythonsArchIsReproduced(string key, string names)
    {
        var entry = SharedData.Reference("arch.json").GetProperty(key);
        var data = key.EndsWith("nikkei", StringComparison.Ordinal)
            ? SharedData.NikkeiFirstWindow()
            : SharedData.Market("spx_study.csv", "return_cc", ReturnUnit.Percent);
        GarchTypeModel model = key switch
        {
            "garch11_normal" => new Garch(),
            "garch21_normal" => new Garch { ArchOrder = 2 },
            "gjr11_t" => new Gjr { Innovations = Innovation.StudentT },
            "egarch111_normal" => new Egarch(),
            "garch11_skewt" => new Garch { Innovations = Innovation.SkewedT },
            "garch11_ged" => new Garch { Innovations = Innovation.Ged },
            "ar1_garch11_normal" => new Garch { Mean = MeanEquation.Autoregressive(1) },
            _ => new Aparch(),
        };
        var (given, fit) = Reproduce(model, data, entry, entry.Named("parameters", names));

        if (entry.TryGetProperty("mean_forecast", out _))
        {
            given.Forecast(22).Means.ShouldBeRelativelyClose(entry.Numbers("mean_forecast"), 1e-10);
            given.Forecast(22).ReturnVariances.ShouldBeRelativelyClose(entry.Numbers("return_variance_forecast"), 1e-10);
        }

        fit.Warnings.Count(warning => warning.Kind == WarningKind.ParameterOnBound)
            .Should()
            .Be(entry.GetProperty("parameters_on_bound").GetArrayLength());
        if (model is Garch && model.Innovations != Innovation.Ged)
        {
            // arch's errors are numerical, good to about 1e-3.
            ShouldMatch(fit.Parameters, row => row.StandardError, entry.Named("standard_errors_robust", names), 2e-3);
            ShouldMatch(fit.ParametersWith(CovarianceKind.Hessian), row => row.StandardError, entry.Named("standard_errors_classic", names), 2e-3);
            new[] { fit.Aic, fit.Bic }.ShouldBeRelativelyClose([entry.Number("aic"), entry.Number("bic")], 1e-9);
        }
    }

    [DataTheory]
    [InlineData("sgarch11_dem2gbp", "mean omega alpha beta")]
    [InlineData("egarch11_dem2gbp", "mean omega tau1 beta tau2")]
    [InlineData("sgarch11_x_nikkei", "mean omega alpha beta theta[rv]")]
    [InlineData("realgarch11_spy", "omega gamma beta delta1 delta2 phi sigma kappa")]
    public void RugarchIsReproduced(string key, string names)
    {
        var entry = SharedData.Reference("rugarch.json").GetProperty(key);
        var nikkei = SharedData.NikkeiFirstWindow();
        (GarchTypeModel Model, MarketData Data) pair = key switch
        {
            "sgarch11_dem2gbp" => (new Garch(), Dem2Gbp),
            "egarch11_dem2gbp" => (new Egarch(), Dem2Gbp),
            "sgarch11_x_nikkei" => (new Garch(), nikkei.WithRegressor(nikkei.RealizedMeasures[0].Values, "rv")),
            _ => (
                new RealizedGarch { Mean = MeanEquation.Zero },
                MarketData
                    .FromReturns(SharedData.Column("spy_realized_kernel.csv", "spy_oc", 100), ReturnUnit.Percent)
                    .WithRealizedVariance(SharedData.Column("spy_realized_kernel.csv", "spy_rk", 100))),
        };

        Reproduce(pair.Model with { Start = VarianceStart.Fixed(entry.Number("startup_value")) }, pair.Data, entry, entry.Named("parameters", names));
    }

    [DataFact]
    public void FGarchAndThePublishedBenchmarkAreReproduced()
    {
        const string Names = "mean omega alpha beta";
        var (entry, published) = (
            SharedData.Reference("fgarch.json").GetProperty("garch11_dem2gbp"),
            SharedData.Reference("fgarch.json").GetProperty("fcp_benchmark"));
        var (_, fit) = Reproduce(new Garch { Start = VarianceStart.SampleVariance }, Dem2Gbp, entry, entry.Named("parameters", Names));

        ShouldMatch(fit.Parameters, row => row.Estimate, published.Named("parameters", Names), 2e-5);
        foreach (
            var (kind, name) in new[]
            {
                (CovarianceKind.Hessian, "hessian"),
                (CovarianceKind.OuterProduct, "outer_product"),
                (CovarianceKind.Robust, "qmle"),
            })
        {
            ShouldMatch(fit.ParametersWith(kind), row => row.StandardError, published.Named($"standard_errors_{name}", Names), 5e-5);
            Math.Sqrt(fit.Covariance(kind)[3, 3]).Should().Be(fit.ParametersWith(kind)["beta"].StandardError);
        }
    }

    [DataFact]
    public void WatanabeAndNakajimasFitsAreReproduced()
    {
        var nikkei = SharedData.Market("nikkei_study.csv", "return_cc", ReturnUnit.Percent, "rv5");
        foreach (var window in SharedData.Reference("papers.json").GetProperty("nikkei_forecasting").EnumerateObject().Select(own => own.Value))
        {
            var data = nikkei.Between(Date("from"), Date("to"));
            foreach (string key in new[] { "EGARCH", "EGARCHt", "REGARCH", "REGARCHt" })
            {
                GarchTypeModel model = key[0] == 'R' ? new RealizedEgarch().Fix("phi", 1) : new Egarch { Shock = EgarchShock.Quadratic };
                var fit = (
                    model with
                    {
                        Mean = MeanEquation.Zero,
                        Start = VarianceStart.Unconditional,
                        Innovations = key[^1] == 't' ? Innovation.StudentT : Innovation.Normal,
                    }).Fit(data);
                var expected = window.GetProperty(key).GetProperty("parameters");

                fit.LogLikelihood.Should().BeApproximately(window.GetProperty(key).Number("ll"), 1e-3, key);
                fit.Parameters["beta"].Estimate.ShouldBeRelativelyClose(expected.Number("beta"), 1e-4);
                (fit.Parameters["omega"].Estimate / (1 - fit.Persistence))
                    .Should()
                    .BeApproximately(expected.Number("omega"), 1e-3, "the paper's ω is the mean of log h");
            }

            DateOnly Date(string name) => DateOnly.Parse(window.GetProperty(name).GetString()!, CultureInfo.InvariantCulture);
        }
    }

    /// <summary>The same likelihood, variances and forecasts at the peer's parameters, and a maximum at least as high.</summary>
    private static (GarchTypeFit Given, GarchTypeFit Fit) Reproduce(
        GarchTypeModel model,
        MarketData data,
        JsonElement entry,
        Dictionary<string, double> parameters)
    {
        var (given, fit) = (model.Filter(data, parameters), model.Fit(data));
        given.LogLikelihood.Should().BeApproximately(entry.Number("log_likelihood"), 1e-8);
        given.ConditionalVariances[..3].ShouldBeRelativelyClose(entry.Numbers("first_variances"), 1e-10);
        given.ConditionalVariances[^3..].ShouldBeRelativelyClose(entry.Numbers("last_variances"), 1e-10);
        if (entry.TryGetProperty("variance_forecast", out var forecast))
        {
            given.Forecast(forecast.GetArrayLength()).Variances.ShouldBeRelativelyClose(entry.Numbers("variance_forecast"), 1e-10);
        }

        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeGreaterThan(entry.Number("log_likelihood") - 1e-6);
        return (given, fit);
    }

    private static void ShouldMatch(
        ParameterTable table,
        Func<ParameterEstimate, double> figure,
        Dictionary<string, double> expected,
        double tolerance) => table.Should().AllSatisfy(row => figure(row).ShouldBeRelativelyClose(expected[row.Name], tolerance, row.Name));
}
