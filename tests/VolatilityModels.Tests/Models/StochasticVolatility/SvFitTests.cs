using System.Globalization;
using MathNet.Numerics.Statistics;
using VolatilityModels.Estimation;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Models;

public class SvFitTests
{
    private static readonly MarketData Data = SvCases.Data(300);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PercentAndDecimalReturnsGiveOnePosterior(bool fixLevels)
    {
        var decimals = MarketData.FromReturns([.. Data.Returns.Select(r => r / 100)], ReturnUnit.Decimal)
            .WithRealizedVariance([.. Data.RealizedMeasures[0].Values.Select(x => x / 1e4)]);
        var model = SvCases.Quick(realized: true, student: true) with { KeepPaths = fixLevels };
        double shift = Math.Log(1e4);

        var percent = (fixLevels ? model.Fix("mu", 0.3).Fix("mean", 0.1) : model).Fit(Data[..290]).Update(Data[290..]);
        var plain = (fixLevels ? model.Fix("mu", 0.3 - shift).Fix("mean", 0.001) : model).Fit(decimals[..290]).Update(decimals[290..]);

        plain.Parameters.Select(row => row.Name switch { "mu" => row.Estimate + shift, "mean" => 100 * row.Estimate, _ => row.Estimate })
            .ShouldBeRelativelyClose(percent.Parameters.Select(row => row.Estimate), 1e-6);
        plain.LogLikelihood.Should().BeApproximately(percent.LogLikelihood + 300 * Math.Log(100), 1e-4);
        plain.StandardizedResiduals.ShouldBeRelativelyClose(percent.StandardizedResiduals, 1e-5);
        ShouldScale(1e4, fit => fit.Forecast(5).Variances);
        ShouldScale(1e4, fit => fit.Forecast(2).Interval().Lower);
        ShouldScale(1e4, fit => fit.Forecast(2).MonteCarloErrors);
        ShouldScale(1e4, fit => fit.SmoothedPath.Variances);
        ShouldScale(100, fit => fit.SmoothedPath.Volatilities);
        ShouldScale(100, fit => fit.SmoothedPath.VolatilityBand().Upper);
        ShouldScale(100, fit => fit.Simulate(2, 5, new(1)).ReturnsOn(1));

        void ShouldScale(double factor, Func<SvFit, Series> values) =>
            values(plain).Select(x => factor * x).ShouldBeRelativelyClose(values(percent), 1e-5);
    }

    [Fact]
    public void OneSeedGivesTheSameBitsOnAnyNumberOfThreads()
    {
        var model = SvCases.Quick(student: true) with { Chains = 3, Draws = 200 };

        var (one, eight) = (model.Fit(Data, SvCases.OneThread), model.Fit(Data, new() { MaxThreads = 8 }));

        eight.Posterior["nu"].Draws.Should().Equal(one.Posterior["nu"].Draws)
            .And.NotEqual((model with { Seed = 2 }).Fit(Data).Posterior["nu"].Draws);
        eight.SmoothedPath.Volatilities.Should().Equal(one.SmoothedPath.Volatilities);
        eight.Forecast(2).Variances.Should().Equal(one.Forecast(2).Variances);
        one.Posterior["nu"].Draws[..200].Should().NotEqual(one.Posterior["nu"].Draws[200..400]);
    }

    [Fact]
    public void AWarmStartFromTheWindowBeforeCutsTheWarmUpAndKeepsThePosterior()
    {
        var model = SvCases.Quick(student: true) with { Draws = 2000 };

        var warm = model.Fit(Data[1..], new() { WarmStart = model.Fit(Data[..^1]) });

        warm.Posterior.WarmUp.Should().Be(50);
        ShouldAgree(warm, (model with { Seed = 2 }).Fit(Data[1..]));
    }

    [Fact]
    public void AWarmStartThatDoesNotSuitFallsBackOnTheFullWarmUp()
    {
        var model = SvCases.Quick(realized: true);
        var elsewhere = model.Fit(SvCases.Draw(SvCases.Typical with { Phi = 0.5, Xi = 1, SigmaU = 1 }, 300, new Random(2)).Data);

        var warm = model.Fit(Data, new() { WarmStart = elsewhere });

        warm.Posterior.WarmUp.Should().Be(50 + model.WarmUp);
        ShouldAgree(warm, (model with { Seed = 2 }).Fit(Data));
        SvCases.Quick().Fit(Data, new() { WarmStart = elsewhere }).Posterior.WarmUp.Should().Be(model.WarmUp, "those are other parameters");
    }

