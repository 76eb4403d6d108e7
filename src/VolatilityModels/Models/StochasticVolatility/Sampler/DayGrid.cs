using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>
/// The data in percent, cut into eight runs of days that lie side by side, so that a recursion over days fills a SIMD register.
/// </summary>
/// <remarks>
/// A day's successor is one row, <see cref="MaxLanes"/> slots, further on. The last runs are filled up with days on which nothing is
/// observed; their latent values integrate out.
/// </remarks>
internal sealed class DayGrid
{
    /// <summary>Lays out percent returns and the logs of their measure, NaN where there is none.</summary>
    public DayGrid(ReadOnlySpan<double> returns, ReadOnlySpan<double> logMeasures)
    {
        (Days, Slots) = (returns.Length, Padded(returns.Length));
        (Returns, Observed, LogMeasures, Measured) = (new double[Slots], new double[Slots], new double[Slots], new double[Slots]);
        for (int day = 0; day < Days; day++)
        {
            int slot = SlotOf(day);
            (Returns[slot], Observed[slot]) = (returns[day], 1);
            if (!double.IsNaN(logMeasures[day]))
            {
                (LogMeasures[slot], Measured[slot]) = (logMeasures[day], 1);
                MeasuredDays++;
            }
        }
    }

    public int Days { get; }

    public int MeasuredDays { get; }

    public int Slots { get; }

    public double[] Returns { get; }

    /// <summary>1 in a slot with a return, else 0.</summary>
    public double[] Observed { get; }

    public double[] LogMeasures { get; }

    /// <summary>1 in a slot with a measure, else 0.</summary>
    public double[] Measured { get; }

    public int SlotOf(int day)
    {
        var (run, row) = Math.DivRem(day, Slots / MaxLanes);
        return row * MaxLanes + run;
    }
}
