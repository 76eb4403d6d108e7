using System.Collections.Immutable;

namespace VolatilityModels.Realized;

/// <summary>The rules that remove ticks, after Barndorff-Nielsen et al. (2009). All are on by default.</summary>
/// <remarks>They act in the order of <see cref="CleaningCounts"/>, which counts what each removes.</remarks>
public sealed record TickCleaning
{
    /// <summary>No rule but the trading hours, for ticks that are already clean.</summary>
    public static TickCleaning None { get; } = new()
    {
        RemoveBadPrices = false,
        RemoveCorrected = false,
        SaleConditions = null,
        SingleExchange = false,
        MergeEqualTimes = false,
        OutlierDeviations = null,
    };

    /// <summary>Whether a price that is not positive and finite is removed; otherwise it is an error.</summary>
    public bool RemoveBadPrices { get; init; } = true;

    /// <summary>Whether a trade whose correction indicator is not 0 is removed.</summary>
    public bool RemoveCorrected { get; init; } = true;

    /// <summary>The letters that a sale condition may hold besides spaces; null keeps every trade.</summary>
    /// <remarks>The default is TAQ's regular sale (@), automatic execution (E), intermarket sweep (F) and odd lot (I).</remarks>
    public string? SaleConditions { get; init; } = "@EFI";

    /// <summary>The exchanges whose trades are all kept, in place of <see cref="SingleExchange"/>; null by default.</summary>
    public IReadOnlyList<string>? Exchanges
    {
        get;
        init => field = value is { Count: 0 }
            ? throw new ArgumentException("No exchange is listed. To keep them all, set SingleExchange to false.", nameof(Exchanges))
            : value?.ToImmutableList();
    }

    /// <summary>Whether each day keeps only the exchange with the most volume or, without sizes, the most trades.</summary>
    /// <remarks>TAQ's D, under which trades made off exchanges are reported, is chosen only if there is no other.</remarks>
    public bool SingleExchange { get; init; } = true;

    /// <summary>Whether ticks with one timestamp become one tick at their median price.</summary>
    public bool MergeEqualTimes { get; init; } = true;

    /// <summary>How many mean absolute deviations a price may lie from the median of its 50 neighbors; null keeps every price.</summary>
    public double? OutlierDeviations
    {
        get;
        init => field = value is { } most ? Limits.Positive(most, nameof(OutlierDeviations)) : null;
    } = 10;
}
