using MathNet.Numerics.LinearAlgebra;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Tests.Estimation;

public class OlsTests
{
    private const int Rows = 150;
    private readonly double[] _a = new double[Rows], _b = new double[Rows], _y = new double[Rows];

    public OlsTests()
    {
        var random = new RandomStream(1);
        for (int t = 0; t < Rows; t++)
        {
            _a[t] = 3 + random.NextNormal();
            _b[t] = _a[t] + random.NextNormal();
            _y[t] = 1 + 0.5 * _a[t] + 0.4 * _b[t] + _a[t] * random.NextNormal();
        }
    }

    private Regressor[] Regressors => [new("a", new(_a)), new("b", new(_b))];

    [Theory]
    [InlineData(RegressionErrors.Classical, null)]
    [InlineData(RegressionErrors.White, null)]
    [InlineData(RegressionErrors.NeweyWest, 5)]
    public void TheFitEqualsTheTextbookMatrixFormulas(RegressionErrors errors, int? lags)
    {
        var x = Matrix<double>.Build.DenseOfColumns([Enumerable.Repeat(1.0, Rows), _a, _b]);
        var y = Vector<double>.Build.Dense(_y);
        var bread = (x.Transpose() * x).Inverse();
        var beta = bread * x.Transpose() * y;
        var e = y - x * beta;
        var omega = Matrix<double>.Build.Dense(Rows, Rows, (s, t) => e[s] * e[t] * Math.Max(0, 1 - Math.Abs(s - t) / (1.0 + (lags ?? 0))));
        var covariance = errors == RegressionErrors.Classical ? bread * (e * e / (Rows - 3)) : bread * x.Transpose() * omega * x * bread;

        var fit = new Ols { Errors = errors, NeweyWestLags = lags }.Fit(_y, Regressors);

        fit.Parameters.Select(p => p.Estimate).ShouldBeRelativelyClose(beta, 1e-10);
        fit.Covariance().Cast<double>().ShouldBeRelativelyClose(covariance.ToRowMajorArray(), 1e-10);
        fit.Residuals.ShouldBeRelativelyClose(e, 1e-8);
        fit.RSquared.ShouldBeRelativelyClose(Math.Pow(MathNet.Numerics.Statistics.Correlation.Pearson(y, x * beta), 2), 1e-10);
        double logLikelihood = e.Sum(value => MathNet.Numerics.Distributions.Normal.PDFLn(0, Math.Sqrt(e * e / Rows), value));
        fit.Bic.ShouldBeRelativelyClose(-2 * logLikelihood + 3 * Math.Log(Rows), 1e-12);
    }

    [Fact]
    public void AClassicalWaldTestIsTheRiseInTheSumOfSquares()
    {
        var ols = new Ols { Errors = RegressionErrors.Classical };
        var fit = ols.Fit(_y, Regressors);
        double Rise(OlsFit restricted) => (restricted.ResidualSumOfSquares - fit.ResidualSumOfSquares) / fit.ResidualVariance;

        fit.Wald("a", "b").Statistic.ShouldBeRelativelyClose(Rise(ols.Fit(_y)), 1e-9);
        fit.Wald("a", "b").PValue.ShouldBeRelativelyClose(Math.Exp(-Rise(ols.Fit(_y)) / 2), 1e-9);
        fit.Wald("a").PValue.ShouldBeRelativelyClose(fit.Parameters["a"].PValue, 1e-9);
        var equal = fit.Wald(LinearRestriction.Equal("a", "b"));
        equal.Statistic.ShouldBeRelativelyClose(Rise(ols.Fit(_y, new Regressor("sum", new([.. _a.Zip(_b, (a, b) => a + b)])))), 1e-8);
        equal.ToString().Should().Contain("a - b = 0");
        fit.Wald(new LinearRestriction([("a", 2)], 2 * fit.Parameters["a"].Estimate)).Statistic.Should().Be(0);
        fit.Invoking(f => f.Wald("a", "a")).Should().Throw<ArgumentException>().WithMessage("*follows from the others*");
        fit.Invoking(f => f.Wald("c")).Should().Throw<KeyNotFoundException>();
    }

