using System.Text.Json;

namespace VolatilityModels.Tests.Support;

internal static class ReferenceValues
{
    public static double Number(this JsonElement entry, string name) => entry.GetProperty(name).GetDouble();

    public static double[] Numbers(this JsonElement entry, string name) =>
        [.. entry.GetProperty(name).EnumerateArray().Select(value => value.GetDouble())];

    /// <summary>The values of an object, in order, under the library's names.</summary>
    public static Dictionary<string, double> Named(this JsonElement entry, string name, string names) =>
        names.Split(' ').Zip(entry.GetProperty(name).EnumerateObject()).ToDictionary(pair => pair.First, pair => pair.Second.Value.GetDouble());
}
