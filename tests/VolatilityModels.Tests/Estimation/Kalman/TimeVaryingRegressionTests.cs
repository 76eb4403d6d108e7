using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Estimation;

public class TimeVaryingRegressionTests
{
    // β, φ and σ of the constant and the slope, then the noise.
    private static readonly double[] Truth = [0.2, -2.5, -0.5, 0.95, 0.3, 0.2, 0.5];

    [Fact]
    public void ALongSeriesRecoversItsParametersAndTheBandsCoverThePath()
    {
        var (y, x, slopes) = Simulate(20_000, 1);
        for (int t = 0; t < y.Length; t += 10)
        {
            y[t] = double.NaN;
        }

        var fit = new TimeVaryingRegression().Fit(y, [new("x", new(x))]);

        (fit.Converged, fit.Observations, fit.Warnings.Count).Should().Be((true, 18_000, 0));
        fit.Parameters.Should().Equal(Truth, (p, truth) => Math.Abs(p.Estimate - truth) < 4 * p.StandardError && p.StandardError < 0.05);
        foreach (var path in new[] { fit.Coefficient("x").Filtered, fit.Coefficient("x").Smoothed })
        {
            var (lower, upper) = path.Band(0.9);
            slopes.Select((slope, t) => lower[t] < slope && slope < upper[t] ? 1.0 : 0).Average().Should().BeApproximately(0.9, 0.02);
        }
    }

    [Fact]
    public void TheStandardErrorsMatchTheSpreadOfTheEstimates()
    {
        var fits = Enumerable.Range(0, 60).Select(seed => Simulate(4000, seed))
            .Select(data => new TimeVaryingRegression().Fit(data.Y, [new("x", new(data.X))])).ToList();

        for (int at = 0; at < Truth.Length; at++)
        {
            fits.Select(fit => Math.Pow((fit.Parameters[at].Estimate - Truth[at]) / fit.Parameters[at].StandardError, 2)).ToList().ShouldAverage(1);
        }
    }

    [Theory]
    [InlineData(CovarianceKind.Robust, RegressionErrors.White)]
    [InlineData(CovarianceKind.Hessian, RegressionErrors.Classical)]
    public void WithNoStateNoiseTheResultIsLeastSquares(CovarianceKind covariance, RegressionErrors errors)
    {
        var (y, x, _) = Simulate(500, 2);
        var ols = new Ols { Errors = errors }.Fit(y, new Regressor("x", new(x)));

        var fit = new TimeVaryingRegression { Errors = covariance }.Fix("sigma[const]", 0).Fix("sigma[x]", 0).Fit(y, [new("x", new(x))]);

        // Maximum likelihood divides by n where the classical errors divide by n − k.
        double error = ols.Parameters["x"].StandardError * (errors == RegressionErrors.White ? 1 : Math.Sqrt(498.0 / 500));
        fit.Warnings.Should().BeEmpty();
        fit.LogLikelihood.ShouldBeRelativelyClose(ols.LogLikelihood, 1e-10);
        fit.Parameters["beta[x]"].StandardError.ShouldBeRelativelyClose(error, 1e-5);
        fit.Coefficient("x").Smoothed.Estimates.ShouldBeRelativelyClose(y.Select(_ => ols.Parameters["x"].Estimate), 1e-8);
        fit.Parameters["sigma"].Estimate.ShouldBeRelativelyClose(Math.Sqrt(ols.ResidualSumOfSquares / 500), 1e-7);
    }

    [Fact]
    public void AStateVarianceCanBeEstimatedAtZero()
    {
        // The errors shrink as x grows, the opposite of what any moving slope would do.
        var random = new RandomStream(3);
        double[] x = [.. Enumerable.Range(0, 1000).Select(_ => random.NextNormal())];
        double[] y = [.. x.Select(value => 2 * value + random.NextNormal() / (1 + 4 * value * value))];

        var fit = new TimeVaryingRegression { Constant = false }.Fit(y, [new("x", new(x))]);

        var ols = new Ols { Constant = false }.Fit(y, new Regressor("x", new(x))).Parameters["x"];
        fit.Converged.Should().BeTrue();
        (fit.Parameters["sigma[x]"].Estimate, fit.Parameters["phi[x]"].Estimate).Should().Be((0, double.NaN));
        fit.Parameters["beta[x]"].Estimate.ShouldBeRelativelyClose(ols.Estimate, 1e-8);
        fit.Parameters["beta[x]"].StandardError.ShouldBeRelativelyClose(ols.StandardError, 1e-5);
        fit.Warnings.Select(warning => (warning.Kind, warning.Subject)).Should().Equal((WarningKind.ParameterOnBound, "sigma[x]"));
        fit.ToString().Should().Contain("estimated at zero");
    }

