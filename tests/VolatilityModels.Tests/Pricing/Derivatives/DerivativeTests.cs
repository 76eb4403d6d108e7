using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using VolatilityModels.Models;
using VolatilityModels.Pricing;
using static VolatilityModels.Tests.Support.KnownPricingModels;

namespace VolatilityModels.Tests.Pricing;

public class DerivativeTests
{
    private static readonly double[] Strikes = [85, 95, 100, 103, 108];

    [Theory]
    [InlineData("heston-nandi", 30)]
    [InlineData("heston-nandi", 2)]
    [InlineData("heston-nandi-kernel", 60)]
    [InlineData("realized-egarch", 30)]
    [InlineData("gjr", 30)]
    public void OptionPricesAreDiscountedMeanPayoffs(string name, int days)
    {
        var fit = Known(name);
        double[] strikes = days > 2 ? Strikes : [98, 100, 102];
        var prices = fit.PriceOptions(100, strikes, days, 400_000);
        double[] ends =
        [
            .. fit.Simulate(ProbabilityMeasure.RiskNeutral, days, 60_000, new(Seed: 9))
                .CumulativeReturns(days)
                .Select(sum => 100 * Math.Exp(sum / 100)),
        ];

        prices.IsSimulated.Should().Be(fit.Model.Model is not HestonNandi);
        prices.Warnings.Should().BeEmpty();
        foreach (var (k, strike) in strikes.Index())
        {
            Array.ConvertAll(ends, end => Math.Exp(-0.05 * days / 252) * Math.Max(0, end - strike)).ShouldAverage(prices.Calls[k]);
            Array.ConvertAll(ends, end => Math.Exp(-0.05 * days / 252) * Math.Max(0, strike - end)).ShouldAverage(prices.Puts[k]);
        }

        prices.ImpliedVolatilities[0].Should().BeGreaterThan(prices.ImpliedVolatilities[^1], "falls raise the variance");
    }

    [Fact]
    public void AtConstantVarianceBothMethodsGiveBlackScholes()
    {
        var data = KnownModels.Seed.WithRiskFreeRate(5).WithDividendYield(2);
        var formula = Model("heston-nandi")
            .Filter(data, KnownModels.Parse("lambda=0.04 omega=1.5 beta=0 alpha=0 delta=2 sigma_index=1"))
            .PriceOptions(100, Strikes, 63);
        var simulated = Model("garch")
            .Filter(data, KnownModels.Parse("lambda=0.1 omega=1.5 alpha=0 beta=0 sigma_index=1"))
            .PriceOptions(100, Strikes, 63, 50_000);
        double deviation = Math.Sqrt(1.5e-4 * 63);
        foreach (var (k, strike) in Strikes.Index())
        {
            double d = (Math.Log(100 / strike) + 0.03 / 4) / deviation + deviation / 2;
            double call = 100 * Math.Exp(-0.02 / 4) * Normal.CDF(0, 1, d) - strike * Math.Exp(-0.05 / 4) * Normal.CDF(0, 1, d - deviation);

            formula.Calls[k].ShouldBeRelativelyClose(call, 1e-11);
            formula.ImpliedVolatilities[k].ShouldBeRelativelyClose(2 * deviation, 1e-10);
            simulated.Calls[k].Should().BeApproximately(call, 4 * simulated.StandardErrors[k]);
        }
    }

    [Fact]
    public void TheStandardErrorIsTheSpreadOverSeeds()
    {
        var fit = Known("realized-egarch");
        var runs = Enumerable.Range(0, 200).Select(seed => fit.PriceOptions(100, [97], 10, 2000, new(seed))).ToList();

        runs.Select(run => run.Puts[0])
            .StandardDeviation()
            .ShouldBeRelativelyClose(runs.Average(run => run.StandardErrors[0]), 0.2, "200 runs give a deviation to 5%");
    }

    [Fact]
    public void ANegativeOmegaIsWarnedOfAndStillPricedNearTheSimulation()
    {
        var fit = Model("heston-nandi")
            .Filter(KnownModels.Seed, KnownModels.Parse("lambda=0.02 omega=-0.02 beta=0.9 alpha=0.043 delta=1.38 sigma_index=1"));
        var prices = fit.PriceOptions(100, [100], 22);

        prices.Warnings.Should().ContainSingle().Which.Message.Should().Contain("negative omega").And.Contain("modulus is least");
        fit.Simulate(ProbabilityMeasure.RiskNeutral, 22, 50_000, new(Seed: 1))
            .CumulativeReturns(22)
            .Select(sum => Math.Max(0, 100 * Math.Exp(sum / 100) - 100))
            .ToList()
            .ShouldAverage(prices.Calls[0]);
    }

