namespace VolatilityModels.Pricing;

/// <summary>Chooses the options of one expiry and sums them to a variance.</summary>
internal static class VarianceStrip
{
    public static ExpiryVariance Compute(OptionChain chain, IndexRule rule)
    {
        bool cboe = rule == IndexRule.Cboe;
        var quotes = chain.Quotes;
        double growth = cboe ? Math.Exp(chain.Rate * chain.Years) : 1 + chain.Rate * chain.TimeToExpiry.TotalDays / 360;
        double forward = (cboe ? null : chain.Futures) ?? ParityForward(chain, growth);
        int center = quotes.Count(quote => quote.Strike <= forward) - 1;
        if (center < 0)
        {
            throw chain.Error($"there is no strike below the forward {forward:G10}; the lowest is {quotes[0].Strike}. Add lower strikes.");
        }

        var strikes = new StrikeContribution[quotes.Count];
        double centralStrike = quotes[center].Strike;
        if (cboe)
        {
            double average = (quotes[center].Mid(OptionType.Put) + quotes[center].Mid(OptionType.Call)) / 2;
            strikes[center] = double.IsNaN(average)
                ? throw chain.Error($"the strike {centralStrike} next below the forward needs both a put and a call. Quote both, or remove it.")
                : new(centralStrike, StrikeUse.PutAndCall, average, 0);
        }

        if (!FillWing(quotes, strikes, cboe ? center - 1 : center, OptionType.Put, endsEarly: cboe))
        {
            throw chain.Error($"no out-of-the-money put below the forward {forward:G10} can be used. Add lower strikes with bids.");
        }

        if (!FillWing(quotes, strikes, center + 1, OptionType.Call, endsEarly: cboe))
        {
            throw chain.Error($"no out-of-the-money call above the forward {forward:G10} can be used. Add higher strikes with bids.");
        }

        // The Nikkei rule's trapezoids, gathered by strike, are Cboe's sum: each price counts for half of the interval on either side.
        int[] used = [.. Enumerable.Range(0, strikes.Length).Where(i => strikes[i].IsUsed)];
        for (int j = 0; j < used.Length; j++)
        {
            int below = Math.Max(j - 1, 0), above = Math.Min(j + 1, used.Length - 1);
            double width = (quotes[used[above]].Strike - quotes[used[below]].Strike) / (above - below);
            var strike = strikes[used[j]];
            strikes[used[j]] = strike with { Contribution = 2 / chain.Years * growth * width / strike.Strike * strike.Price / strike.Strike };
        }

        double variance = strikes.Sum(strike => strike.Contribution) - (cboe ? Math.Pow(forward / centralStrike - 1, 2) / chain.Years : 0);
        return variance > 0 && double.IsFinite(variance)
            ? new(chain.TimeToExpiry, forward, centralStrike, variance, strikes)
            : throw chain.Error($"the variance is {variance:G4}. Check the prices, and add strikes near the forward {forward:G10}.");
    }

    /// <summary>F = K + growth · (call − put) at the strike where the two differ least; the lowest such strike in a tie.</summary>
    private static double ParityForward(OptionChain chain, double growth)
    {
        var pairs = chain.Quotes
            .Select(quote => (quote.Strike, Gap: quote.Mid(OptionType.Call) - quote.Mid(OptionType.Put)))
            .Where(pair => !double.IsNaN(pair.Gap))
            .ToList();
        if (pairs.Count == 0)
        {
            throw chain.Error($"no strike has bids for both its call and its put, so there is no forward. Quote both near the money.");
        }

        var (strike, gap) = pairs.MinBy(pair => Math.Abs(pair.Gap));
        return strike + growth * gap;
    }

    /// <summary>Walks away from the money, and tells whether any option was used.</summary>
    private static bool FillWing(IReadOnlyList<OptionQuote> quotes, StrikeContribution[] strikes, int first, OptionType type, bool endsEarly)
    {
        var (step, side) = type == OptionType.Call ? (1, StrikeUse.Call) : (-1, StrikeUse.Put);
        bool any = false;
        for (int i = first, misses = 0; i >= 0 && i < quotes.Count; i += step)
        {
            double price = quotes[i].Mid(type);
            var use = endsEarly && misses >= 2 ? StrikeUse.PastEndOfWing : double.IsNaN(price) ? StrikeUse.NoBid : side;
            strikes[i] = new(quotes[i].Strike, use, price, 0);
            misses = use == side ? 0 : misses + 1;
            any |= use == side;
        }

        return any;
    }
}
