using static System.FormattableString;

namespace VolatilityModels.Diagnostics;

/// <summary>The checks on plain arrays that every test shares.</summary>
internal static class SampleChecks
{
    /// <summary>Refuses a series that is too short for <paramref name="test"/>, or has a value that is not finite.</summary>
    public static void Require(ReadOnlySpan<double> values, string name, long leastRows, string test)
    {
        if (values.Length < leastRows)
        {
            throw new VolatilityDataException(Invariant($"{test} needs at least {leastRows} rows, and the {name} series has {values.Length}."));
        }

        DataChecks.RequireFinite(values, $"The {name}");
    }

    /// <summary>The same for two series that must cover the same days.</summary>
    public static void RequirePair(
        ReadOnlySpan<double> first, string firstName, ReadOnlySpan<double> second, string secondName, long leastRows, string test)
    {
        if (first.Length != second.Length)
        {
            throw new VolatilityDataException(Invariant(
                $"The {firstName} series has {first.Length} rows and the {secondName} series {second.Length}; {test} needs both for the same days."));
        }

        Require(first, firstName, leastRows, test);
        Require(second, secondName, leastRows, test);
    }
}
