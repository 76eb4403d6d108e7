using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static System.FormattableString;

namespace VolatilityModels.Models;

/// <summary>What the filter found on each day, and where it stands after the last.</summary>
/// <param name="Residuals">e.</param>
/// <param name="Variances">h.</param>
/// <param name="Shocks">z.</param>
/// <param name="Errors">Each measure's whitened error u.</param>
/// <param name="Densities">The log density of the return and, in a realized model, of the measures.</param>
/// <param name="Totals">Their sums.</param>
/// <param name="Pending">The pending states, the first of which is tomorrow's.</param>
/// <param name="LastReturns">The returns that the mean's lags need next, oldest first.</param>
internal sealed record FilteredDays(
    Series Residuals, Series Variances, Series Shocks, Series[] Errors, Series[] Densities, double[] Totals, double[] Pending, double[] LastReturns)
{
    // The residuals, variances and shocks, which the errors and the densities follow.
    private const int OwnRows = 3;

    /// <summary>Filters a sample from the given pending states or, without any, from the start that <paramref name="dynamics"/> holds.</summary>
    /// <exception cref="VolatilityDataException">Some day has no positive, finite variance.</exception>
    public static FilteredDays Run(Dynamics dynamics, Sample sample, ReadOnlySpan<double> pending, FilterSurvey? survey = null)
    {
        using var track = dynamics.TrackOn(sample, pending);
        track.Run();
        double[][] rows = new double[RowsOf(dynamics.Structure)][];
        foreach (ref double[] row in rows.AsSpan())
        {
            row = GC.AllocateUninitializedArray<double>(Jit.Padded(sample.Count));
        }

        var days = From(track, Sweep(dynamics, track, rows, survey), Array.ConvertAll(rows, row => Series.Wrap(row.AsMemory(0, sample.Count))));
        if (days.IsUsable(dynamics))
        {
            return days;
        }

        int day = Enumerable.Range(0, sample.Count).FirstOrDefault(day => days.Densities.Any(term => !double.IsFinite(term[day])), -1);
        var (model, next) = (dynamics.Structure.Model, dynamics.VarianceOf(days.Pending[0]));
        throw new VolatilityDataException($"With these parameters {model.Name} " + (day < 0
            ? Invariant($"gives the day after the last the variance {next}, which is not usable. Estimate them again.")
            : $"has no positive, finite variance and likelihood {DataChecks.Where(sample.Data.Dates, day)}. Check the parameters and "
                + (day == 0 ? $"the start ({model.Start})." : "their unit, or estimate them again.")));
    }

    /// <summary>The days of a track that has run from the model's start; null if some day has no positive, finite variance.</summary>
    /// <remarks>The daily series are filtered again when one is first read. Most fits of a search or a study never read them.</remarks>
    public static FilteredDays? Deferred(Dynamics dynamics, Track track, FilterSurvey survey)
    {
        var again = Again(dynamics, track.Sample);
        var rows = new Series[RowsOf(dynamics.Structure)];
        for (int i = 0; i < rows.Length; i++)
        {
            int row = i;
            rows[i] = Series.Defer(track.Sample.Count, () => again.Value[row].Memory);
        }

        return From(track, Sweep(dynamics, track, null, survey), rows) is var days && days.IsUsable(dynamics) ? days : null;
    }

    /// <summary>These days and then the later ones, in constant time.</summary>
    public FilteredDays Append(FilteredDays later) => later with
    {
        Residuals = Residuals.Append(later.Residuals),
        Variances = Variances.Append(later.Variances),
        Shocks = Shocks.Append(later.Shocks),
        Errors = [.. Errors.Zip(later.Errors, (old, added) => old.Append(added))],
        Densities = [.. Densities.Zip(later.Densities, (old, added) => old.Append(added))],
        Totals = [.. Totals.Zip(later.Totals, (old, added) => old + added)],
    };

    // By itself, so that the series' closures do not keep the sample once they are filled.
    private static Lazy<Series[]> Again(Dynamics dynamics, Sample sample) =>
        new(() => Run(dynamics, sample, []).Rows(), LazyThreadSafetyMode.PublicationOnly);

    private static int RowsOf(Structure structure) => OwnRows + structure.Measures.Length + (structure.Measures.Length > 0 ? 2 : 1);

    private static FilteredDays From(Track track, double[] totals, Series[] rows) => new(
        rows[0], rows[1], rows[2], rows[OwnRows..^totals.Length], rows[^totals.Length..], totals,
        track.Coefficients[track.Structure.PendingAt..], track.Sample.Returns[^track.Structure.Mean.Order..].ToArray());

    private static double[] Sweep(Dynamics dynamics, Track track, double[][]? rows, FilterSurvey? survey) =>
        Jit.UseLanes512 ? Sweep<Lanes512>(dynamics, track, rows, survey) : Sweep<NativeLanes>(dynamics, track, rows, survey);

    /// <summary>Each term's total. Writes the days to the rows, if there are any.</summary>
    private static double[] Sweep<T>(Dynamics dynamics, Track track, double[][]? rows, FilterSurvey? survey)
        where T : struct, ILanes<T>
    {
        var structure = dynamics.Structure;
        var terms = structure.Terms();
        double[][] constants = Array.ConvertAll(terms, term => term.Values(dynamics));
        double[] totals = new double[terms.Length];
        using var block = new Block(structure, track.Sample, terms.Max(term => term.Coefficients)).Open(track);
        for (int start = 0; block.MoveTo(start); start += Block.Days)
        {
            block.Standardize<T>(needsEachLog: true);
            survey?.Add<T>(block);
            for (int i = 0; i < terms.Length; i++)
            {
                terms[i].Evaluate<T>(constants[i], block, block.Extra);
                totals[i] += Sums.Of<T>(block.LogDensities, block.Count);
                if (rows is not null)
                {
                    block.LogDensities.CopyTo(Row(rows.Length - terms.Length + i));
                }
            }

            if (rows is not null)
            {
                block.Residuals.CopyTo(Row(0));
                WriteVariances<T>(block, structure.Engine.State, Row(1));
                block.Shocks.CopyTo(Row(2));
                for (int k = 0; k < structure.Measures.Length; k++)
                {
                    ((MeasureTerm)terms[1]).Whiten<T>(constants[1], k, block, Row(OwnRows + k));
                }
            }
        }

        return totals;

        Span<double> Row(int row) => rows[row].AsSpan(block.Start, block.Shocks.Length);
    }

    [MethodImpl(Jit.Kernel)]
    private static void WriteVariances<T>(Block block, StateKind state, Span<double> variances)
        where T : struct, ILanes<T>
    {
        Span<double> states = block.States, logs = block.LogVariances;
        for (int i = 0; i < variances.Length; i += T.Count)
        {
            (state == StateKind.Variance ? T.Load(states, i) : T.Exp(T.Load(logs, i))).Store(variances, i);
        }
    }

    private Series[] Rows() => [Residuals, Variances, Shocks, .. Errors, .. Densities];

    private bool IsUsable(Dynamics dynamics) =>
        Array.TrueForAll(Totals, double.IsFinite) && dynamics.VarianceOf(Pending[0]) is > 0 and < double.PositiveInfinity;
}
