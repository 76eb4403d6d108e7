using VolatilityModels.Evaluation;

namespace VolatilityModels.IO;

/// <summary>When a study forecast and refitted, and the targets that it was cut to. Days are positions in the data, from 0.</summary>
internal sealed record SavedSchedule(int Window, bool Expanding, int RefitEvery, int FirstTarget, int? LastTarget = null)
{
    public static SavedSchedule From(StudyRecord record) => new(
        record.Schedule.Window,
        record.Schedule.Expanding,
        record.Schedule.RefitEvery,
        record.FirstTarget,
        record.LastTarget == int.MaxValue ? null : record.LastTarget);

    /// <param name="data">The study's data.</param>
    /// <param name="horizons">Its horizons.</param>
    /// <param name="models">Each model's history, and its series in the order of an origin's values.</param>
    public StudyRecord Restore(MarketData data, IReadOnlyList<int> horizons, (SavedHistory History, Series[] Columns)[] models)
    {
        NameList.Unique(models.Select(model => model.History.Name), "model");
        var schedule =
            new StudySchedule(data.Count, Limits.InRange(Window, 1, data.Count), Expanding, Limits.InRange(RefitEvery, 1, int.MaxValue));
        var tracks = Array.ConvertAll(models, model => model.History.Restore(data, schedule, Interleave(model.Columns, schedule.Origins)));
        var record = new StudyRecord(data, schedule, tracks, FirstTarget, LastTarget ?? int.MaxValue);
        Check.That(horizons.Any(horizon => record.Origins(horizon).Any()), "No forecast is for a day from 'firstTarget' to 'lastTarget'.");
        return record;
    }

    /// <summary>The value at one position of every origin.</summary>
    public static Series Column(StudyRecord record, ModelTrack track, int position) =>
        Series.Wrap(record.Values(track, [.. Enumerable.Range(record.Schedule.FirstOrigin, record.Schedule.Origins)], position));

    private static double[] Interleave(Series[] columns, int origins)
    {
        Array.ForEach(columns, column => Check.Count(column, origins, "a model's forecasts"));
        return [.. Enumerable.Range(0, origins).SelectMany(origin => columns.Select(column => column[origin]))];
    }
}

/// <summary>What happened to one model in a study, beside its forecasts.</summary>
internal sealed record SavedHistory(string Name, SavedRefits[] Refits, SavedFailure[] Failures, SavedStudyWarning[] Warnings)
{
    public static SavedHistory From(ModelTrack track) => new(
        track.Model,
        [.. SavedRefits.From(track.Refits)],
        [.. track.Failures.Select(failure => new SavedFailure(failure.Origin.Index, failure.Reason, failure.Fallback))],
        [.. track.Warnings.Select(warning => new SavedStudyWarning(warning.Origin.Index, SavedWarning.From(warning.Warning)))]);

    public ModelTrack Restore(MarketData data, StudySchedule schedule, double[] values)
    {
        Refit[] refits = [.. Refits.SelectMany(run => run.Restore())];
        Check.That(refits.Zip(refits.Skip(1)).All(pair => pair.First.Origin < pair.Second.Origin), "The origins of the refits must rise.");
        Array.ForEach(refits, refit => Day(refit.Origin));
        return new(
            Name,
            values,
            refits,
            Array.ConvertAll(Failures, failure => new StudyFailure(Name, Day(failure.Origin), failure.Reason, failure.Fallback)),
            Array.ConvertAll(Warnings, warning => new StudyWarning(Name, Day(warning.Origin), warning.Warning.Restore())));

        StudyDay Day(int origin) => StudyDay.Of(data, Limits.InRange(origin, schedule.FirstOrigin, data.Count - 1));
    }
}

/// <summary>Successive refits with the same parameters. A model of a user's own may change them from one window to the next.</summary>
internal sealed record SavedRefits(int[] Origins, SavedSeries[] Parameters)
{
    public static IEnumerable<SavedRefits> From(Refit[] refits)
    {
        for (int start = 0; start < refits.Length;)
        {
            string[] names = refits[start].Names;
            Refit[] run = [.. refits.Skip(start).TakeWhile(refit => refit.Names.SequenceEqual(names))];
            start += run.Length;
            yield return new(
                Array.ConvertAll(run, refit => refit.Origin),
                [.. names.Select((name, i) => new SavedSeries(name, Series.Wrap(Array.ConvertAll(run, refit => refit.Estimates[i]))))]);
        }
    }

    public IEnumerable<Refit> Restore()
    {
        string[] names = Array.ConvertAll(Parameters, parameter => parameter.Name);
        var paths = Array.ConvertAll(Parameters, parameter => Check.Count(parameter.Values, Origins.Length, parameter.Name));
        return Origins.Select((origin, i) => new Refit(origin, names, Array.ConvertAll(paths, path => path[i])));
    }
}

internal sealed record SavedFailure(int Origin, string Reason, StudyFallback Fallback);

internal sealed record SavedStudyWarning(int Origin, SavedWarning Warning);
