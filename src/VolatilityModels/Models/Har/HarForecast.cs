namespace VolatilityModels.Models;

/// <summary>A <see cref="Har"/> forecast: the variance of the whole day's return, and the realized measure behind it.</summary>
public sealed class HarForecast : VarianceForecast
{
    internal HarForecast(double[] measures, double[] sums, double wholeDayScale, ReturnUnit unit, DateOnly? origin)
        : base(Array.ConvertAll(measures, measure => wholeDayScale * measure), unit, origin, ForecastMethod.DirectRegression)
    {
        CumulativeVariances = Series.Wrap(Array.ConvertAll(sums, sum => wholeDayScale * sum));
        (Measures, MeanMeasures) = (Series.Wrap(measures), Series.Wrap(sums.Select((sum, day) => sum / (day + 1)).ToArray()));
    }

    /// <summary>The expected realized measure on each day, in the square of the returns' unit.</summary>
    public Series Measures { get; }

    /// <summary>The expected mean of the measure from the origin to each day.</summary>
    public Series MeanMeasures { get; }

    private protected override IEnumerable<(string Header, Series Values)> ExtraColumns => [("measure", Measures)];
}
