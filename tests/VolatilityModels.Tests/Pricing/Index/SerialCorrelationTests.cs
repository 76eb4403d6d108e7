using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;
using VolatilityModels.Benchmarks;
using VolatilityModels.Estimation;
using VolatilityModels.Models;
using VolatilityModels.Pricing;
using static VolatilityModels.Tests.Support.KnownPricingModels;

namespace VolatilityModels.Tests.Pricing;

public partial class SerialCorrelationTests
{
    [Theory]
    [InlineData("garch")]
    [InlineData("heston-nandi-kernel")]
    [InlineData("realized-gram-charlier")]
    public void NeweyWestErrorsAreThoseOfDifferencedDailyLikelihoods(string name)
    {
        const int Lags = 12, Days = 1003;
        var (model, data) = (Model(name) with { NeweyWestLags = Lags }, Data(name, Days, autocorrelation: 0.85));
        var fit = model.Fit(data);

        var scores = Matrix<double>.Build.DenseOfColumns(fit.Parameters.Select(row =>
            Daily(row, 1e-4).Zip(Daily(row, -1e-4), (up, down) => (up - down) / (2e-4 * row.StandardError))));
        var weights = Matrix<double>.Build.Dense(Days, Days, (s, t) => Math.Max(0, 1 - Math.Abs(s - t) / (Lags + 1.0)));
        var bread = Matrix<double>.Build.DenseOfArray(fit.Covariance(CovarianceKind.Hessian));

        fit.Parameters.Select(row => row.StandardError)
            .ShouldBeRelativelyClose((bread * scores.TransposeThisAndMultiply(weights * scores) * bread).Diagonal().Select(Math.Sqrt), 1e-5);

        Series Daily(ParameterEstimate moved, double errors) => model
            .Filter(data, fit.Parameters.ToDictionary(row => row.Name, row => row.Estimate + (row == moved ? errors * row.StandardError : 0)))
            .DailyLogLikelihood();
    }

    [Fact]
    public void OnlyNeweyWestIntervalsCoverTheTruthWhenPricingErrorsPersist()
    {
        Coverage.WithTheIndex("garch", 0.85, lags: 0, days: 3000, markets: 200).Values.Should().OnlyContain(share => share < 0.7);
        Coverage.WithTheIndex("garch", 0.85, lags: 60, days: 3000, markets: 200).Values.Should().OnlyContain(share => share > 0.85);
    }

    [Fact]
    public void AFitWarnsUntilItHasTheLagsThatItNames()
    {
        var (model, data) = (Model("garch"), Data("garch", 1000, autocorrelation: 0.85));
        var plain = model.Fit(data);

        string message = plain.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.CorrelatedErrors).Which.Message;
        int lags = int.Parse(NamedLags().Match(message).Groups[1].Value, CultureInfo.InvariantCulture);
        var corrected = (model with { NeweyWestLags = lags }).Fit(data);

        lags.Should().BeInRange(30, 55, "Andrews's rule gives 42 days at the true autocorrelation");
        corrected.Warnings.Should().BeEmpty();
        corrected.LogLikelihood.Should().Be(plain.LogLikelihood);
        corrected.ToString().Should().Contain($"Newey-West standard errors to lag {lags}");
        (model with { NeweyWestLags = 2 }).Fit(data).Warnings.Should().Equal(plain.Warnings);
    }

    [Fact]
    public void NoWarningIsGivenWithoutPersistenceQuotesOrAWishForErrors()
    {
        var (model, persistent) = (Model("garch"), Data("garch", 1000, autocorrelation: 0.85));

        model.Fit(Data("garch", 1000)).Warnings.Should().BeEmpty();
        new VixModel(model.Model) { Terms = LikelihoodTerms.Returns }.Fit(persistent).Warnings.Should().BeEmpty();
        model.Fit(persistent, new() { StandardErrors = false }).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void TooManyLagsAreRefused()
    {
        var model = Model("garch");

        FluentActions.Invoking(() => model with { NeweyWestLags = -1 }).Should().Throw<ArgumentOutOfRangeException>();
        FluentActions.Invoking(() => (model with { NeweyWestLags = 101 }).Fit(Data("garch", 400)))
            .Should().Throw<VolatilityDataException>().WithMessage("*NeweyWestLags can be at most 100*");
    }

    [GeneratedRegex(@"NeweyWestLags = (\d+)")]
    private static partial Regex NamedLags();
}
