using VolatilityModels.Estimation;

namespace VolatilityModels.Tests.Estimation;

public class MaximizerTests
{
    private static readonly Bounds Open = new([double.NegativeInfinity, double.NegativeInfinity], [double.PositiveInfinity, double.PositiveInfinity]);

    [Fact]
    public void ClimbsRosenbrocksValley()
    {
        var top = Maximize(
            (x, y) => (-100 * Math.Pow(y - x * x, 2) - Math.Pow(1 - x, 2), 400 * x * (y - x * x) + 2 * (1 - x), -200 * (y - x * x)),
            Open,
            -1.2,
            1);

        top.Converged.Should().BeTrue();
        top.Point.ShouldBeRelativelyClose([1, 1], 1e-6);
        top.Covariance(CovarianceKind.Hessian).ShouldBeRelativelyClose([0.5, 1, 1, 2.005], 2e-2, "that is the inverse of [802 −400; −400 200]");
    }

    [Fact]
    public void StopsExactlyOnABoundAndTreatsItAsKnown()
    {
        var top = Maximize(
            (x, y) => (-Math.Pow(x + 1, 2) - Math.Pow(y - x, 2), -2 * (x + 1) + 2 * (y - x), -2 * (y - x)),
            new([0, -9], [9, 9]),
            3,
            5);

        (top.Converged, top.Point[0], top.IsOnBound(0), top.IsOnBound(1)).Should().Be((true, 0, true, false));
        top.Covariance(CovarianceKind.Hessian).ShouldBeRelativelyClose([0, 0, 0, 0.5], 1e-6);
    }

    [Fact]
    public void LeavesASaddle()
    {
        var top = Maximize((x, y) => (x * x - Math.Pow(x, 4) - y * y, 2 * x - 4 * Math.Pow(x, 3), -2 * y), Open, 0, 1);

        top.Converged.Should().BeTrue();
        top.Value.Should().BeApproximately(0.25, 1e-7);
    }

    [Fact]
    public void ConfirmsAMaximumOnAKinkThatNoAxisFollows()
    {
        var top = Maximize(
            (x, y) =>
                (-3 * Math.Abs(x - y) - Math.Pow(x - 1, 2) - y * y, -3 * Math.CopySign(1, x - y) - 2 * (x - 1), 3 * Math.CopySign(1, x - y) - 2 * y),
            Open,
            3,
            -2,
            rough: true);

        top.Converged.Should().BeTrue();
        top.Value.Should().BeApproximately(-0.5, 1e-6);
    }

    [Fact]
    public void CallsAFlatRidgeSingular()
    {
        var top = Maximize((x, y) => (-Math.Pow(x + y, 2), -2 * (x + y), -2 * (x + y)), Open, 1, 2);

        (top.Converged, top.IsSingular).Should().Be((true, true));
        top.Covariance(CovarianceKind.Robust).Should().OnlyContain(entry => double.IsNaN(entry));
    }

    [Fact]
    public void DoesNotClaimAMaximumAtTheEdgeOfACliff() =>
        Maximize((x, y) => (x < 1 ? x - y * y : double.NaN, 1, -2 * y), Open, 0, 1).Converged.Should().BeFalse();

    private static Maximum Maximize(Func<double, double, (double, double, double)> function, Bounds bounds, double x, double y, bool rough = false) =>
        Maximizer.Maximize(new Surface(function, rough), bounds, [x, y]).GetResult()!;

    private sealed class Surface(Func<double, double, (double, double, double)> function, bool rough) : ILikelihood
    {
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> outerProduct)
        {
            (double value, gradient[0], gradient[1]) = function(point[0], point[1]);
            ((ReadOnlySpan<double>)[1, 0, 0, 1]).TryCopyTo(outerProduct);
            return value;
        }

        public bool IsRough(int coordinate) => rough;
    }
}
