using VolatilityModels.Reporting;

namespace VolatilityModels.Realized;

/// <summary>What became of a tick or a bar; the position of its count.</summary>
internal enum Fate
{
    OutsideHours,
    BadPrice,
    Corrected,
    AbnormalCondition,
    OtherExchange,
    EqualTime,
    Outlier,
    Kept,
}

/// <summary>How many ticks or bars each rule removed, in the order in which the rules act. Each is counted once.</summary>
public sealed class CleaningCounts : TabularResult
{
    internal const int Length = (int)Fate.Kept + 1;

    private readonly long[] _counts;

    internal CleaningCounts(long[] counts) => _counts = counts;

    /// <summary>All that were read: the sum of the other counts.</summary>
    public long Read => _counts.Sum();

    /// <summary>Outside the trading hours.</summary>
    public long OutsideHours => _counts[(int)Fate.OutsideHours];

    /// <summary>With a price that is not positive and finite.</summary>
    public long BadPrice => _counts[(int)Fate.BadPrice];

    /// <summary>Corrected or cancelled.</summary>
    public long Corrected => _counts[(int)Fate.Corrected];

    /// <summary>With an abnormal sale condition.</summary>
    public long AbnormalCondition => _counts[(int)Fate.AbnormalCondition];

    /// <summary>From another exchange.</summary>
    public long OtherExchange => _counts[(int)Fate.OtherExchange];

    /// <summary>Merged into a tick with the same timestamp.</summary>
    public long EqualTime => _counts[(int)Fate.EqualTime];

    /// <summary>Too far from their neighbors.</summary>
    public long Outlier => _counts[(int)Fate.Outlier];

    /// <summary>Left after all rules.</summary>
    public long Kept => _counts[(int)Fate.Kept];

    internal static CleaningCounts Sum(IEnumerable<CleaningCounts> parts) =>
        new([.. Enumerable.Range(0, Length).Select(fate => parts.Sum(part => part._counts[fate]))]);

    internal Table ToTable() =>
        new Table("read", "outside hours", "bad price", "corrected", "sale condition", "other exchange", "equal time", "outlier", "kept")
            .Row([Read, .. _counts]);

    internal override Report Describe() => new Report("Cleaning").Add(ToTable());
}
