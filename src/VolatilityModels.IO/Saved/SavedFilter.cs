using VolatilityModels.Estimation;
using VolatilityModels.Models;
using VolatilityModels.Numerics;

namespace VolatilityModels.IO;

/// <summary>A GARCH-type filter's daily series and last state. Filtering again would not give the bits of a fit that was updated.</summary>
/// <param name="Residuals">e.</param>
/// <param name="Variances">h.</param>
/// <param name="Shocks">z.</param>
/// <param name="MeasurementErrors">The whitened error u of each measure that the model reads, in the model's order.</param>
/// <param name="RegressorMeans">The mean over the estimation sample of each regressor that it reads, in the model's order.</param>
/// <param name="NextStates">The next day's state, and then what the days so far add to each later one.</param>
/// <param name="LastReturns">The returns that an autoregressive mean needs next, oldest first.</param>
/// <param name="ReturnLikelihood">The returns' term.</param>
/// <param name="MeasureLikelihood">The measures' term, in a realized model.</param>
internal sealed record SavedFilter(
    Series Residuals,
    Series Variances,
    Series Shocks,
    SavedSeries[] MeasurementErrors,
    SavedValue[] RegressorMeans,
    Series NextStates,
    Series LastReturns,
    SavedLikelihood ReturnLikelihood,
    SavedLikelihood? MeasureLikelihood = null)
{
    public static SavedFilter From(GarchTypeFit fit)
    {
        var (days, structure) = (fit.Days, fit.Dynamics.Structure);
        return new(
            days.Residuals,
            days.Variances,
            days.Shocks,
            [.. structure.Measures.Zip(days.Errors, (name, errors) => new SavedSeries(name, errors))],
            [.. structure.Regressors.Zip(fit.RegressorMeans, (name, mean) => new SavedValue(name, mean))],
            Series.Wrap(days.Pending),
            Series.Wrap(days.LastReturns),
            new(days.Totals[0], days.Densities[0]),
            days.Totals.Length > 1 ? new(days.Totals[1], days.Densities[1]) : null);
    }

    /// <summary>The model on the series that were filtered, which must be those that it names and that the data has.</summary>
    public Structure StructureOf(GarchTypeModel model, MarketData data)
    {
        string[] measures = model switch
        {
            RealizedGarch realized => [data.Measure(realized.Measure, model.Name).Name],
            RealizedEgarch { Measures: { } names } => [.. names.Select(name => data.Measure(name, model.Name).Name)],
            RealizedEgarch => [data.Measure(null, model.Name).Name],
            _ => [],
        };
        string[] regressors = [.. (model.Regressors ?? data.Regressors.Select(regressor => regressor.Name))
            .Select(name => data.Regressor(name, model.Name).Name)];
        Check.That(
            measures.SequenceEqual(MeasurementErrors.Select(errors => errors.Name)), "'measurementErrors' must name the model's measures.");
        Check.That(regressors.SequenceEqual(RegressorMeans.Select(mean => mean.Name)), "'regressorMeans' must name the model's regressors.");
        Check.That(MeasureLikelihood is null == (measures.Length == 0), "A realized model, and no other, must have a 'measureLikelihood'.");
        return new(model, data.Unit, measures, regressors);
    }

    public GarchTypeFit Restore(Equations equations, Estimates estimates, MarketData data)
    {
        var dynamics = new Dynamics(equations.Structure);
        equations.Compile(dynamics);
        Check.That(
            dynamics.Recursion.Concat(dynamics.ErrorRoot.Cast<Variable>()).All(coefficient => double.IsFinite(coefficient.Value)),
            "The model does not exist at these parameters.");
        SavedLikelihood[] terms = MeasureLikelihood is null ? [ReturnLikelihood] : [ReturnLikelihood, MeasureLikelihood];
        var days = new FilteredDays(
            Check.Finite(Residuals, data.Count, "residuals"),
            Check.Positive(Variances, data.Count, "variances"),
            Check.Finite(Shocks, data.Count, "shocks"),
            Array.ConvertAll(MeasurementErrors, errors => Check.Finite(errors.Values, data.Count, "measurementErrors")),
            Array.ConvertAll(terms, term => Check.Finite(term.Daily, data.Count, "daily")),
            Array.ConvertAll(terms, term => Check.Finite(term.Total, "total")),
            Check.Finite(NextStates, equations.Structure.Lags, "nextStates").ToArray(),
            Check.Finite(LastReturns, equations.Structure.Mean.Order, "lastReturns").ToArray());
        Limits.Positive(dynamics.VarianceOf(NextStates[0]), "The next day's variance");
        return new(dynamics, estimates, data, days, Array.ConvertAll(RegressorMeans, mean => Check.Finite(mean.Value, "regressorMeans")));
    }
}

internal sealed record SavedValue(string Name, double Value);

internal sealed record SavedLikelihood(double Total, Series Daily);
