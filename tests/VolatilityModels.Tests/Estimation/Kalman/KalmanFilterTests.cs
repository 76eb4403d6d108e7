using MathNet.Numerics.LinearAlgebra;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Estimation;

[Trait("Category", "Engine")]
public class KalmanFilterTests
{
    // More than one of the filter's blocks.
    private const int Rows = 140;

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    [InlineData(9, true)]
    public void TheLikelihoodAndThePathsEqualTheDirectNormalCalculation(int count, bool estimateMeans)
    {
        var (y, x, p) = Problem(count);
        var model = new TimeVaryingRegression { Constant = false }.Fix("sigma", Math.Sqrt(p[^1]));
        for (int j = 0; j < count; j++)
        {
            model = model.Fix($"phi[x{j}]", p[count + j]).Fix($"sigma[x{j}]", Math.Sqrt(p[2 * count + j]));
            model = estimateMeans ? model : model.Fix($"beta[x{j}]", p[j]);
        }

        var fit = model.Fit(y, [.. x.Select((column, j) => new Regressor($"x{j}", new(column)))]);

        double State(int j, int s, int t) => p[2 * count + j] / (1 - p[count + j] * p[count + j]) * Math.Pow(p[count + j], Math.Abs(s - t));
        (int[] Seen, Matrix<double> X, Vector<double> Y, Matrix<double> Precision) UpTo(int last)
        {
            int[] seen = [.. Enumerable.Range(0, last + 1).Where(t => !double.IsNaN(y[t]))];
            var omega = Matrix<double>.Build.Dense(seen.Length, seen.Length, (a, b) =>
                (a == b ? p[^1] : 0) + Enumerable.Range(0, count).Sum(j => x[j][seen[a]] * x[j][seen[b]] * State(j, seen[a], seen[b])));
            var design = Matrix<double>.Build.Dense(seen.Length, count, (a, j) => x[j][seen[a]]);
            return (seen, design, Vector<double>.Build.Dense(seen.Length, a => y[seen[a]]), omega.Inverse());
        }

        var all = UpTo(Rows - 1);
        var betaCovariance = (all.X.Transpose() * all.Precision * all.X).Inverse() * (estimateMeans ? 1 : 0);
        var beta = estimateMeans ? betaCovariance * all.X.Transpose() * all.Precision * all.Y : Vector<double>.Build.Dense(p[..count]);
        var e = all.Y - all.X * beta;
        fit.LogLikelihood.ShouldBeRelativelyClose(
            -0.5 * (e.Count * Math.Log(Math.Tau) - all.Precision.Cholesky().DeterminantLn + e * all.Precision * e), 1e-9);
        fit.StandardizedResiduals.Select(double.IsNaN).Should().Equal(y.Select(double.IsNaN));
        foreach (int t in new[] { 1, 2, 6, 7, 9, 10, 70, 127, 128, 129, Rows - 2, Rows - 1 })
        {
            foreach (var (given, smoothed) in new[] { (all, true), (UpTo(t), false) })
            {
                for (int j = 0; j < count; j++)
                {
                    var covariance = Vector<double>.Build.Dense(given.Seen.Length, a => x[j][given.Seen[a]] * State(j, given.Seen[a], t));
                    var weights = given.Precision * covariance;
                    var slope = Vector<double>.Build.Dense(count, i => i == j ? 1 : 0) - weights * given.X;
                    var path = smoothed ? fit.Coefficients[j].Smoothed : fit.Coefficients[j].Filtered;
                    path.Estimates[t].Should().BeApproximately(beta[j] + weights * (given.Y - given.X * beta), 1e-8);
                    path.StandardErrors[t].Should().BeApproximately(
                        Math.Sqrt(State(j, t, t) - weights * covariance + slope * betaCovariance * slope), 1e-8);
                }
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(11)]
    public void TheGradientEqualsCentralDifferences(int count)
    {
        var (y, x, p) = Problem(count);

        // One state's shock is pinned while its φ is free, which the chain rule treats apart.
        var coordinates = new KalmanCoordinates([.. p.Select((value, at) => at == 2 * count + 2 ? value : double.NaN)]);
        var likelihood = new KalmanLikelihood(new(y, x)) { Coordinates = coordinates };
        double[] point = coordinates.Point([.. p.Select((value, at) => at < 2 * count ? value : KalmanCoordinates.OfVariance(value))]);
        double[] gradient = new double[point.Length];

        likelihood.Evaluate(point, gradient, []);

        for (int i = 0; i < point.Length; i++)
        {
            double At(double step) => likelihood.Value([.. point.Select((value, j) => j == i ? value + step : value)]);
            gradient[i].Should().BeApproximately((At(1e-5) - At(-1e-5)) / 2e-5, 1e-7);
        }
    }

    [Fact]
    public void TheOuterProductSumsTheExactScoresOfTheRows()
    {
        var (y, x, p) = Problem(3);
        var coordinates = new KalmanCoordinates([.. p.Select(_ => double.NaN)]);
        double[] point = [.. p.Select((value, at) => at < 6 ? value : KalmanCoordinates.OfVariance(value))], product = new double[100];
        Vector<double> Gradient(int rows, double[] outerProduct)
        {
            double[] gradient = new double[10];
            new KalmanLikelihood(new(y.AsSpan(0, rows), x)) { Coordinates = coordinates }.Evaluate(point, gradient, outerProduct);
            return Vector<double>.Build.Dense(gradient);
        }

        Gradient(Rows, product);

        var expected = Enumerable.Range(0, Rows).Select(t => Gradient(t + 1, []) - Gradient(t, []))
            .Select(s => s.OuterProduct(s)).Aggregate((a, b) => a + b);
        product.Should().Equal(expected.ToRowMajorArray(), (a, b) => Math.Abs(a - b) < 1e-6 * expected.Diagonal().Maximum());
    }

    [Fact]
    public void NoPassAllocates()
    {
        var (y, x, p) = Problem(6);
        var filter = new KalmanFilter(y, x);
        double[] gradient = new double[p.Length];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            filter.Filter(p);
            filter.Smooth(gradient);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();

        Allocated().Should().Be(0);
    }

    /// <summary>Noise with missing rows at both ends and in a run, and parameters of which the second state has no variance.</summary>
    private static (double[] Y, double[][] X, double[] Parameters) Problem(int count)
    {
        var random = new RandomStream(count);
        double[] y = [.. Enumerable.Range(0, Rows).Select(t => t is 0 or 7 or 8 or 9 or Rows - 1 ? double.NaN : 2 * random.NextNormal())];
        double[][] x = [.. Enumerable.Range(0, count).Select(_ => y.Select(value => double.IsNaN(value) ? value : random.NextNormal()).ToArray())];
        double[] parameters = [.. Enumerable.Range(0, 3 * count + 1).Select(at =>
            at < 2 * count ? 1.9 * random.NextDouble() - 0.95 : at == 2 * count + 1 && count > 1 ? 0 : 0.1 + random.NextDouble())];
        return (y, x, parameters);
    }
}
