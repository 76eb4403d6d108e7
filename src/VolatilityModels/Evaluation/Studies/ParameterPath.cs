using VolatilityModels.Reporting;

namespace VolatilityModels.Evaluation;

/// <summary>A model's estimates at each refit of a study that succeeded. For a combination they are its weights.</summary>
public sealed class ParameterPath : TabularResult
{
    private readonly string _model;
    private readonly Series[] _paths;

    internal ParameterPath(string model, Refit[] refits, Func<int, StudyDay> day)
    {
        _model = model;
        Origins = [.. refits.Select(refit => day(refit.Origin))];
        Names = [.. refits.SelectMany(refit => refit.Names).Distinct()];
        _paths = [.. Names.Select(name => Series.Wrap(
            Array.ConvertAll(refits, refit => Array.IndexOf(refit.Names, name) is >= 0 and var at ? refit.Estimates[at] : double.NaN)))];
    }

    /// <summary>The last day of each refit's window.</summary>
    public IReadOnlyList<StudyDay> Origins { get; }

    /// <summary>The parameters' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>A parameter's estimate at each of the <see cref="Origins"/>.</summary>
    /// <exception cref="KeyNotFoundException">There is no such parameter; the message lists the names.</exception>
    public Series this[string name] => _paths[NameList.Find(Names, name, "parameter")];

    internal override Report Describe()
    {
        var table = new Table(["origin", .. Names]);
        for (int refit = 0; refit < Origins.Count; refit++)
        {
            table.Row([Origins[refit].ToString(), .. _paths.Select(path => path[refit])]);
        }

        return new Report($"Parameters of {_model}").Add(table);
    }
}
