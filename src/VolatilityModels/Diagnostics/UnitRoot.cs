using System.Numerics.Tensors;
using VolatilityModels.Estimation;
using static System.FormattableString;

namespace VolatilityModels.Diagnostics;

/// <summary>The deterministic terms of a unit-root regression.</summary>
public enum UnitRootTrend
{
    /// <summary>None: under the alternative the series returns to zero.</summary>
    None,

    /// <summary>A constant: under the alternative the series returns to its mean.</summary>
    Constant,

    /// <summary>A constant and a linear trend: under the alternative the series returns to that line.</summary>
    Linear,
}

/// <summary>How a number of lags is chosen.</summary>
public enum LagCriterion
{
    /// <summary>Akaike's criterion, −2ℓ + 2k.</summary>
    Aic,

    /// <summary>Schwarz's criterion, −2ℓ + k log n.</summary>
    Bic,
}

/// <summary>Tests of whether a series has a unit root.</summary>
public static class UnitRoot
{
    // On fewer rows MacKinnon's expansions in 1/n mean nothing.
    private const int LeastRows = 10;
    private const int MostLags = 1000;

    /// <summary>The augmented Dickey-Fuller test: the t statistic of α in Δy_t = μ + δt + α y_{t−1} + Σ_{j=1..p} a_j Δy_{t−j} + ε_t.</summary>
    /// <param name="levels">The series y, oldest first.</param>
    /// <param name="lags">p; if null, <paramref name="criterion"/> chooses it on one common sample, and the test then uses all rows.</param>
    /// <param name="trend">Which of μ and δt the regression has.</param>
    /// <param name="criterion">What chooses the lags.</param>
    /// <param name="maxLags">The most lags to try; by default ⌈12 (n/100)^¼⌉ (Schwert 1989), or as many as a short series allows.</param>
    /// <exception cref="VolatilityDataException">The series is too short, has a value that is not finite, or is deterministic.</exception>
    public static AdfResult Adf(
        ReadOnlySpan<double> levels,
        int? lags = null,
        UnitRootTrend trend = UnitRootTrend.Constant,
        LagCriterion criterion = LagCriterion.Aic,
        int? maxLags = null)
    {
        int terms = (int)Limits.Defined(trend);
        Limits.Defined(criterion);
        if (lags is not null && maxLags is not null)
        {
            throw new ArgumentException("Give either lags, to fix them, or maxLags, to have them chosen.", nameof(maxLags));
        }

        int allowed = Math.Min(levels.Length / 2 - terms - 2, levels.Length - 1 - LeastRows);
        int most = lags ?? maxLags ?? Math.Max(0, Math.Min(allowed, (int)Math.Ceiling(12 * Math.Pow(levels.Length / 100.0, 0.25))));
        Limits.InRange(most, 0, MostLags, lags is null ? nameof(maxLags) : nameof(lags));
        int needed = most + 1 + Math.Max(LeastRows, most + terms + 2);
        if (levels.Length < needed)
        {
            throw new VolatilityDataException(Invariant($"The ADF test with {most} lags needs at least {needed} values, and has {levels.Length}."));
        }

        DataChecks.RequireFinite(levels, "The series");
        if (!levels.ContainsAnyExcept(levels[0]))
        {
            throw new VolatilityDataException(Invariant($"The series has no variance: all values equal {levels[0]}. Check the column."));
        }

        int chosen = lags ?? ChooseLags(Regress(levels, most, terms), most, criterion);
        var problem = Regress(levels, chosen, terms);
        double coefficient = problem.Coefficients[terms], statistic = coefficient / Math.Sqrt(problem.ClassicalCovariance()[terms, terms]);
        return new(statistic, coefficient, trend, chosen, lags is null ? criterion : null, problem.Rows);
    }

    private static int ChooseLags(LeastSquares longest, int most, LagCriterion criterion)
    {
        double penalty = criterion == LagCriterion.Aic ? 2 : Math.Log(longest.Rows);
        return Enumerable.Range(0, most + 1)
            .MinBy(lags => longest.Rows * Math.Log(longest.NestedSumOfSquares(longest.Count - most + lags)) + penalty * lags);
    }

    private static LeastSquares Regress(ReadOnlySpan<double> levels, int lags, int terms)
    {
        string[] deterministic = [Ols.ConstantName, "trend"];
        int rows = levels.Length - 1 - lags;
        var problem = new LeastSquares(
            rows,
            [.. deterministic[..terms], "level", .. Enumerable.Range(1, lags).Select(j => Invariant($"change_{j}"))]);
        for (int power = 0; power < terms; power++)
        {
            var column = problem.Column(power);
            for (int t = 0; t < rows; t++)
            {
                column[t] = power == 0 ? 1 : t;
            }
        }

        // With a constant the origin is free, and a level far from zero would otherwise be nearly collinear with it.
        TensorPrimitives.Subtract(levels.Slice(lags, rows), terms > 0 ? levels[0] : 0, problem.Column(terms));
        for (int j = 0; j <= lags; j++)
        {
            var changes = j == 0 ? problem.Response : problem.Column(terms + j);
            TensorPrimitives.Subtract(levels.Slice(lags + 1 - j, rows), levels.Slice(lags - j, rows), changes);
        }

        try
        {
            problem.Solve();
        }
        catch (VolatilityDataException error)
        {
            throw new VolatilityDataException($"The ADF regression has no solution, as when a series is deterministic. {error.Message}", error);
        }

        // Changes carry the rounding of the levels, which may be far larger than their own.
        return Math.Sqrt(problem.ResidualVariance) > 1e-14 * Math.Abs(TensorPrimitives.MaxMagnitude(levels))
            ? problem
            : throw new VolatilityDataException("The series is deterministic, so there is no noise to test. Check that it is not a counter.");
    }
}
