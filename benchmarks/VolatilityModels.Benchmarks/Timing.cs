using System.Diagnostics;
using System.Text.Json;

namespace VolatilityModels.Benchmarks;

internal static class Timing
{
    /// <summary>The median seconds of one call, after as long again for the JIT to finish its tiers.</summary>
    public static double Median(Action work, double seconds = 1.5)
    {
        Sample(work, seconds, leastCalls: 1);
        var times = Sample(work, seconds, leastCalls: 3);
        times.Sort();
        return times[times.Count / 2];
    }

    /// <summary>The library's median seconds and a peer's result, from the middle of three rounds by their ratio.</summary>
    public static (double Seconds, JsonElement Peer) BesidePeer(Action work, Func<JsonElement> peer) =>
        Enumerable.Range(0, 3).Select(_ => (Seconds: Median(work), Peer: peer()))
            .OrderBy(round => round.Peer.GetProperty("seconds").GetDouble() / round.Seconds).ElementAt(1);

    /// <summary>The median seconds of two calls that take turns, so that the machine's slow spells fall on both.</summary>
    /// <param name="first">One call.</param>
    /// <param name="second">The other.</param>
    /// <param name="before">Runs before each call, and is not timed.</param>
    public static (double First, double Second) InTurns(Action first, Action second, Action? before = null)
    {
        List<double> firsts = [], seconds = [];
        for (var total = Stopwatch.StartNew(); firsts.Count < 10 || total.Elapsed.TotalSeconds < 8;)
        {
            before?.Invoke();
            firsts.AddRange(Sample(first, 0, leastCalls: 1));
            before?.Invoke();
            seconds.AddRange(Sample(second, 0, leastCalls: 1));
        }

        return (Later(firsts), Later(seconds));

        // The earlier third is for the JIT.
        static double Later(List<double> times) => times.Skip(times.Count / 3).Order().ElementAt(times.Count / 3);
    }

    /// <summary>Prints the library's time, the other side's, and their ratio.</summary>
    public static void Print(string work, double library, string other, double otherSeconds) =>
        Console.WriteLine($"{work,-52} {library * 1e3,10:G4} ms   {other} {otherSeconds * 1e3:G5} ms   {otherSeconds / library:F1}x");

    private static List<double> Sample(Action work, double seconds, int leastCalls)
    {
        List<double> times = [];
        for (var total = Stopwatch.StartNew(); times.Count < leastCalls || total.Elapsed.TotalSeconds < seconds;)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            times.Add((Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency);
        }

        return times;
    }
}
