using MathNet.Numerics.Statistics;
using VolatilityModels.Diagnostics;
using VolatilityModels.Estimation;
using VolatilityModels.Intraday;
using VolatilityModels.Numerics;
using VolatilityModels.Realized;
using static VolatilityModels.Tests.Intraday.IntradayData;

namespace VolatilityModels.Tests.Intraday;

public class IntradayAnalysisTests
{
    [Fact]
    public void TheWholeAnalysisFindsTheSlopesOfASimulatedTokyoDay()
    {
        var pair = TokyoPair(40);

        var asymmetric = new AsymmetricRegression().Fit(pair);
        var fit = new TimeVaryingRegression().Fit(pair);

        UnitRoot.Adf(pair.IndexChanges).Rejects(0.01).Should().BeTrue();
        asymmetric.Lags.Should().Be(0);
        asymmetric.Parameters.Select(parameter => parameter.Name).Should().Equal("const", "up_0", "down_0");
        asymmetric.Parameters["up_0"].Estimate.Should().BeApproximately(-2.5, 4 * asymmetric.Parameters["up_0"].StandardError);
        (fit.Converged, fit.Observations).Should().Be((true, 40 * 59 - 2));
        var slopes = fit.Coefficient("return_0").Smoothed.Estimates;
        var parts = pair.MeansByPartOfDay(slopes);
        parts.Groups.Select(part => (part.Label, part.Count)).Should().Equal(("09:10-11:30", 40 * 29), ("12:35-15:00", 40 * 30));

        // Smoothing blurs the steps at lunch and overnight, so the parts lie between the true slopes.
        parts[0].Mean.Should().BeInRange(-3, -2.7);
        parts[1].Mean.Should().BeInRange(-2.3, -2);
        pair.MeansByTimeOfDay(slopes)[new(10, 15)].Mean.Should().BeApproximately(-3, 0.2);
    }

    [Fact]
    public void ProfilesAreMeansOverDays()
    {
        var pair = TokyoPair(12);
        double[] atTen = [.. pair.Returns.Where((_, row) => pair.Times[row].TimeOfDay == new TimeOnly(10, 0)).Select(Math.Abs)];

        var group = pair.Profile(IntradayQuantity.AbsoluteReturn)[new(10, 0)];

        new[] { group.Count, group.Mean, group.StandardError }
            .ShouldBeRelativelyClose([12, atTen.Mean(), atTen.StandardDeviation() / Math.Sqrt(12)], 1e-12);
        Enum.GetValues<IntradayQuantity>().Select(quantity => pair.Profile(quantity).Groups.Average(row => row.Mean)).Should().Equal(
            [pair.Prices.Mean(), pair.IndexLevels.Mean(), 0, pair.Returns.Mean(), pair.IndexChanges.Mean(),
                pair.Returns.Average(Math.Abs), pair.IndexChanges.Average(Math.Abs)],
            (a, b) => Math.Abs(a - b) < 1e-9);
        pair.MeansBySign(pair.Returns)[-1].Mean.ShouldBeRelativelyClose(pair.Returns.Where(value => value < 0).Mean(), 1e-12);
        TokyoPair(1).Profile(IntradayQuantity.Return).ToString().Should().Contain("09:10").And.Contain("n/a");
        pair.Invoking(p => p.MeansBySign(p.Prices)).Should().Throw<VolatilityDataException>().WithMessage("*one for each*");
        pair.Invoking(p => p.MeansByPartOfDay(p.Returns, new TimeOnly(16, 0))).Should().Throw<ArgumentException>().WithMessage("*09:10*15:00*");
    }

    [Fact]
    public void TheErrorOfAGroupAllowsForDependenceWithinADay()
    {
        var pair = TokyoPair(400);
        var random = new RandomStream(2);
        var shocks = pair.Times.DistinctBy(time => time.Day).ToDictionary(time => time.Day, _ => random.NextNormal());

        var morning = pair.MeansByPartOfDay([.. pair.Times.Select(time => shocks[time.Day])])[0];

        // 400 independent days, where the 11,600 rows would suggest 0.009.
        morning.StandardError.Should().BeApproximately(0.05, 0.015);
    }

    [Fact]
    public void BicFindsTheLagsAndTheWaldTestsTellWhereTheAsymmetryIs()
    {
        var (returns, changes) = Simulate(new(3), 5000, asymmetry: 0.5);
        int[] breaks = [.. Enumerable.Range(1, 99).Select(day => 50 * day)];

        var fit = new AsymmetricRegression().Fit(returns, changes, breaks);

        (fit.Lags, fit.BicByLags.Count, fit.Regression.Observations, fit.Symmetry.DegreesOfFreedom).Should().Be((2, 11, 4998, 3));
        fit.Parameters.Should().Equal([0, 0, 0.1, 0, -2, -2, 0, 0, 0.3, -0.2], (p, truth) => Math.Abs(p.Estimate - truth) < 4 * p.StandardError);
        fit.Symmetry.PValue.Should().BeLessThan(1e-6);
        fit.ImpactSymmetry.PValue.Should().BeGreaterThan(1e-4);
        Enumerable.Range(0, 5000).Where(t => t >= 50 && t % 50 < 2).Sum(t => fit.Regression.Residuals[t - 2]).Should().BeApproximately(0, 1e-9);
        new AsymmetricRegression { MaxLags = 2 }.Fit(returns, changes).ToString().Should().Contain("higher MaxLags").And.NotContain("break");
    }

