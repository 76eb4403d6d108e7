namespace VolatilityModels.Models;

/// <summary>The models compute in percent, the unit of their priors.</summary>
internal static class SvUnits
{
    /// <summary>What a return in this unit is multiplied by to be in percent.</summary>
    public static double ToPercent(this ReturnUnit unit) => 100 / unit.Scale();

    public static double FromPercent(this ReturnUnit unit) => unit.Scale() / 100;

    /// <summary>The percent returns, and the logs of the named measure in percent squared; all NaN without a name.</summary>
    public static (double[] Returns, double[] LogMeasures) InPercent(MarketData data, string? measureName, string model)
    {
        double factor = data.Unit.ToPercent();
        double[] returns = [.. data.Returns.Select(value => factor * value)];
        if (measureName is null)
        {
            return (returns, [.. returns.Select(_ => double.NaN)]);
        }

        var measure = data.Measure(measureName, model);
        DataChecks.RequirePositive(data, measure, model, allowGaps: true);
        return (returns, [.. measure.Values.Select(value => Math.Log(factor * factor * value))]);
    }
}
