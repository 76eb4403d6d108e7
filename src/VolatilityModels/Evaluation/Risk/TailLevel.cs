namespace VolatilityModels.Evaluation;

/// <summary>The probability of the lower tail, which users also know by its complement.</summary>
internal static class TailLevel
{
    public static double Require(double level) => level is > 0 and < 0.5
        ? level
        : throw new ArgumentOutOfRangeException(nameof(level), FormattableString.Invariant(
            $"The level is {level}; it is the probability of a breach, between 0 and 0.5. For the 99% value at risk give 0.01."));

    /// <summary>The position of a level, which may have been computed, as 1 − 0.99 is.</summary>
    public static int Find(IReadOnlyList<double> levels, double level) => NameList.Find([.. levels.Select(Label)], Label(level), "level");

    public static string Label(double level) => FormattableString.Invariant($"{level:G10}");
}
