using System.Text.Json;
using MathNet.Numerics.Statistics;
using VolatilityModels.Estimation;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Models;

public class SvReferenceTests
{
    [DataTheory]
    [InlineData("SV", false, false)]
    [InlineData("SV-t", false, true)]
    [InlineData("RSV", true, false)]
    [InlineData("RSV-t", true, true)]
    public void TheNikkeiPosteriorMatchesAnIndependentExactSampler(string name, bool realized, bool student)
    {
        var reference = SharedData.Reference("sv.json").GetProperty(name);

        var fit = Thorough(realized, student).Fit(SharedData.NikkeiFirstWindow());

        fit.Model.Name.Should().Be(name);
        fit.Warnings.Should().BeEmpty();
        fit.Posterior.Should().HaveCount(reference.EnumerateObject().Count() - 1);
        fit.Posterior.Should().AllSatisfy(draws => ShouldMatch(draws, reference.GetProperty(draws.Name), "monte_carlo_se"));
        fit.Posterior.Max(draws => draws.InefficiencyFactor).Should().BeLessThan(4);

        // The reference's deviation is that of each draw's expected variance, before the next day's own shock.
        var forecast = fit.Forecast(1);
        double deviation = fit.Next.Means.Zip(fit.Next.Parameters, (mean, p) => Math.Exp(mean + p.StepVariance / 2)).StandardDeviation();
        ShouldMatch("the next day", forecast.Variances[0], forecast.MonteCarloErrors[0],
            deviation, reference.GetProperty("next_day_variance"), "monte_carlo_se");
    }

    [DataTheory]
    [InlineData("sv", false, false)]
    [InlineData("sv_leverage", true, false)]
    [InlineData("sv_t_leverage", true, true)]
    public void TheNikkeiPosteriorAndPathMatchStochvolUnderItsPriors(string name, bool leverage, bool student)
    {
        var reference = SharedData.Reference("stochvol.json").GetProperty(name);
        var priors = new SvPriors { Nu = Prior.Gamma(1, 0.1) };
        var model = Thorough(realized: false, student) with { Leverage = leverage, Priors = priors, KeepPaths = true };

        var fit = model.Fit(SharedData.NikkeiFirstWindow());

        // Under this prior nu has a long tail, and 10,000 draws leave an error of about 5% in its deviation.
        var posterior = student ? (model with { Draws = 12_500, KeepPaths = false }).Fit(fit.Data).Posterior : fit.Posterior;
        posterior.Should().AllSatisfy(draws => ShouldMatch(draws, reference.GetProperty("parameters").GetProperty(draws.Name), "mc_se"));
        foreach (int day in (int[])[1, 250, 500, 750, 1000])
        {
            double[] draws = [.. Enumerable.Range(0, fit.SmoothedPath.KeptDraws)
                .Select(draw => fit.SmoothedPath.LogVarianceDraw(draw)[day - 1])];
            var expected = reference.GetProperty("log_variance").GetProperty($"h_{day}");
            ShouldMatch(new ParameterDraws($"h_{day}", draws, model.Chains), expected, "mc_se");
        }
    }

    [DataFact]
    public void TheFilterSurvivesTheDayAfterTheBrexitVote() =>
        (SvCases.Quick(realized: true) with { Particles = 2000 }).Fit(SharedData.NikkeiFirstWindow()[550..700])
            .FilterWarnings.Should().BeEmpty();

    private static SvModel Thorough(bool realized, bool student) =>
        SvCases.Quick(realized, student) with { Mean = MeanEquation.Zero, Chains = 4, Draws = 2500, WarmUp = 500 };

    private static void ShouldMatch(ParameterDraws draws, JsonElement reference, string errorKey) =>
        ShouldMatch(draws.Name, draws.Mean, draws.MonteCarloError, draws.StandardDeviation, reference, errorKey);

    private static void ShouldMatch(string name, double mean, double error, double deviation, JsonElement reference, string errorKey)
    {
        double combinedError = double.Hypot(error, reference.GetProperty(errorKey).GetDouble());
        mean.Should().BeApproximately(reference.GetProperty("mean").GetDouble(), 4 * combinedError, name);
        deviation.ShouldBeRelativelyClose(reference.GetProperty("sd").GetDouble(), 0.1, name);
    }
}
