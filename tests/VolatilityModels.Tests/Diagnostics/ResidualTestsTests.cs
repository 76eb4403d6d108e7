using System.Text.Json;
using VolatilityModels.Diagnostics;
using VolatilityModels.Numerics;
using static VolatilityModels.Tests.Support.Experiments;

namespace VolatilityModels.Tests.Diagnostics;

public class ResidualTestsTests
{
    private static readonly Dictionary<string, Func<double[], TestResult>> All = new()
    {
        ["Ljung-Box"] = values => ResidualTests.LjungBox(values),
        ["adjusted"] = values => ResidualTests.AdjustedLjungBox(values),
        ["ARCH-LM"] = values => ResidualTests.ArchLm(values),
        ["Jarque-Bera"] = values => ResidualTests.JarqueBera(values),
        ["Bontemps-Meddahi"] = values => ResidualTests.BontempsMeddahi(values),
    };

    public static TheoryData<string> Names => [.. All.Keys];

    [DataFact]
    public void ReproducesRAndStatsmodelsOnTheNikkei()
    {
        var reference = SharedData.Reference("tests.json");
        double[] returns = SharedData.NikkeiFirstWindow().Returns.ToArray(), squares = [.. returns.Select(r => r * r)];
        foreach (var (key, values) in new[] { ("returns", returns), ("squared_returns", squares) })
        {
            foreach (var entry in reference.GetProperty("ljung_box").GetProperty(key).EnumerateArray())
            {
                ShouldMatch(ResidualTests.LjungBox(values, entry.GetProperty("lags").GetInt32()), entry);
            }
        }

        foreach (var entry in reference.GetProperty("arch_lm").GetProperty("results").EnumerateArray())
        {
            ShouldMatch(ResidualTests.ArchLm(returns, entry.GetProperty("lags").GetInt32()), entry);
        }

        var normality = reference.GetProperty("jarque_bera");
        ShouldMatch(ResidualTests.JarqueBera(returns), normality);
        var summary = SummaryStatistics.Of(returns);
        summary.Skewness.Estimate.ShouldBeRelativelyClose(normality.GetProperty("skewness").GetDouble(), 1e-10);
        summary.Kurtosis.Estimate.ShouldBeRelativelyClose(normality.GetProperty("kurtosis").GetDouble(), 1e-10);
    }

    [DataFact]
    public void SignBiasReproducesRugarch()
    {
        const string File = "../reference/rugarch_var_inputs.csv";
        var reference = SharedData.Reference("rugarch.json").GetProperty("sign_bias");
        var test = ResidualTests.SignBias(SharedData.Column(File, "residual"), SharedData.Column(File, "variance"));
        ShouldMatch(test, reference.GetProperty("joint"));
        ShouldMatch(test.Sign, reference.GetProperty("sign"));
        ShouldMatch(test.NegativeSize, reference.GetProperty("negative_size"));
        ShouldMatch(test.PositiveSize, reference.GetProperty("positive_size"));
    }

    // Bontemps-Meddahi estimates eighth moments and nears its size slowly: about 7% on 1,000 days, and 6% on 4,000.
    [Theory]
    [MemberData(nameof(Names))]
    public void HasItsNominalSizeOnNoise(string test) =>
        RejectionRate(1000, random => All[test](random.Normals(test == "Bontemps-Meddahi" ? 4000 : 1000)).PValue).Should().BeInRange(0.025, 0.08);

    [Fact]
    public void OnlyTheAdjustedLjungBoxTestKeepsItsSizeWhereVarianceClusters()
    {
        RejectionRate(600, random => ResidualTests.LjungBox(random.Clustered(1000, 0.2, 0.75).Returns).PValue).Should().BeGreaterThan(0.2);
        RejectionRate(600, random => ResidualTests.AdjustedLjungBox(random.Clustered(1000, 0.2, 0.75).Returns).PValue)
            .Should().BeInRange(0.025, 0.08);
    }

    [Fact]
    public void OnlyBontempsMeddahiKeepsItsSizeOnDependentNormals()
    {
        RejectionRate(400, random => ResidualTests.JarqueBera(random.Autoregression(3000, 0.8)).PValue).Should().BeGreaterThan(0.2);
        RejectionRate(400, random => ResidualTests.BontempsMeddahi(random.Autoregression(3000, 0.8)).PValue).Should().BeInRange(0.02, 0.11);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void FindsWhatItLooksFor(string test) => RejectionRate(100, random => All[test](test switch
    {
        "Ljung-Box" or "adjusted" => random.Autoregression(1000, 0.2),
        "ARCH-LM" => random.Clustered(1000).Returns,
        _ => [.. Enumerable.Range(0, 1000).Select(_ => random.NextGamma(8))],
    }).PValue).Should().BeGreaterThan(0.9);

    [Fact]
    public void SignBiasPassesTheTrueVarianceAndFindsMissingLeverage()
    {
        RejectionRate(1000, random => Test(random, ignoreLeverage: false).PValue).Should().BeInRange(0.025, 0.08);
        RejectionRate(100, random => Test(random, ignoreLeverage: true).PValue).Should().BeGreaterThan(0.9);

        static SignBiasResult Test(RandomStream random, bool ignoreLeverage)
        {
            var (returns, variances) = random.Clustered(1000, alpha: 0, beta: 0.3, gamma: 0.6);
            return ResidualTests.SignBias(
                returns, ignoreLeverage ? [1, .. returns[..^1].Select((r, day) => 0.4 + 0.3 * r * r + 0.3 * variances[day])] : variances);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DoesNotDependOnTheUnit(string test)
    {
        double[] values = new RandomStream(3).Clustered(300).Returns;
        foreach (double factor in new[] { 1e-150, 0.01, 1e150 })
        {
            All[test]([.. values.Select(value => factor * value)]).Statistic.ShouldBeRelativelyClose(All[test](values).Statistic, 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void RefusesShortConstantAndMissingValues(string test)
    {
        double[] gap = new RandomStream(3).Normals(50);
        gap[16] = double.NaN;
        All[test].Invoking(run => run([1, 2, 4])).Should().Throw<VolatilityDataException>().WithMessage("*needs at least*has 3*");
        All[test].Invoking(run => run([.. Enumerable.Repeat(0.1, 50)]))
            .Should().Throw<VolatilityDataException>().WithMessage("*all 50 equal 0.1*");
        All[test].Invoking(run => run(gap)).Should().Throw<VolatilityDataException>().WithMessage("*NaN in row 17*");
    }

    [Fact]
    public void FittedLagsTakeDegreesOfFreedom() =>
        ResidualTests.LjungBox(new RandomStream(3).Normals(100), lags: 10, fittedLags: 2).DegreesOfFreedom.Should().Be(8);

    // rugarch drops the signs, and R's p-values are 1 - cdf, which is good only to about 1e-16.
    private static void ShouldMatch(TestResult test, JsonElement entry)
    {
        Math.Abs(test.Statistic).ShouldBeRelativelyClose(entry.GetProperty("statistic").GetDouble(), 1e-9);
        double expected = entry.GetProperty("p_value").GetDouble();
        test.PValue.Should().BeApproximately(expected, 1e-15 + 1e-8 * expected);
    }
}
