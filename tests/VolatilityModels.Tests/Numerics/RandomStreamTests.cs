using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Numerics;

[Trait("Category", "Engine")]
public class RandomStreamTests
{
    private const int Draws = 200_003;

    [Fact]
    public void DrawsFollowTheirLaws()
    {
        var random = new RandomStream(1);
        double[] values = new double[Draws];
        random.FillUniform(values);
        values.ShouldFollow(x => x);
        random.FillNormal(values);
        values.ShouldFollow(x => Normal.CDF(0, 1, x));
        foreach (double shape in new[] { 0.4, 3.5 })
        {
            Array.ConvertAll(values, _ => random.NextGamma(shape)).ShouldFollow(x => Gamma.CDF(shape, 1, x));
        }
    }

    [Fact]
    public void NormalsAreIndependentAcrossLanesAndStreams()
    {
        double[] first = new double[Draws], second = new double[Draws];
        new RandomStream(1, 0).FillNormal(first);
        new RandomStream(1, 1).FillNormal(second);
        double[] squares = Array.ConvertAll(first, x => x * x);
        double limit = 4.5 / Math.Sqrt(Draws);

        Correlation.Pearson(first, second).Should().BeApproximately(0, limit);
        foreach (int lag in new[] { 1, 8, 16 })
        {
            Correlation.Pearson(first[lag..], first[..^lag]).Should().BeApproximately(0, limit);
            Correlation.Pearson(squares[lag..], squares[..^lag]).Should().BeApproximately(0, limit);
        }
    }
}
