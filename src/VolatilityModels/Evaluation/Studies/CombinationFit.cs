using System.Numerics.Tensors;
using VolatilityModels.Reporting;

namespace VolatilityModels.Evaluation;

/// <summary>The members' fits of a <see cref="ForecastCombination"/>, whose parameters are their weights.</summary>
internal sealed class CombinationFit(string name, IReadOnlyList<IVolatilityFit> members, ParameterTable weights) : TabularResult, IVolatilityFit
{
    public string Name => name;

    public IReadOnlyList<IVolatilityFit> Members => members;

    public ParameterTable Parameters => weights;

    public IReadOnlyList<FitWarning> Warnings => Gather(members.Select(member => member.Warnings));

    public static FitWarning Attribute(FitWarning warning, string member) => warning with { Message = $"{member}: {warning.Message}" };

    public VarianceForecast Forecast(int horizon) => Forecast(horizon, CancellationToken.None);

    public VarianceForecast Forecast(int horizon, CancellationToken cancellationToken)
    {
        double[] variances = new double[Limits.InRange(horizon, 1, Limits.Horizon)];
        VarianceForecast[] forecasts = [.. members.Select(member => member.Forecast(horizon, cancellationToken))];
        for (int i = 0; i < forecasts.Length; i++)
        {
            if (forecasts[i].Unit != forecasts[0].Unit || forecasts[i].Horizon != horizon)
            {
                throw new VolatilityDataException(
                    $"The forecast of {weights[i].Name} is not for the days asked, or not in the unit of {weights[0].Name}'s.");
            }

            TensorPrimitives.MultiplyAdd(forecasts[i].Variances.Span, weights[i].Estimate, variances, variances);
        }

        // It is a formula only if every member's is.
        var method = forecasts.Select(forecast => forecast.Method).FirstOrDefault(method => method != ForecastMethod.ClosedForm);
        return new(variances, forecasts[0].Unit, forecasts[0].Origin, method)
        {
            Warnings = Gather(forecasts.Select(forecast => forecast.Warnings)),
        };
    }

    public IVolatilityFit Update(MarketData newDays) => Update(newDays, CancellationToken.None);

    public IVolatilityFit Update(MarketData newDays, CancellationToken cancellationToken) =>
        new CombinationFit(name, [.. members.Select(member => member.Update(newDays, cancellationToken))], weights);

    internal override Report Describe()
    {
        var table = new Table("member", "weight");
        foreach (var weight in weights)
        {
            table.Row(weight.Name, Cell.Number(weight.Estimate, "F4"));
        }

        return new Report(name).Add(table).Warn(Warnings);
    }

    private FitWarning[] Gather(IEnumerable<IReadOnlyList<FitWarning>> byMember) =>
        [.. byMember.SelectMany((warnings, i) => warnings.Select(warning => Attribute(warning, weights[i].Name)))];
}
