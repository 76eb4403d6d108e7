using System.Diagnostics;
using VolatilityModels;
using VolatilityModels.IO;
using VolatilityModels.Plots;
using VolatilityModels.Pricing;
using static System.FormattableString;

namespace Replication;

/// <summary>Where one study finds its data, shows its progress and leaves its tables and charts.</summary>
internal sealed class Workspace(string dataFolder, string outputFolder, bool quick) : IProgress<double>
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private int _tenthsDone;

    public bool Quick => quick;

    public string OutputFolder => outputFolder;

    public string Input(string file) => Path.Combine(dataFolder, file) is var path && File.Exists(path)
        ? path
        : throw new FileNotFoundException($"There is no file {file} in {Path.GetFullPath(dataFolder)}.");

    public void Step(string title)
    {
        _tenthsDone = 0;
        Log(title);
    }

    /// <summary>Says how the data or the method differs from the paper's, on the screen and beside the results.</summary>
    public void Note(string text)
    {
        Log(text);
        File.WriteAllText(Output("note.txt"), $"{text}\n");
    }

    public void Save(string name, TabularResult result) => result.WriteTo(Output($"{name}.md"));

    public void Save(string name, Chart chart) => chart.Save(Output($"{name}.png"));

    /// <summary>Saves and prints figures from several results, with a column for each item and a row for each figure.</summary>
    public void Save<T>(
        string name, IEnumerable<T> columns, Func<T, string> heading, params IEnumerable<(string Label, Func<T, double> Of)> rows)
    {
        var table = FigureTable.Of(name, columns, heading, rows);
        Save(name, table);
        Console.WriteLine($"\n{table}\n");
    }

    /// <summary>Runs the fits, prints their warnings and saves their estimates side by side.</summary>
    public List<VixFit> Estimate(string name, IEnumerable<VixFit> pending)
    {
        Step(name);
        var fits = pending.ToList();
        fits.ForEach(fit => Warn(fit.Model.Name, fit.Warnings));
        Save(name, new FitComparison(fits));
        return fits;
    }

    /// <summary>Prints what a fit or a study says to beware of, which a table of bare figures would hide.</summary>
    public void Warn(string subject, IEnumerable<object> warnings)
    {
        if (warnings.ToList() is [var first, .. var rest])
        {
            Log(Invariant($"Warning, {subject}: {first}{(rest.Count > 0 ? $" (and {rest.Count} more)" : "")}"));
        }
    }

    void IProgress<double>.Report(double value)
    {
        lock (_gate)
        {
            if ((int)(10 * value) > _tenthsDone)
            {
                _tenthsDone = (int)(10 * value);
                Log(Invariant($"  {10 * _tenthsDone}%"));
            }
        }
    }

    private string Output(string file) => Path.Combine(Directory.CreateDirectory(outputFolder).FullName, file);

    private void Log(string text) => Console.WriteLine(Invariant($"{_clock.Elapsed.TotalSeconds,6:F1} s  {text}"));
}
