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
    /// <summary>Filters a sample from the given pending states or, without any, from the start that <paramref name="dynamics"/> holds.</summary>
    /// <exception cref="VolatilityDataException">Some day has no positive, finite variance.</exception>
    public static FilteredDays Run(Dynamics dynamics, Sample sample, ReadOnlySpan<double> pending)
    {
        var days = Jit.UseLanes512 ? Run<Lanes512>(dynamics, sample, pending) : Run<NativeLanes>(dynamics, sample, pending);
        double next = dynamics.VarianceOf(days.Pending[0]);
        if (!Array.TrueForAll(days.Totals, double.IsFinite) || !(next > 0 && double.IsFinite(next)))
        {
            int row = Enumerable.Range(0, sample.Count).FirstOrDefault(day => days.Densities.Any(term => !double.IsFinite(term[day])), -1);
            var model = dynamics.Structure.Model;
            throw new VolatilityDataException(
                row < 0
                    ? Invariant(
                        $"With these parameters {model.Name} gives the day after the last the variance {next}, which is not usable. Estimate them again."
                    )
                    : $"With these parameters {model.Name} has no positive, finite variance and likelihood {DataChecks.Where(sample.Data.Dates, row)}. "
                        + (
                            row == 0
                                ? $"Check the parameters and the start ({model.Start})."
                                : "Check the parameters and their unit, or estimate them again."));
        }

        return days;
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

    private static FilteredDays Run<T>(Dynamics dynamics, Sample sample, ReadOnlySpan<double> pending)
        where T : struct, ILanes<T>
    {
        var structure = dynamics.Structure;
        var terms = structure.Terms();
        double[][] constants = Array.ConvertAll(terms, term => term.Values(dynamics));
        double[] recursion = dynamics.Coefficients(pending), totals = new double[terms.Length];
        double[] residuals = NewRow(), variances = NewRow(), shocks = NewRow();
        double[][] errors = Array.ConvertAll(structure.Measures, _ => NewRow()), densities = Array.ConvertAll(terms, _ => NewRow());
        using var block = new Block(sample, structure.Engine.State, terms.Max(term => term.Coefficients));
        for (int start = 0; block.MoveTo(start); start += Block.Days)
        {
            structure.Engine.Filter(structure, recursion, block);
            block.Standardize<T>(recursion[Structure.PowerAt], needsEachLog: true);
            block.Residuals.CopyTo(residuals.AsSpan(start));
            block.Shocks.CopyTo(shocks.AsSpan(start));
            WriteVariances<T>(block, structure.Engine.State, variances.AsSpan(start, block.Shocks.Length));
            for (int i = 0; i < terms.Length; i++)
            {
                terms[i].Evaluate<T>(constants[i], block, block.Extra);
                block.LogDensities.CopyTo(densities[i].AsSpan(start));
                totals[i] += Sums.Of<T>(block.LogDensities, block.Count);
            }

            for (int k = 0; k < errors.Length; k++)
            {
                ((MeasureTerm)terms[1]).Whiten<T>(constants[1], k, block, errors[k].AsSpan(start, block.Shocks.Length));
            }
        }

        return new(
            Cut(residuals), Cut(variances), Cut(shocks), Array.ConvertAll(errors, Cut), Array.ConvertAll(densities, Cut), totals,
            recursion[structure.PendingAt..], sample.Returns[^structure.Mean.Order..].ToArray());

        double[] NewRow() => GC.AllocateUninitializedArray<double>(Jit.Padded(sample.Count));

        Series Cut(double[] row) => Series.Wrap(row.AsMemory(0, sample.Count));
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
}
