using VolatilityModels.Reporting;
using static System.FormattableString;

namespace VolatilityModels;

/// <summary>How the expectations of a <see cref="VarianceForecast"/> were found.</summary>
public enum ForecastMethod
{
    /// <summary>By a formula.</summary>
    ClosedForm,

    /// <summary>By averaging over the fitted residuals, because under the innovations' law the expectation is infinite.</summary>
    ResidualAverage,

    /// <summary>By seeded simulation.</summary>
    Simulation,

    /// <summary>By a regression for each horizon.</summary>
    DirectRegression,

    /// <summary>As the mean of the posterior predictive distribution.</summary>
    PosteriorMean,
}

/// <summary>The expected variance of the return on each day after an origin, in the square of the data's unit.</summary>
public class VarianceForecast : TabularResult
{
    /// <summary>A forecast of the given variances, the first for the day after <paramref name="origin"/>.</summary>
    /// <exception cref="VolatilityDataException">There is no variance, or one is negative or not finite.</exception>
    public VarianceForecast(
        ReadOnlySpan<double> variances,
        ReturnUnit unit,
        DateOnly? origin = null,
        ForecastMethod method = ForecastMethod.ClosedForm)
    {
        if (variances.IsEmpty)
        {
            throw new VolatilityDataException("A forecast needs the variance of at least one day.");
        }

        double[] sums = new double[variances.Length];
        for (int day = 0; day < sums.Length; day++)
        {
            if (!(variances[day] >= 0 && double.IsFinite(variances[day])))
            {
                throw new VolatilityDataException(Invariant($"The forecast for day {day + 1} is {variances[day]}, which is no variance."));
            }

            sums[day] = variances[day] + (day > 0 ? sums[day - 1] : 0);
        }

        (Variances, CumulativeVariances, Unit, Origin, Method) = (new(variances), Series.Wrap(sums), Limits.Defined(unit), origin, method);
    }

    /// <summary>The last day that the forecast uses, where the data has dates.</summary>
    public DateOnly? Origin { get; }

    /// <summary>The unit of the returns.</summary>
    public ReturnUnit Unit { get; }

    /// <summary>How the expectations were found.</summary>
    public ForecastMethod Method { get; }

    /// <summary>The number of days forecast.</summary>
    public int Horizon => Variances.Count;

    /// <summary>Each day's expected conditional variance. <c>Variances[0]</c> is the day after the origin.</summary>
    public Series Variances { get; }

    /// <summary>The variance of the return summed from the origin to each day.</summary>
    public Series CumulativeVariances { get; internal init; }

    /// <summary>Everything that calls for care in using the forecast, starting with the warnings of its fit.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; internal init; } = [];

    /// <summary>The volatility from the origin to each day, at a yearly rate, in the returns' unit.</summary>
    public Series AnnualizedVolatilities(double daysPerYear = 252)
    {
        Limits.Positive(daysPerYear);
        return Series.Wrap(CumulativeVariances.Select((sum, day) => Math.Sqrt(sum * daysPerYear / (day + 1))).ToArray());
    }

    /// <summary>What a richer forecast adds to the printed table.</summary>
    private protected virtual IEnumerable<(string Header, Series Values)> ExtraColumns => [];

    internal override Report Describe()
    {
        (string Header, Series Values)[] columns =
        [
            ("variance", Variances),
            ("cumulative", CumulativeVariances),
            ("volatility to date (252 days a year)", AnnualizedVolatilities()),
            .. ExtraColumns,
        ];
        var table = new Table(["day", .. columns.Select(column => column.Header)]);
        for (int day = 0; day < Horizon; day++)
        {
            table.Row([day + 1, .. columns.Select(column => column.Values[day])]);
        }

        return new Report("Variance forecast")
            .Fact("Origin", Origin is { } origin ? origin : (Cell)"the last day")
            .Fact("Returns", Unit.Label())
            .Fact("Method", Method.ToString())
            .Add(table)
            .Warn(Warnings);
    }
}
