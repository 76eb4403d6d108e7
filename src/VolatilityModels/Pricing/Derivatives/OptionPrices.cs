using VolatilityModels.Reporting;

namespace VolatilityModels.Pricing;

/// <summary>European calls and puts of one expiry, and their smile. Calls and puts obey parity exactly.</summary>
public sealed class OptionPrices : TabularResult
{
    /// <param name="terms">The contracts.</param>
    /// <param name="timeValues">At each strike, the undiscounted price of the option that is out of the money.</param>
    /// <param name="errors">Their standard errors, or null for a formula.</param>
    /// <param name="warnings">What there is to say.</param>
    internal OptionPrices(OptionTerms terms, double[] timeValues, double[]? errors, IReadOnlyList<FitWarning> warnings)
    {
        (Forward, Discount, Days, Strikes, IsSimulated) = (terms.Forward, terms.Discount, terms.Days, terms.Strikes, errors is not null);
        Warnings = [.. terms.FitWarnings, .. warnings];
        Calls = Map(i => Discount * (timeValues[i] + Math.Max(0, Forward - Strikes[i])));
        Puts = Map(i => Discount * (timeValues[i] + Math.Max(0, Strikes[i] - Forward)));
        StandardErrors = Map(i => Discount * (errors?[i] ?? 0));
        ImpliedVolatilities = Map(i =>
            timeValues[i] > Math.Max(2 * (errors?[i] ?? 0), 1e-11 * Forward)
            && BlackScholes.TryImpliedVolatility(terms.OutOfTheMoney(i), timeValues[i], Forward, Strikes[i], terms.Years, 1, out double volatility)
                ? volatility
                : double.NaN);

        Series Map(Func<int, double> value) => Series.Wrap(Enumerable.Range(0, timeValues.Length).Select(value).ToArray());
    }

    /// <summary>The trading days to expiry.</summary>
    public int Days { get; }

    /// <summary>The forward price for the expiry.</summary>
    public double Forward { get; }

    /// <summary>Today's value of 1 paid at expiry.</summary>
    public double Discount { get; }

    /// <summary>Whether the prices come from simulation rather than a formula.</summary>
    public bool IsSimulated { get; }

    /// <summary>The strikes, as given.</summary>
    public Series Strikes { get; }

    /// <summary>The price of each call.</summary>
    public Series Calls { get; }

    /// <summary>The price of each put.</summary>
    public Series Puts { get; }

    /// <summary>The simulation's standard error of each price, the same for the call and the put; zero for a formula.</summary>
    public Series StandardErrors { get; }

    /// <summary>Black's volatility, a year of trading days and as a decimal; NaN where the time value is lost in the error.</summary>
    public Series ImpliedVolatilities { get; }

    /// <summary>Everything that calls for care in using the prices.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; }

    internal override Report Describe()
    {
        var table = new Table("strike", "call", "put", "std. error", "implied volatility");
        for (int i = 0; i < Strikes.Count; i++)
        {
            table.Row(Cell.Number(Strikes[i], "G7"), Calls[i], Puts[i], StandardErrors[i], ImpliedVolatilities[i]);
        }

        return new Report("European options").Fact("Trading days", Days).Fact("Forward", Forward)
            .Fact("Method", IsSimulated ? "risk-neutral simulation" : "generating function").Add(table).Warn(Warnings);
    }
}

/// <summary>The options of one expiry that are to be priced.</summary>
internal sealed class OptionTerms
{
    public OptionTerms(double forward, double discount, int days, double years, ReadOnlySpan<double> strikes)
    {
        Limits.InRange(strikes.Length, 1, 10_000, "The number of strikes");
        DataChecks.Require(strikes, null, strike => strike > 0 && double.IsFinite(strike), "The strike", "A strike must be positive.");
        (Forward, Discount, Days, Years, Strikes) = (forward, discount, days, years, new(strikes));
    }

    public double Forward { get; }

    public double Discount { get; }

    public int Days { get; }

    public double Years { get; }

    public Series Strikes { get; }

    /// <summary>The warnings of the fit that prices them, which the prices repeat.</summary>
    public IReadOnlyList<FitWarning> FitWarnings { get; init; } = [];

    public OptionType OutOfTheMoney(int strike) => Strikes[strike] >= Forward ? OptionType.Call : OptionType.Put;
}
