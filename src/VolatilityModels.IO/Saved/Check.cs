using System.Diagnostics.CodeAnalysis;
using static System.FormattableString;

namespace VolatilityModels.IO;

/// <summary>Checks of shape and range. A count in a file is compared with what the file holds before it sizes anything.</summary>
internal static class Check
{
    public static VolatilityDataException Fault(string message) => new(message);

    public static VolatilityDataException Unknown(string what, string name) => new($"This version of the library has no {what} '{name}'.");

    public static void That([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
        {
            throw Fault(fault);
        }
    }

    public static Series Count(Series values, long count, string name) =>
        values.Count == count ? values : throw WrongCount(name, values.Count, count);

    public static T[] Count<T>(T[] items, long count, string name) =>
        items.Length == count ? items : throw WrongCount(name, items.Length, count);

    public static double Finite(double value, string name) => double.IsFinite(value) ? value : throw Fault(Invariant($"'{name}' is {value}."));

    public static Series Finite(Series values, long count, string name)
    {
        DataChecks.Require(Count(values, count, name), null, double.IsFinite, $"'{name}'", "It must be finite.");
        return values;
    }

    public static Series Positive(Series values, long count, string name)
    {
        DataChecks.Require(Finite(values, count, name), null, value => value > 0, $"'{name}'", "It must be positive.");
        return values;
    }

    public static Series[] Square(Series[] rows, int order, string name) =>
        Array.ConvertAll(Count(rows, order, name), row => Count(row, order, name));

    /// <summary>Where each expected name is among the saved ones, which must be the same names in any order.</summary>
    public static int[] Positions(IEnumerable<string> saved, IEnumerable<string> expected, string what)
    {
        string[] found = [.. saved], wanted = [.. expected];
        int[] positions =
            [.. wanted.Join(found.Index().DistinctBy(entry => entry.Item), name => name, entry => entry.Item, (_, entry) => entry.Index)];
        return found.Length == wanted.Length && positions.Distinct().Count() == wanted.Length
            ? positions
            : throw Fault($"The {what} are ({string.Join(", ", found)}), and the model has ({string.Join(", ", wanted)}).");
    }

    /// <summary>The values of exactly the expected names, in their order.</summary>
    public static Series[] Named(SavedSeries[] saved, IEnumerable<string> expected, string what) =>
        Array.ConvertAll(Positions(saved.Select(series => series.Name), expected, what), position => saved[position].Values);

    private static VolatilityDataException WrongCount(string name, int found, long count) =>
        Fault(Invariant($"'{name}' has {found} entries, and must have {count}."));
}
