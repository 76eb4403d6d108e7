using MathNet.Numerics.Distributions;
using VolatilityModels.Estimation;

namespace VolatilityModels.Tests.Estimation;

public class PriorTests
{
    [Fact]
    public void EachLawHasItsStatedDensity()
    {
        ShouldMatch(Prior.Normal(1, 3), x => Normal.PDFLn(1, 3, x));
        ShouldMatch(Prior.Beta(20, 1.5), x => Beta.PDFLn(20, 1.5, (x + 1) / 2));
        ShouldMatch(Prior.Gamma(16, 0.8), x => Gamma.PDFLn(16, 0.8, x));
        ShouldMatch(Prior.InverseGammaOfSquare(2.5, 0.025), x => InverseGamma.PDFLn(2.5, 0.025, x * x) + Math.Log(2 * x));

        static void ShouldMatch(Prior prior, Func<double, double> expected) =>
            (prior.LogDensity(0.9) - prior.LogDensity(0.2)).Should().BeApproximately(expected(0.9) - expected(0.2), 1e-12, prior.ToString());
    }

    [Fact]
    public void NumbersThatDefineNoLawAreRefused()
    {
        Func<Prior>[] faults =
            [() => Prior.Normal(double.NaN, 1), () => Prior.Normal(0, 0), () => Prior.Beta(-1, 1), () => Prior.Gamma(1, double.PositiveInfinity)];

        faults.Should().AllSatisfy(fault => fault.Should().Throw<ArgumentOutOfRangeException>());
    }
}
