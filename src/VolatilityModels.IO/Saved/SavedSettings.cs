using VolatilityModels.Distributions;
using VolatilityModels.Models;

namespace VolatilityModels.IO;

/// <summary>The format's names for the settings that models share. They owe nothing to the printed names, which may change.</summary>
internal static class SavedSettings
{
    private static readonly (string Name, Innovation Law)[] Laws =
    [
        ("Normal", Innovation.Normal),
        ("StudentT", Innovation.StudentT),
        ("Ged", Innovation.Ged),
        ("SkewedT", Innovation.SkewedT),
        ("GramCharlier", Innovation.GramCharlier),
    ];

    public static string NameOf(Innovation law) => Laws.Single(entry => entry.Law == law).Name;

    public static Innovation Law(string name) =>
        Array.Find(Laws, entry => entry.Name == name).Law ?? throw Check.Unknown("law of innovations", name);

    /// <summary>In the order of their names, so that one fit always gives the same bytes.</summary>
    public static Dictionary<string, double> Sorted(IEnumerable<KeyValuePair<string, double>> values) =>
        values.OrderBy(pair => pair.Key, StringComparer.Ordinal).ToDictionary();
}

internal sealed record SavedMean(string Form, int? Order = null)
{
    public static SavedMean From(MeanEquation mean) =>
        mean.Order > 0 ? new("Autoregressive", mean.Order) : new(mean.HasPremium ? "RiskPremium" : mean.HasConstant ? "Constant" : "Zero");

    public MeanEquation Restore() => (Form, Order) switch
    {
        ("Zero", null) => MeanEquation.Zero,
        ("Constant", null) => MeanEquation.Constant,
        ("RiskPremium", null) => MeanEquation.RiskPremium,
        ("Autoregressive", { } order) => MeanEquation.Autoregressive(order),
        _ => throw Check.Fault($"The mean '{Form}' is unknown, or has the wrong settings."),
    };
}

internal sealed record SavedStart(string Rule, double? Variance = null)
{
    public static SavedStart From(VarianceStart start) => start.FirstVariance is { } variance
        ? new("Fixed", variance)
        : new(start == VarianceStart.Backcast ? "Backcast" : start == VarianceStart.SampleVariance ? "SampleVariance" : "Unconditional");

    public VarianceStart Restore() => (Rule, Variance) switch
    {
        ("Backcast", null) => VarianceStart.Backcast,
        ("SampleVariance", null) => VarianceStart.SampleVariance,
        ("Unconditional", null) => VarianceStart.Unconditional,
        ("Fixed", { } variance) => VarianceStart.Fixed(variance),
        _ => throw Check.Fault($"The start '{Rule}' is unknown, or has the wrong settings."),
    };
}
