using VolatilityModels.Diagnostics;
using VolatilityModels.Reporting;

namespace VolatilityModels.Evaluation;

/// <summary>How often and how predictably returns fell below their value at risk. The p-values are asymptotic.</summary>
public sealed class BacktestResult : TabularResult
{
    private readonly LossContext _context = LossContext.Empty;

    internal BacktestResult(
        double level,
        int observations,
        int breaches,
        TestResult kupiec,
        TestResult independence,
        TestResult conditionalCoverage,
        TestResult dynamicQuantile)
    {
        (Level, Observations, Breaches) = (level, observations, breaches);
        (Kupiec, Independence, ConditionalCoverage, DynamicQuantile) = (kupiec, independence, conditionalCoverage, dynamicQuantile);
    }

    internal BacktestResult(BacktestResult tests, LossContext context)
        : this(tests.Level, tests.Observations, tests.Breaches, tests.Kupiec, tests.Independence, tests.ConditionalCoverage,
            tests.DynamicQuantile) =>
        _context = context;

    /// <summary>The stated probability of a breach, α.</summary>
    public double Level { get; }

    /// <summary>The number of returns tested.</summary>
    public int Observations { get; }

    /// <summary>The number of returns below their value at risk.</summary>
    public int Breaches { get; }

    /// <summary>Kupiec's (1995) likelihood ratio for the number of breaches, χ²(1).</summary>
    public TestResult Kupiec { get; }

    /// <summary>Christoffersen's (1998) likelihood ratio against breaches that follow a Markov chain, χ²(1).</summary>
    public TestResult Independence { get; }

    /// <summary>The sum of <see cref="Kupiec"/> and <see cref="Independence"/>, χ²(2).</summary>
    public TestResult ConditionalCoverage { get; }

    /// <summary>
    /// Engle and Manganelli's (2004) test: the explained sum of squares of breach − α on a constant, its lags and the value at risk, over
    /// α(1 − α). It is χ² with a degree of freedom for each regressor that is not redundant.
    /// </summary>
    public TestResult DynamicQuantile { get; }

    internal override Report Describe()
    {
        var report = _context.Head(new("Value-at-risk backtest"))
            .Fact("Level", Cell.Number(Level, "G6"))
            .Fact("Returns", Observations)
            .Fact("Breaches", Breaches)
            .Fact("Expected", Cell.Number(Level * Observations, "F1"))
            .Add(TestTable.Of([Kupiec, Independence, ConditionalCoverage, DynamicQuantile]));
        return Level * Observations < 20 ? report.Note("Fewer than 20 breaches are expected, so the p-values are rough.") : report;
    }
}
