namespace VolatilityModels.IO;

/// <summary>Market data. The two rates are per day, in the returns' unit.</summary>
internal sealed record SavedData(
    ReturnUnit Unit,
    Series Returns,
    SavedMeasure[] Measures,
    SavedSeries[] Regressors,
    SavedJoin[] Joins,
    DateOnly[]? Dates = null,
    Series? VolatilityIndex = null,
    Series? RiskFreeRate = null,
    Series? DividendYield = null)
{
    public static SavedData From(MarketData data) => new(
        data.Unit,
        data.Returns,
        [.. data.RealizedMeasures.Select(measure => new SavedMeasure(measure.Name, measure.Kind, measure.Values))],
        [.. data.Regressors.Select(regressor => new SavedSeries(regressor.Name, regressor.Values))],
        [.. data.Joins.Select(join => new SavedJoin(join.Series, join.Rule, join.Matched, [.. join.Missing], [.. join.Unused]))],
        data.Dates?.ToArray(),
        data.VolatilityIndex,
        data.RiskFreeRate,
        data.DividendYield);

    public MarketData Restore()
    {
        Limits.InRange(Measures.Length + Regressors.Length, 0, ReadLimits.Columns, "The number of series");
        var data = MarketData.FromReturns(Returns, Unit, Dates is null ? [] : Check.Count(Dates, Returns.Count, "dates"));
        data = Measures.Aggregate(data, (sum, measure) => sum.WithRealizedMeasure(measure.Values, measure.Name, measure.Kind));
        data = Regressors.Aggregate(data, (sum, regressor) => sum.WithRegressor(regressor.Values, regressor.Name));
        return (VolatilityIndex is null ? data : data.WithVolatilityIndex(VolatilityIndex)).With(
            RiskFreeRate is null ? null : Check.Finite(RiskFreeRate, data.Count, "riskFreeRate"),
            DividendYield is null ? null : Check.Finite(DividendYield, data.Count, "dividendYield"),
            [.. Joins.Select(join => new JoinReport(join.Series, join.Rule, join.Matched, [.. join.Missing], [.. join.Unused]))]);
    }
}

internal sealed record SavedMeasure(string Name, MeasureKind Kind, Series Values);

internal sealed record SavedJoin(string Series, MissingDays Rule, int Matched, DateOnly[] Missing, DateOnly[] Unused);