    [Fact]
    public void AConstantWithoutPersistenceCannotBeToldFromTheNoise()
    {
        var (y, x, _) = Simulate(500, 4);

        var fit = new TimeVaryingRegression().Fix("phi[const]", 0).Fit(y, [new("x", new(x))]);

        fit.Warnings.Should().Contain(warning => warning.Kind == WarningKind.SingularHessian);
        fit.Parameters.Should().OnlyContain(parameter => double.IsNaN(parameter.StandardError));
    }

    [Fact]
    public void UnitsDoNotChangeTheModel()
    {
        var (y, x, _) = Simulate(1500, 5);
        var fit = new TimeVaryingRegression().Fit(y, [new("x", new(x))]);

        var scaled = new TimeVaryingRegression().Fit([.. y.Select(value => value / 100)], [new("x", new([.. x.Select(value => value * 1e6)]))]);

        double[] factors = [0.01, 1e-8, 1, 1, 0.01, 1e-8, 0.01];
        scaled.Parameters.Select(p => p.Estimate).ShouldBeRelativelyClose(fit.Parameters.Zip(factors, (p, f) => f * p.Estimate), 1e-6);
        scaled.Parameters.Select(p => p.StandardError).ShouldBeRelativelyClose(fit.Parameters.Zip(factors, (p, f) => f * p.StandardError), 1e-4);
        (scaled.LogLikelihood - fit.LogLikelihood).Should().BeApproximately(1500 * Math.Log(100), 1e-6);
    }

    [Fact]
    public void AwkwardDataIsFittedAtLeastAsWellAsByLeastSquares()
    {
        // Short samples with a rare dummy, a regressor far from zero, a slope that is a random walk, and fat tails or hardly any noise.
        var random = new RandomStream(7);
        for (int trial = 0; trial < 48; trial++)
        {
            int rows = 40 + random.Next(200);
            double slope = 1, drift = trial % 2 * 0.2, noise = trial % 3 == 0 ? 1e-6 : 1, offset = trial % 4 < 2 ? 0 : 100;
            double[] x = [.. Enumerable.Range(0, rows).Select(_ => offset + random.NextNormal())];
            double[] y = [.. x.Select(value => (slope += drift * random.NextNormal()) * value + noise * Math.Pow(random.NextNormal(), 3))];
            Regressor[] regressors = [new("x", new(x)), new("dummy", new([.. x.Select((_, t) => t % 19 == 0 ? 1.0 : 0)]))];

            var fit = new TimeVaryingRegression().Fit(y, regressors);

            fit.LogLikelihood.Should().BeGreaterThan(new Ols().Fit(y, regressors).LogLikelihood - 1e-6, $"in trial {trial}");
            fit.Coefficients.SelectMany(c => c.Smoothed.Estimates.Concat(c.Smoothed.StandardErrors)).Should().OnlyContain(v => double.IsFinite(v));
            (fit.Warnings.Count > 0 || (fit.Converged && fit.Parameters.All(p => p.StandardError > 0))).Should().BeTrue($"in trial {trial}");
        }
    }

    [Fact]
    public void BadInputIsRefused()
    {
        var (y, x, _) = Simulate(100, 6);
        var model = new TimeVaryingRegression();
        static void Refused(Func<object> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);

        Refused(() => model.Fit(y.AsSpan(0, 10), [new("x", new(x.AsSpan(0, 10)))]), "*at least 21 observed rows*");
        Refused(() => model.Fit(y, [new("x", new([.. x[..16], double.NaN, .. x[17..]]))]), "*'x' is NaN in row 17*");
        Refused(() => model.Fit([double.PositiveInfinity, .. y[1..]], []), "*Infinity in row 1*");
        Refused(() => model.Fit(y, [new("x", new(x)), new("twin", new(x))]), "*'twin' is collinear with 'x'*");
        Refused(() => model.Fit(x, [new("x", new(x))]), "*exactly*");
        Refused(() => model.Fix("phi[z]", 0.5).Fit(y, []), "*no parameter 'phi[z]'*phi[const]*");
        Refused(() => model.Fix("phi[x]", 1), "*between -1 and 1*");
        Refused(() => model.Fix("sigma", 0), "*positive*");
        model.Invoking(m => m.Fit(y, [], new() { CancellationToken = new(canceled: true) })).Should().Throw<OperationCanceledException>();
    }

    private static (double[] Y, double[] X, double[] Slopes) Simulate(int rows, int seed)
    {
        var random = new RandomStream(seed);
        double[] y = new double[rows], x = new double[rows], slopes = new double[rows];
        double level = 0, slope = 0;
        for (int t = -200; t < rows; t++)
        {
            (level, slope) = (Truth[2] * level + Truth[4] * random.NextNormal(), Truth[3] * slope + Truth[5] * random.NextNormal());
            if (t >= 0)
            {
                (x[t], slopes[t]) = (random.NextNormal(), Truth[1] + slope);
                y[t] = Truth[0] + level + slopes[t] * x[t] + Truth[6] * random.NextNormal();
            }
        }

        return (y, x, slopes);
    }
}