    [Fact]
    public void UnderSymmetryAndHeteroskedasticityThePValueIsUniform()
    {
        var random = new RandomStream(4);

        Enumerable.Range(0, 400).Select(_ => Simulate(random, 2000, asymmetry: 0))
            .Select(data => new AsymmetricRegression { Lags = 2 }.Fit(data.Returns, data.Changes).Symmetry.PValue).ShouldFollow(p => p);
    }

    [Fact]
    public void DataThatCannotShowAsymmetryIsRefused()
    {
        var (returns, changes) = Simulate(new(5), 100, 0);
        static void Refused(double[] returns, double[] changes, string message) =>
            new AsymmetricRegression().Invoking(model => model.Fit(returns, changes)).Should().Throw<VolatilityDataException>().WithMessage(message);

        Refused(returns[..30], changes[..30], "*at least 45*");
        Refused(returns, changes[1..], "*100 and 99*");
        Refused([.. returns.Select(Math.Abs)], changes, "*'down_0' is zero in every row*");
        Refused(returns, [.. changes[..16], double.NaN, .. changes[17..]], "*index change is NaN in row 17*");
    }

    [DataFact]
    public void TheRegressionAndTheUnitRootTestMatchStatsmodels()
    {
        // The reference takes closes alone, keeps the bar after a half day's close, and spans the two missing bars.
        var hours = new TradingHours(TradingHours.NewYork.TimeZone, (new(9, 30), new(16, 0)));
        var pair = new IntradayAlignment(hours, Minutes(5)) { BridgeGaps = true }.Align(SharedBars("spx", false), SharedBars("vix", false));
        var reference = SharedData.Reference("regressions.json");
        double Value(params string[] path) => path.Aggregate(reference, (element, name) => element.GetProperty(name)).GetDouble();

        var fit = new AsymmetricRegression { Lags = 2 }.Fit(pair);
        var adf = UnitRoot.Adf(pair.IndexLevels, lags: 8);

        const string Entry = "asymmetric_regression";
        string[] names = [.. fit.Parameters.Select(parameter => parameter.Name.Replace("index", "vix", StringComparison.Ordinal))];
        names.Should().Equal(reference.GetProperty(Entry).GetProperty("coefficients").EnumerateObject().Select(property => property.Name));
        fit.Parameters.Select(p => p.Estimate).ShouldBeRelativelyClose(names.Select(name => Value(Entry, "coefficients", name)), 1e-8);
        fit.Parameters.Select(p => p.StandardError).ShouldBeRelativelyClose(names.Select(name => Value(Entry, "standard_errors", name)), 1e-8);
        new[] { fit.Regression.Observations, fit.Regression.AdjustedRSquared, fit.Regression.ResidualVariance }
            .ShouldBeRelativelyClose([Value(Entry, "n"), Value(Entry, "adjusted_r2"), Value(Entry, "residual_variance")], 1e-8);
        var (one, five, ten) = adf.CriticalValues;
        new[] { adf.Observations, adf.Statistic, adf.PValue, one, five, ten }.ShouldBeRelativelyClose(
            [Value("adf", "n"), Value("adf", "t"), Value("adf", "p"),
                Value("adf", "critical", "1%"), Value("adf", "critical", "5%"), Value("adf", "critical", "10%")],
            1e-8);
    }

    [DataTheory]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(15)]
    public void TheWholeAnalysisRunsOnTheSpxAndTheVix(int minutes)
    {
        var pair = new IntradayAlignment(TradingHours.NewYork, Minutes(minutes)).Align(SharedBars("spx"), SharedBars("vix"));

        var asymmetric = new AsymmetricRegression().Fit(pair);
        var fit = new TimeVaryingRegression().Fit(pair);

        // 128 whole days and two half days, less the changes on either side of two missing bars.
        pair.Returns.Count.Should().Be((128 * 390 + 2 * 210) / minutes - (minutes == 5 ? 4 : 0));
        var sizes = pair.Profile(IntradayQuantity.AbsoluteReturn);
        sizes.Groups[0].Mean.Should().BeGreaterThan(sizes[new(13, 0)].Mean);
        UnitRoot.Adf(pair.IndexChanges, criterion: LagCriterion.Bic).Rejects(0.01).Should().BeTrue();
        asymmetric.Parameters["down_0"].TStatistic.Should().BeLessThan(-10);
        (fit.Converged, fit.Warnings.Count).Should().Be((true, 0));
        fit.Bic.Should().BeLessThan(asymmetric.Regression.Bic);
        pair.MeansBySign(fit.Coefficient("return_0").Smoothed.Estimates).Groups.Should().OnlyContain(group => group.Mean < -5);
    }

    private static IntradayPair TokyoPair(int days)
    {
        var (prices, index) = Tokyo(days);
        return new IntradayAlignment(TradingHours.Tokyo, Minutes(5)) { SkipFirstQuote = true }.Align(prices, index);
    }

    private static (double[] Returns, double[] Changes) Simulate(RandomStream random, int rows, double asymmetry)
    {
        double[] r = new double[rows], v = new double[rows];
        random.FillNormal(r);
        for (int t = 2; t < rows; t++)
        {
            v[t] = 0.1 * v[t - 1] - 2 * r[t] + 0.3 * r[t - 2] - asymmetry * Math.Min(r[t - 2], 0) + (0.3 + Math.Abs(r[t])) * random.NextNormal();
        }

        return (r, v);
    }
}
