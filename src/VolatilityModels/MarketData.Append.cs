using static System.FormattableString;

namespace VolatilityModels;

// Extending the data of a fit by the days of an update.
public sealed partial class MarketData
{
    /// <summary>These days and then <paramref name="newDays"/>, in time that does not depend on the length of this data.</summary>
    /// <remarks>
    /// A measure or index that the new days lack gets NaN, and a regressor that they lack is left out: a model checks the series
    /// that it uses on the new days themselves.
    /// </remarks>
    internal MarketData Append(MarketData newDays)
    {
        RequireContinuation(newDays);
        var gap = Series.Wrap(newDays.Repeat(double.NaN));
        return new(_columns with
        {
            Returns = Returns.Append(newDays.Returns),
            Dates = _columns.Dates?.Append(newDays._columns.Dates!.Memory),
            Measures = [.. RealizedMeasures.Select(old => old with
            {
                Values = old.Values.Append(newDays.RealizedMeasures.FirstOrDefault(later => later.Name == old.Name)?.Values ?? gap),
            })],
            Regressors = [.. Regressors.Join(newDays.Regressors, old => old.Name, later => later.Name,
                (old, later) => old with { Values = old.Values.Append(later.Values) })],
            Index = VolatilityIndex?.Append(newDays.VolatilityIndex ?? gap),
            RiskFreeRate = RiskFreeRate?.Append(newDays.RiskFreeRate!),
            DividendYield = DividendYield?.Append(newDays.DividendYield!),
        });
    }

    private void RequireContinuation(MarketData newDays)
    {
        ArgumentNullException.ThrowIfNull(newDays);
        string? fault = null;
        if (newDays.Unit != Unit)
        {
            fault = $"are in {newDays.Unit.Label()} and the fitted ones in {Unit.Label()}; use one unit for both";
        }
        else if (Dates is not null && newDays.Dates is null)
        {
            fault = "have no dates, and the fitted ones have; pass their dates";
        }
        else if (newDays.Dates?[0] <= LastDate)
        {
            fault = Invariant($"start on {newDays.Dates![0]:O}, and the fit has seen all days to {LastDate:O}; pass only later days");
        }
        else if ((RiskFreeRate is null) != (newDays.RiskFreeRate is null) || (DividendYield is null) != (newDays.DividendYield is null))
        {
            fault = "differ from the fitted ones in having a risk-free rate or a dividend yield; give both the same series";
        }

        if (fault is not null)
        {
            throw new VolatilityDataException($"The new days {fault}.");
        }
    }
}
