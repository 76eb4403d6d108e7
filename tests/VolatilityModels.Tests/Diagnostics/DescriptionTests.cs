using MathNet.Numerics.Statistics;
using VolatilityModels.Diagnostics;
using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Diagnostics;

public class DescriptionTests
{
    [Fact]
    public void SummaryAgreesWithMathNet()
    {
        double[] values = new RandomStream(1).Clustered(500).Returns;
        var summary = SummaryStatistics.Of(values);
        summary.Mean.Estimate.ShouldBeRelativelyClose(values.Mean(), 1e-11);
        summary.Mean.StandardError.ShouldBeRelativelyClose(values.StandardDeviation() / Math.Sqrt(500), 1e-11);
        summary.StandardDeviation.Estimate.ShouldBeRelativelyClose(values.StandardDeviation(), 1e-11);
        summary.Skewness.Estimate.ShouldBeRelativelyClose(values.PopulationSkewness(), 1e-10);
        summary.Kurtosis.Estimate.ShouldBeRelativelyClose(3 + values.PopulationKurtosis(), 1e-10);
        (summary.Minimum, summary.Maximum).Should().Be((values.Min(), values.Max()));
        summary.ToString().Should().Contain("kurtosis").And.Contain("independent normal");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void StandardErrorsMatchTheSpreadOfTheEstimates(bool robust)
    {
        // The robust errors face data that is skewed, thin-tailed and dependent.
        var summaries = Enumerable.Range(0, 600).Select(seed => new RandomStream(seed))
            .Select(random => robust ? Array.ConvertAll(random.Autoregression(2000, 0.5, mean: 0.6), Math.Tanh) : random.Normals(2000))
            .Select(values => SummaryStatistics.Of(values, robust))
            .ToList();
        Func<SummaryStatistics, ParameterEstimate>[] moments = [s => s.Mean, s => s.StandardDeviation, s => s.Skewness, s => s.Kurtosis];
        foreach (var moment in moments)
        {
            summaries.Average(summary => moment(summary).StandardError)
                .ShouldBeRelativelyClose(
                    summaries.Select(summary => moment(summary).Estimate).StandardDeviation(), 0.12, moment(summaries[0]).Name);
        }
    }

    [Fact]
    public void AutocorrelationsOfASecondOrderAutoregressionFollowYuleWalker()
    {
        double[] values = new RandomStream(1).Normals(100_000);
        for (int day = 2; day < values.Length; day++)
        {
            values[day] += 0.5 * values[day - 1] + 0.3 * values[day - 2];
        }

        var result = Autocorrelations.Of(values, lags: 5);
        result.Values.Take(3).ShouldBeRelativelyClose([1, 0.5 / 0.7, 0.25 / 0.7 + 0.3], 0.025);
        result.Partials.Skip(1).Should().Equal([0.5 / 0.7, 0.3, 0, 0, 0], (actual, expected) => Math.Abs(actual - expected) < 0.013);
        result.ToHtml().Should().Contain("partial");
    }

    [Fact]
    public void AutocorrelationErrorsAllowForClustering()
    {
        var results = Enumerable.Range(0, 800)
            .Select(seed => Autocorrelations.Of(new RandomStream(seed).Clustered(1000, 0.25, 0.6).Returns, 1)).ToList();
        results.Select(result => result.Values[1] * Math.Sqrt(1000)).StandardDeviation().Should().BeGreaterThan(1.3);
        results.Select(result => result.Values[1] / result.StandardErrors[1]).StandardDeviation().Should().BeApproximately(1, 0.1);
    }
}
