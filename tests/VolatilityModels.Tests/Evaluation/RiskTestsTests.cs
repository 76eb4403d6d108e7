using MathNet.Numerics.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Evaluation;
using VolatilityModels.Numerics;
using static VolatilityModels.Tests.Support.Experiments;

namespace VolatilityModels.Tests.Evaluation;

public class RiskTestsTests
{
    private static readonly double Quantile = Normal.InvCDF(0, 1, 0.05);
    private static readonly double Shortfall = -Normal.PDF(0, 1, Quantile) / 0.05;

    [DataFact]
    public void BacktestsReproduceRugarch()
    {
        const string File = "../reference/rugarch_var_inputs.csv";
        foreach (var entry in SharedData.Reference("rugarch.json").GetProperty("var_test").GetProperty("results").EnumerateArray())
        {
            var test = RiskTests.Backtest(
                SharedData.Column(File, "return"), SharedData.Column(File, entry.GetProperty("column").GetString()!),
                entry.GetProperty("alpha").GetDouble());
            test.Breaches.Should().Be(entry.GetProperty("exceedances").GetInt32());
            string[] keys = ["kupiec_lr", "kupiec_p", "conditional_coverage_lr", "conditional_coverage_p"];
            new[] { test.Kupiec.Statistic, test.Kupiec.PValue, test.ConditionalCoverage.Statistic, test.ConditionalCoverage.PValue }
                .ShouldBeRelativelyClose(keys.Select(key => entry.GetProperty(key).GetDouble()), 1e-9);
        }
    }

    [Fact]
    public void EveryBacktestPassesTheTrueQuantileAtItsNominalRate()
    {
        var tests = Enumerable.Range(0, 1000).Select(seed => new RandomStream(seed).Clustered(2500))
            .Select(sample => RiskTests.Backtest(sample.Returns, Scaled(sample.Variances, Quantile), 0.05))
            .ToList();
        Func<BacktestResult, TestResult>[] picks = [t => t.Kupiec, t => t.Independence, t => t.ConditionalCoverage, t => t.DynamicQuantile];
        foreach (var pick in picks)
        {
            tests.Count(test => pick(test).Rejects()).Should().BeInRange(25, 85, pick(tests[0]).Name);
        }
    }

    [Fact]
    public void BacktestsFindAWrongLevelAndClusteredBreaches()
    {
        RejectionRate(100, random => Constant(random.Normals(2000), 0.85 * Quantile).Kupiec.PValue).Should().BeGreaterThan(0.9);
        RejectionRate(100, random => Constant(random.Clustered(2500, 0.4, 0.5).Returns, -1.4).Independence.PValue).Should().BeGreaterThan(0.9);
        RejectionRate(100, random => Constant(random.Clustered(2500, 0.2, 0.75).Returns, -1.5).DynamicQuantile.PValue)
            .Should().BeGreaterThan(0.9);
    }

    [Fact]
    public void TheDynamicQuantileStatisticIsAnExplainedSumOfSquares()
    {
        var (returns, variances) = new RandomStream(1).Clustered(600);
        double[] risk = Scaled(variances, Quantile), hits = [.. returns.Zip(risk, (r, v) => (r < v ? 1 : 0) - 0.05)];
        var regression = new Ols()
            .Fit(hits.AsSpan(2), new("1", new(hits.AsSpan(1..^1))), new("2", new(hits.AsSpan(..^2))), new("risk", new(risk.AsSpan(2))));
        var test = RiskTests.Backtest(returns, risk, 0.05, lags: 2).DynamicQuantile;
        test.Statistic.ShouldBeRelativelyClose((hits[2..].Sum(hit => hit * hit) - regression.ResidualSumOfSquares) / (0.05 * 0.95), 1e-9);
        test.DegreesOfFreedom.Should().Be(4);
    }

    [Fact]
    public void NoBreachAtAllAndVeryLongSeriesGiveFiniteAnswers()
    {
        var none = Constant(new RandomStream(1).Normals(250), -10);
        none.Kupiec.Statistic.ShouldBeRelativelyClose(-500 * Math.Log(0.95), 1e-12);
        none.Independence.PValue.Should().Be(1);
        none.DynamicQuantile.DegreesOfFreedom.Should().Be(1);
        none.DynamicQuantile.Statistic.ShouldBeRelativelyClose(246 * 0.05 / 0.95, 1e-10);
        none.ToString().Should().Contain("p-values are rough");
        Constant(new RandomStream(1).Normals(200_000), Quantile).ConditionalCoverage.PValue.Should().BeInRange(1e-4, 1);
    }

    [Fact]
    public void TheTruePairHasTheLeastFisslerZiegelLoss()
    {
        var (returns, variances) = new RandomStream(1).Clustered(100_000);
        double least = Mean(1, 1);
        least.Should().BeApproximately(variances.Average(variance => Math.Log(-Shortfall * Math.Sqrt(variance))), 0.02);
        new[] { Mean(0.9, 1), Mean(1.1, 1), Mean(1, 0.9), Mean(1, 1.1), Mean(1.1, 1.1) }.Should().OnlyContain(loss => loss > least);

        double Mean(double quantile, double shortfall) =>
            RiskTests.FisslerZiegel(returns, Scaled(variances, quantile * Quantile), Scaled(variances, shortfall * Shortfall), 0.05).Average();
    }

    [Fact]
    public void OtherConventionsAreCaught()
    {
        double[] returns = new RandomStream(1).Normals(100);
        FluentActions.Invoking(() => Constant(returns, 1.64)).Should().Throw<VolatilityDataException>().WithMessage("*change its sign*");
        FluentActions.Invoking(() => RiskTests.Backtest(returns, returns, 0.99))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage("*give 0.01*");
        FluentActions.Invoking(() => RiskTests.FisslerZiegel([0], [1.6], [2.0], 0.05))
            .Should().Throw<VolatilityDataException>().WithMessage("*not as losses*");
    }

    private static double[] Scaled(double[] variances, double factor) => Array.ConvertAll(variances, variance => factor * Math.Sqrt(variance));

    private static BacktestResult Constant(double[] returns, double risk) =>
        RiskTests.Backtest(returns, Array.ConvertAll(returns, _ => risk), 0.05);
}
