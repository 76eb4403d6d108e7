using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>Several tracks in one register, a stretch of days at a time: windows, assets, or trial points of one fit.</summary>
/// <remarks>A recursion waits on its own last result, so a full register of them takes about as long as one.</remarks>
internal readonly ref struct TrackGroup
{
    /// <summary>The longest stretch, which keeps its rows in the first-level cache.</summary>
    public const int Days = 128;

    private readonly Span<double> _values;

    private TrackGroup(Structure structure, Span<double> values, int count)
    {
        (Structure, Count) = (structure, count);
        _values = values;
    }

    public Structure Structure { get; }

    /// <summary>The days of the present stretch.</summary>
    public int Count { get; }

    public Span<double> States => Part(0, Days + 1);

    public Span<double> Residuals => Part(Days + 1, Days);

    public Span<double> Inputs => Part(2 * Days + 1, Structure.Inputs * Days);

    public Span<double> Returns => Part((2 + Structure.Inputs) * Days + 1, Days + Structure.Mean.Order);

    public Span<double> Coefficients => _values[^(Structure.Coefficients * Lanes)..];

    [MethodImpl(Kernel)]
    public static void Run(ReadOnlySpan<ILaneWork> together)
    {
        var structure = ((Track)together[0]).Structure;
        using var scratch = new Scratch(((3 + structure.Inputs) * Days + 1 + structure.Mean.Order + structure.Coefficients) * Lanes, zeroed: false);
        var coefficients = new TrackGroup(structure, scratch.Span, 0).Coefficients;
        InlineArray8<Track> all = default;
        Span<Track> tracks = all[..Lanes];
        for (int lane = 0; lane < Lanes; lane++)
        {
            // A spare lane repeats a track, and so writes the same numbers to the same places.
            tracks[lane] = (Track)together[Math.Min(lane, together.Length - 1)];
            for (int i = 0; i < structure.Coefficients; i++)
            {
                coefficients[i * Lanes + lane] = tracks[lane].Coefficients[i];
            }
        }

        for (int start = 0, count; ; start += count)
        {
            (count, int live) = (Days, -1);
            for (int lane = 0; lane < Lanes; lane++)
            {
                int left = tracks[lane].Sample.Count - start;
                (count, live) = left > 0 ? (Math.Min(count, left), lane) : (count, live);
            }

            for (int lane = 0; lane < Lanes; lane++)
            {
                if (tracks[lane].Sample.Count == start)
                {
                    Finish(tracks, lane, live, coefficients);
                }
            }

            if (live < 0)
            {
                return;
            }

            new TrackGroup(structure, scratch.Span, count).Advance(tracks, start);
        }
    }

    /// <summary>Hands a track its pending states, and lets its lane repeat one that goes on, if there is one.</summary>
    private static void Finish(Span<Track> tracks, int lane, int live, Span<double> coefficients)
    {
        var track = tracks[lane];
        for (int i = track.Structure.PendingAt; i < track.Coefficients.Length; i++)
        {
            track.Coefficients[i] = coefficients[i * Lanes + lane];
        }

        track.States.Span[track.Sample.Count] = track.Coefficients[track.Structure.PendingAt];
        track.Pad();
        for (int i = 0; live >= 0 && i < track.Coefficients.Length; i++)
        {
            (tracks[lane], coefficients[i * Lanes + lane]) = (tracks[live], coefficients[i * Lanes + live]);
        }
    }

    [MethodImpl(Kernel)]
    private void Advance(ReadOnlySpan<Track> tracks, int start)
    {
        InlineArray8<ReadOnlyMemory<double>> from = default;

        // The returns, and then each input.
        for (int input = -1; input < Structure.Inputs; input++)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                from[lane] = (input < 0 ? tracks[lane].Sample.ReturnsMemory : tracks[lane].Sample.Inputs[input])[start..];
            }

            int count = input < 0 ? Count + Structure.Mean.Order : Count;
            Interleaving.Gather(from[..Lanes], count, input < 0 ? Returns : Inputs[(input * Days * Lanes)..]);
        }

        Structure.Engine.Filter(this);
        InlineArray8<Memory<double>> to = default;
        for (int row = 0; row < (Structure.HasFlatMean ? 1 : 2); row++)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                to[lane] = (row == 0 ? tracks[lane].States : tracks[lane].Residuals)[start..];
            }

            Interleaving.Scatter(row == 0 ? States : Residuals, Count, to[..Lanes]);
        }
    }

    private Span<double> Part(int first, int count) => _values.Slice(first * Lanes, count * Lanes);
}
