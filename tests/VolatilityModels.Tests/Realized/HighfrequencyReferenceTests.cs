using System.Text.Json;
using VolatilityModels.Realized;
using static VolatilityModels.Realized.RealizedMeasures;

namespace VolatilityModels.Tests.Realized;

/// <summary>The values of R's highfrequency 1.0.1, after the exact conversions that the manual lists.</summary>
public class HighfrequencyReferenceTests
{
    private const double Tolerance = 1e-8;

    [DataTheory]
    [InlineData("measures_tick", "tick", 0)]
    [InlineData("measures_min1", "min1", 0)]
    [InlineData("measures_min5", "min5", 0)]
    [InlineData("measures_min5_from_prices", "min5", 1)]
    public void ThePowerVariationsMatch(string entry, string sampling, int leadingZeros)
    {
        double[] r = [.. new double[leadingZeros], .. Returns(sampling)];
        double n = r.Length;
        var ours = new Dictionary<string, double>
        {
            ["n"] = n,
            ["rCov"] = Variance(r),
            ["rBPCov"] = BipowerVariation(r) * (n - 1) / n,
            ["rMedRVar"] = MedianVariance(r),
            ["rMinRVar"] = MinimumVariance(r),
            ["rSVar_downside"] = DownsideSemivariance(r),
            ["rSVar_upside"] = UpsideSemivariance(r),
            ["rQuar"] = Quarticity(r) * (n + 1) / n,
            ["rQuar_textbook"] = Quarticity(r),
            ["rTPQuar"] = TripowerQuarticity(r),
        };

        foreach (var value in Entry(entry).EnumerateObject().Where(value => value.Name != "method"))
        {
            ours[value.Name].ShouldBeRelativelyClose(value.Value.GetDouble(), Tolerance, value.Name);
        }
    }

    [DataTheory]
    [InlineData("tick")]
    [InlineData("min1")]
    [InlineData("min5")]
    public void TheFlatTopKernelsMatch(string sampling)
    {
        double[] r = Returns(sampling);
        var results = Entry($"kernels_{sampling}").GetProperty("results").EnumerateArray().ToList();

        results.Should().NotBeEmpty().And.AllSatisfy(result =>
        {
            var shape = Enum.TryParse(result.GetProperty("kernel").GetString(), out KernelShape known) ? known : KernelShape.TukeyHanning2;
            Kernel(r, result.GetProperty("H").GetInt32(), shape, flatTop: true, result.GetProperty("dof_adjustment").GetBoolean())
                .ShouldBeRelativelyClose(Value(result), Tolerance);
        });
    }

    [DataTheory]
    [InlineData("tick")]
    [InlineData("min1")]
    [InlineData("min5")]
    public void TheJumpStatisticDiffersOnlyByTheFactorOfBipowerVariation(string sampling)
    {
        double[] r = Returns(sampling);
        var test = JumpTest.Run(r);
        double n = r.Length, peerBipower = test.RobustVariance * (n - 1) / n;
        double converted = test.Statistic * (test.Variance - peerBipower) / (test.Variance - test.RobustVariance) * (n - 1) / n;

        converted.ShouldBeRelativelyClose(Entry($"bns_jump_test_{sampling}").GetProperty("ratio_max").GetProperty("z").GetDouble(), Tolerance);
    }

    [DataFact]
    public void TwoScaleVarianceDiffersOnlyByCountingReturns()
    {
        double[] r = Returns("tick");
        foreach (var result in Entry("two_scale").GetProperty("results").EnumerateArray())
        {
            var (slow, fast) = (result.GetProperty("K").GetInt32(), result.GetProperty("J").GetInt32());
            double Share(double n) => (n - slow + 1) / slow / ((n - fast + 1) / fast);
            var (ours, theirs) = (Share(r.Length), Share(r.Length + 1));
            double fastMean = SubsampledVariance(r, fast) * (r.Length - fast + 1) / r.Length;
            double converted = (TwoScaleVariance(r, slow, fast) * (1 - ours) + (ours - theirs) * fastMean) / (1 - theirs);

            converted.ShouldBeRelativelyClose(Value(result), Tolerance);
        }
    }

    [DataFact]
    public void PreAveragingDiffersOnlyByItsSmallSampleFactors()
    {
        var entry = Entry("pre_averaged");
        double[] r = [0, .. Returns("tick")];
        double n = r.Length, k = entry.GetProperty("k").GetDouble(), psi2 = entry.GetProperty("psi2").GetDouble(), b = 1 / (2 * k * k * psi2);
        double sumOfSquares = (PreAveragedVariance(r) * (1 - b) + b * Variance(r)) * k * psi2 * (n - k + 2) / n;

        (sumOfSquares / (Math.Sqrt(n) * 0.8 * psi2) - Variance(r) / (2 * n * 0.64 * psi2)).ShouldBeRelativelyClose(Value(entry), Tolerance);
    }

    internal static double[] Returns(string sampling)
    {
        const string File = "../reference/highfrequency_returns.csv";
        return [.. SharedData.Column(File, "log_return").Zip(SharedData.Text(File, "sampling"))
            .Where(row => row.Second == sampling).Select(row => row.First)];
    }

    private static JsonElement Entry(string name) => SharedData.Reference("highfrequency.json").GetProperty(name);

    private static double Value(JsonElement result) => result.GetProperty("value").GetDouble();
}
