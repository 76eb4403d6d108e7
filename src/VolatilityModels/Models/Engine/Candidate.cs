using System.Runtime.CompilerServices;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>A model run over its sample at one point: the end of a climb, or given values.</summary>
internal sealed class Candidate
{
    /// <exception cref="VolatilityDataException">Some day has no positive, finite variance.</exception>
    public Candidate(Equations equations, Maximum? maximum)
    {
        (Maximum, Dynamics) = (maximum, new Dynamics(equations.Structure));
        equations.Space.Place(maximum?.Point, null);
        equations.Compile(Dynamics);
        equations.Start(Dynamics);
        Days = FilteredDays.Run(Dynamics, equations.Sample!, []);
        IsInvertible = FitChecks.IsInvertible(Dynamics, Days);
    }

    public Maximum? Maximum { get; }

    public Dynamics Dynamics { get; }

    public FilteredDays Days { get; }

    public bool IsInvertible { get; }

    /// <summary>Whether this is a confirmed maximum, at which the filter forgets its start.</summary>
    public bool IsRegular => IsInvertible && Maximum is { Converged: true };

    /// <summary>Whether another climb went higher without reaching a regular maximum.</summary>
    public bool IsOutranked { get; set; }

    /// <summary>Roughly the log-likelihood that the moving variance gains over a constant one, discounted for fat tails.</summary>
    public double Evidence => EvidenceOf(Days.Variances, Days.Shocks);

    /// <summary>The model at the end of a climb, or null if that lies so far out that its variances overflow.</summary>
    public static Candidate? At(Equations equations, Maximum maximum)
    {
        try
        {
            return new(equations, maximum);
        }
        catch (VolatilityDataException)
        {
            return null;
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static double EvidenceOf(ReadOnlySpan<double> variances, ReadOnlySpan<double> shocks)
    {
        // The few days beyond the last whole register do not matter to so rough a figure.
        NativeLanes logs = default, squares = default, fourths = default;
        int days = variances.Length / NativeLanes.Count * NativeLanes.Count;
        for (int i = 0; i < days; i += NativeLanes.Count)
        {
            var log = NativeLanes.Log(NativeLanes.Load(variances, i));
            (logs, squares, fourths) = (
                logs + log,
                squares + log * log,
                fourths + NativeLanes.Square(NativeLanes.Square(NativeLanes.Load(shocks, i))));
        }

        double spread = NativeLanes.Sum(squares) - Math.Pow(NativeLanes.Sum(logs), 2) / days;
        return spread / (2 * Math.Max(2, NativeLanes.Sum(fourths) / days - 1));
    }
}