    [Theory]
    [InlineData("gjr")]
    [InlineData("realized-egarch")]
    [InlineData("heston-nandi-kernel")]
    public void AFutureIsTheMeanIndexAtItsMaturity(string name)
    {
        var fit = Known(name);
        var futures = fit.PriceFutures([15, 1], 100_000);
        var paths = fit.Simulate(ProbabilityMeasure.RiskNeutral, 15, 1500, new(Seed: 3));
        var curve = fit.TermStructure(37).ImpliedIndex;

        Enumerable
            .Range(0, paths.Paths)
            .Select(path => fit.Update(paths.ToMarketData(path).WithRiskFreeRate(5).WithDividendYield(2)).ImpliedIndex[^1])
            .ToList()
            .ShouldAverage(futures.Prices[0]);

        // The index's second moment is the forward variance, which the term structure gives in closed form.
        double second = Math.Pow(futures.Prices[0], 2) + 100_000 * Math.Pow(futures.StandardErrors[0], 2);
        second
            .Should()
            .BeApproximately((37 * curve[36] * curve[36] - 15 * curve[14] * curve[14]) / 22, 4 * 2.5 * futures.Prices[0] * futures.StandardErrors[0]);
    }

    [Fact]
    public void TheStreamedLawIsThatOfTheKeptPathsOnAnyNumberOfThreads()
    {
        var fit = Known("realized-egarch");
        var law = fit.CumulativeReturns(ProbabilityMeasure.RiskNeutral, 20, 70_001, new(Seed: 2) { MaxThreads = 1 }, burnIn: 5);
        var paths = fit.Simulate(ProbabilityMeasure.RiskNeutral, 25, 70_001, new(Seed: 2));
        double[] sums = [.. paths.CumulativeReturns(25).Zip(paths.CumulativeReturns(5), (whole, burnt) => whole - burnt)];
        var (centers, densities) = law.Density(20);
        double width = centers[1] - centers[0];

        new[] { law.Means[19], law.Variances[19], law.Skewness[19], law.Kurtosis[19] }
            .ShouldBeRelativelyClose([sums.Mean(), sums.PopulationVariance(), sums.PopulationSkewness(), 3 + sums.PopulationKurtosis()], 1e-9);
        (densities[190] * width * sums.Length).Should().BeApproximately(sums.Count(sum => Math.Abs(sum - centers[190]) < width / 2), 1e-6);
        fit.CumulativeReturns(ProbabilityMeasure.RiskNeutral, 20, 70_001, new(Seed: 2) { MaxThreads = 8 }, burnIn: 5)
            .Kurtosis.Should()
            .Equal(law.Kurtosis);
    }

    [Fact]
    public void APremiumThatOutgrowsTheFittedOneIsWarnedOf()
    {
        var fit = Model("realized-egarch").Filter(KnownModels.Seed, new Dictionary<string, double>(Truth("realized-egarch")) { ["xi"] = -1 });

        fit.PriceOptions(100, [100], 22, 1000).Warnings.Should().BeEmpty();
        fit.PriceOptions(100, [100], 66, 1000).Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.Extrapolation);
        fit.PriceFutures([44], 1000).ToString().Should().Contain("Warning: The quotes fix the premium over 22 days only");
    }

    [Fact]
    public void BadContractsAreRefused()
    {
        var fit = Known("garch");

        fit.Invoking(own => own.PriceOptions(100, [100, -5], 10)).Should().Throw<VolatilityDataException>().WithMessage("The strike is -5 in row 2*");
        fit.Invoking(own => own.PriceFutures([0])).Should().Throw<ArgumentOutOfRangeException>();
        fit.Invoking(own => own.PriceOptions(100, [100], 10, options: new(Seed: 1) { Bootstrap = true })).Should().Throw<NotSupportedException>();
        fit.PriceOptions(100, [1000], 5, 1000).ImpliedVolatilities.Should().Equal(double.NaN);
    }
}