    [Fact]
    public void AnIllConditionedPolynomialKeepsItsDigits()
    {
        // Wampler's first problem, on which the normal equations lose half of their digits.
        double[] Power(int p) => [.. Enumerable.Range(0, 21).Select(x => Math.Pow(x, p))];
        double[] y = [.. Enumerable.Range(0, 21).Select(x => Enumerable.Range(0, 6).Sum(p => Math.Pow(x, p)))];

        var fit = new Ols().Fit(y, [.. Enumerable.Range(1, 5).Select(p => new Regressor($"x{p}", new(Power(p))))]);

        fit.Parameters.Should().OnlyContain(p => Math.Abs(p.Estimate - 1) < 1e-8 && double.IsNaN(p.StandardError));
        fit.ToString().Should().Contain("exact");
    }

    [Fact]
    public void BadColumnsAreNamed()
    {
        void Refused(double[] values, string message) => new Ols().Invoking(ols => ols.Fit(_y, [.. Regressors, new("c", new(values))]))
            .Should().Throw<VolatilityDataException>().WithMessage(message);

        Refused([.. _b.Select(b => 1e-9 * (2 - b))], "*'c' is collinear with 'const', 'b'.*");
        Refused(new double[Rows], "*'c' is zero in every row*");
        Refused([.. _a.Select((a, t) => t == 16 ? double.PositiveInfinity : a * a)], "*'c' is Infinity in row 17*");
        Refused([.. _a.Select(a => 1e200 * a * a)], "*'c'*Rescale*");
        Refused([1, 2], "*'c' has 2 rows*");
        new Ols().Invoking(ols => ols.Fit([1.0])).Should().Throw<VolatilityDataException>().WithMessage("*at least 2 rows*");
    }

    [Fact]
    public void AWorkspaceCanBeReusedAndRanksNestedModels()
    {
        var problem = new LeastSquares(Rows, ["a", "b"]);
        foreach (int rows in new[] { Rows, 40 })
        {
            problem.Reset(rows);
            _a.AsSpan(0, rows).CopyTo(problem.Column(0));
            _b.AsSpan(0, rows).CopyTo(problem.Column(1));
            _y.AsSpan(0, rows).CopyTo(problem.Response);
            problem.Solve();

            var alone = new Ols { Constant = false }.Fit(_y.AsSpan(0, rows), new Regressor("a", new(_a.AsSpan(0, rows))));
            problem.NestedSumOfSquares(1).ShouldBeRelativelyClose(alone.ResidualSumOfSquares, 1e-12);
        }
    }

    [DataFact]
    public void NeweyWestErrorsMatchStatsmodels()
    {
        var reference = SharedData.Reference("regressions.json").GetProperty("log_har_with_leverage");
        var data = SharedData.NikkeiFirstWindow();
        double[] rv = [.. SharedData.Column("nikkei_study.csv", "rv5", 1e4)
            .Skip(Array.IndexOf(SharedData.Dates("nikkei_study.csv"), data.Dates![0])).Take(1000)];
        Series Column(Func<int, double> value) => new([.. Enumerable.Range(22, 978).Select(value)]);
        Regressor Mean(string name, int days) => new(name, Column(t => Math.Log(rv[(t - days)..t].Average())));

        var fit = new Ols { Errors = RegressionErrors.NeweyWest }.Fit(
            Column(t => Math.Log(rv[t])),
            [Mean("daily", 1), Mean("weekly", 5), Mean("monthly", 22), new("negative_return", Column(t => Math.Min(data.Returns[t - 1], 0)))]);

        foreach (var (name, estimate, error, _) in fit.Parameters)
        {
            estimate.ShouldBeRelativelyClose(reference.GetProperty("coefficients").GetProperty(name).GetDouble(), 1e-10);
            error.ShouldBeRelativelyClose(reference.GetProperty("standard_errors").GetProperty(name).GetDouble(), 1e-10);
        }

        fit.AdjustedRSquared.ShouldBeRelativelyClose(reference.GetProperty("adjusted_r2").GetDouble(), 1e-10);
    }
}
