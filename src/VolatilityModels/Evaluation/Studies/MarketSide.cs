using VolatilityModels.Pricing;
using static System.FormattableString;

namespace VolatilityModels.Evaluation;

/// <summary>What a pricing study is judged against: the market's volatility on the study's days, and the words that describe it.</summary>
internal static class MarketSide
{
    private const string IndexFact = "Index";

    public static (Series? Volatility, LossContext Context) Of(MarketData data, IndexConvention convention, MarketPremium? market)
    {
        if (market is not null && (market.Dates is null || data.Dates is null) && market.RiskPremium.Count != data.Count)
        {
            throw new VolatilityDataException(Invariant(
                $"A pricing study needs the market premium for the data's {data.Count} days, not {market.RiskPremium.Count}, or dates on both."));
        }

        var volatility = market?.Dates is { } dates && data.Dates is { } days
            ? Series.Wrap(DateJoin.Align([.. days], new([.. dates], market.RealizedVolatility), "market premium", MissingDays.LeaveEmpty).Values)
            : market?.RealizedVolatility;
        return (volatility, new(
            [(IndexFact, convention.ToString()), ("Market volatility", market is null ? "none" : $"{market.Measure}, {market.Rule}")],
            [.. market?.Warnings.Select(warning => $"Warning: {warning}") ?? []]));
    }

    /// <summary>The convention in words, which is all that a saved study keeps of it.</summary>
    public static string? ConventionOf(LossContext context) => context.Facts.FirstOrDefault(fact => fact.Name == IndexFact).Value;
}