    [Fact]
    public void WithEveryParameterFixedThePathIsSampledAndTheTablePrints()
    {
        var (data, truth) = SvCases.Draw(SvCases.Typical with { Rho = 0, Nu = double.PositiveInfinity, Mean = 0 }, 2000, new Random(3));
        var model = (SvCases.Quick() with { Leverage = false, Mean = MeanEquation.Zero, Draws = 500, Particles = 500 }).FixAll(SvCases.Typical);

        var fit = model.Fit(data);

        var (lower, upper) = fit.SmoothedPath.VolatilityBand(0.9);
        truth.Select((g, day) => lower[day] < Math.Exp(g / 2) && Math.Exp(g / 2) < upper[day] ? 1.0 : 0).Average()
            .Should().BeApproximately(0.9, 0.04);
        fit.Parameters.Should().HaveCount(3).And.OnlyContain(row => row.IsFixed);
        fit.Posterior.Should().BeEmpty();
        fit.ToString().Should().MatchRegex(@"phi +0\.9200 +fixed");
        model.Fit(data[..100], new() { WarmStart = fit }).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void BandsFromMomentsAgreeWithThoseOfTheKeptPaths()
    {
        var model = SvCases.Quick() with { Chains = 2, Draws = 10_000 };

        var (summary, kept) = (model.Fit(Data[..60]).SmoothedPath, (model with { KeepPaths = true }).Fit(Data[..60]).SmoothedPath);

        summary.VolatilityBand().Lower.ShouldBeRelativelyClose(kept.VolatilityBand().Lower, 0.025);
        summary.VolatilityBand().Upper.ShouldBeRelativelyClose(kept.VolatilityBand().Upper, 0.025);
        double[] day = [.. Enumerable.Range(0, kept.KeptDraws).Select(draw => kept.LogVarianceDraw(draw)[17])];
        double[] moments = [summary.LogVariances[17], summary.LogVarianceDeviations[17], summary.Volatilities[17], summary.Variances[17]];
        moments.ShouldBeRelativelyClose(
            [day.Mean(), day.PopulationStandardDeviation(), day.Average(g => Math.Exp(g / 2)), day.Average(Math.Exp)], 1e-9);
        summary.Invoking(path => path.LogVarianceDraw(0)).Should().Throw<InvalidOperationException>().WithMessage("*KeepPaths*");
    }

    [Fact]
    public void MemoryDoesNotGrowWithDrawsTimesDays()
    {
        (Allocated(2200) - Allocated(200)).Should().BeLessThan(2000L * Data.Count * sizeof(double) / 5);

        static long Allocated(int draws)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            (SvCases.Quick() with { Draws = draws }).Fit(Data, SvCases.OneThread);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void ZeroReturnsNeedNoOffset()
    {
        var model = SvCases.Quick() with { Mean = MeanEquation.Zero };

        var (zeros, nearly) = (model.Fit(Sparse(0)), model.Fit(Sparse(1e-12)));

        zeros.Warnings.Should().BeEmpty();
        zeros.Parameters.Select(row => row.Estimate).ShouldBeRelativelyClose(nearly.Parameters.Select(row => row.Estimate), 1e-6);

        static MarketData Sparse(double value) => Data.WithReturns((r, day) => day % 15 == 0 ? value : r);
    }

    [Fact]
    public void StalePricesThatLeaveNoPosteriorAreRefused() => (SvCases.Quick() with { Mean = MeanEquation.Zero, Draws = 200 })
        .Invoking(model => model.Fit(Data.WithReturns((r, day) => day is >= 100 and < 160 ? 0 : r)))
        .Should().Throw<VolatilityDataException>().WithMessage("60 of the 300 returns are exactly 0*stale*");

    [Fact]
    public void AReplacedPriorIsUsed() =>
        (SvCases.Quick() with { Priors = new() { Rho = Prior.Normal(0.5, 0.001) } }).Fit(Data)
            .Parameters["rho"].Estimate.Should().BeApproximately(0.5, 0.001);

    [Fact]
    public void PoorMixingAndIgnoredRegressorsShowInTheTable()
    {
        var fit = (SvCases.Quick() with { Draws = 50, Name = "<b>" }).Fit(Data.WithRegressor(Data.Returns, "dummy"));

        fit.Warnings.Should().Contain(warning => warning.Kind == WarningKind.PoorMixing && warning.Subject == "phi");
        fit.ToString().Should().Contain("Warning: The chain for phi mixed poorly").And.Contain("'dummy' was left out");
        fit.ToHtml().Should().Contain("&lt;b&gt;");
    }

    [Fact]
    public void TablesAreTheSameInEveryCulture()
    {
        string invariant = Print(CultureInfo.InvariantCulture);

        Print(new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } }).Should().Be(invariant);
        invariant.Should().ContainAll("Geweke p", "inefficiency", "R-hat", "Log-likelihood", "sigma_u", "Smoothed volatility", "Updated to");

        static string Print(CultureInfo culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                var fit = (SvCases.Quick(realized: true) with { Draws = 50 }).Fit(Data[..50]).Update(Data[50..52]);
                return string.Concat(fit, fit.Posterior, fit.Posterior[0], fit.SmoothedPath, fit.Forecast(2), fit.Model.Priors);
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }
    }

    [Fact]
    public void ProgressRisesToOneAndCancellationStopsAChain()
    {
        var model = SvCases.Quick() with { Chains = 2 };
        List<double> shares = [];
        using var source = new CancellationTokenSource();

        model.Fit(Data, new() { Progress = new Reporter(shares.Add) });

        shares.Should().HaveCountGreaterThan(10).And.BeInAscendingOrder().And.EndWith(1);
        (model with { Draws = 100_000 })
            .Invoking(slow => slow.Fit(Data, new() { Progress = new Reporter(_ => source.Cancel()), CancellationToken = source.Token }))
            .Should().Throw<OperationCanceledException>();
    }

    private static void ShouldAgree(SvFit fit, SvFit other) => fit.Posterior.Zip(other.Posterior).Should().AllSatisfy(pair =>
    {
        pair.First.Mean.Should().BeApproximately(pair.Second.Mean, 4 * double.Hypot(pair.First.MonteCarloError, pair.Second.MonteCarloError));
        pair.First.MixingWarning.Should().BeNull();
    });

    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
