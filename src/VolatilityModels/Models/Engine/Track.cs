using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>One run of a recursion over a sample: each day's state and residual at given coefficients.</summary>
internal sealed class Track : ILaneWork, IDisposable
{
    private readonly Scratch _scratch;

    public Track(Structure structure, Sample sample, double[] coefficients)
    {
        int length = Jit.Padded(sample.Count), residuals = structure.HasFlatMean ? 0 : length;
        (Structure, Sample, Coefficients) = (structure, sample, coefficients);
        _scratch = new Scratch(residuals + length + Jit.MaxLanes, zeroed: false);
        (Residuals, States) = (_scratch.Memory[..residuals], _scratch.Memory[residuals..]);
    }

    public Structure Structure { get; }

    public Sample Sample { get; }

    /// <summary>The recursion's coefficients. A run moves the pending states among them from the first day to the day after the last.</summary>
    public double[] Coefficients { get; }

    /// <summary>Each day's state and then that of the day after the last, padded for SIMD loads.</summary>
    public Memory<double> States { get; }

    /// <summary>Each day's residual; empty under a flat mean, where it does not wait on the recursion.</summary>
    public Memory<double> Residuals { get; }

    [MethodImpl(Jit.Inline)]
    public Span<double> StatesFrom(int day, int length) => _scratch.Slice(Residuals.Length + day, length);

    [MethodImpl(Jit.Inline)]
    public Span<double> ResidualsFrom(int day, int length) => _scratch.Slice(day, length);

    // A lane whose track has ended idles, so lengths must be alike.
    public bool CanShareWith(ILaneWork other) => other is Track track && Structure.RunsLike(track.Structure)
        && Math.Max(Sample.Count, track.Sample.Count) / 2 < Math.Min(Sample.Count, track.Sample.Count);

    public void Run(ReadOnlySpan<ILaneWork> together)
    {
        // Moving days into and out of lanes takes as long as three or four runs of a step that is one multiply-add.
        if (together.Length > (Structure.Engine.IsSlow || Structure.Mean.HasPremium ? 1 : Math.Min(4, Jit.Lanes - 1)))
        {
            TrackGroup.Run(together);
            return;
        }

        foreach (var track in together)
        {
            ((Track)track).Run();
        }
    }

    public void Run()
    {
        Structure.Engine.Filter(this);
        Pad();
    }

    /// <summary>Fills the padding with an ordinary day, whose slopes are finite and so vanish under a weight of zero.</summary>
    public void Pad()
    {
        States.Span[(Sample.Count + 1)..].Fill(States.Span[Sample.Count]);
        Residuals.Span[Math.Min(Sample.Count, Residuals.Length)..].Clear();
    }

    public void Dispose() => _scratch.Dispose();
}
