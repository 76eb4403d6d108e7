namespace VolatilityModels.Reporting;

/// <summary>What a result says, free of any output format: a title, named facts, tables and closing notes.</summary>
internal sealed class Report(string title)
{
    public string Title { get; } = title;

    public List<(string Name, Cell Value)> Facts { get; } = [];

    public List<Table> Tables { get; } = [];

    public List<string> Notes { get; } = [];

    public Report Fact(string name, Cell value)
    {
        Facts.Add((name, value));
        return this;
    }

    public Report Add(Table table)
    {
        Tables.Add(table);
        return this;
    }

    public Report Note(string note)
    {
        Notes.Add(note);
        return this;
    }

    public Report Warn(IEnumerable<object> warnings)
    {
        Notes.AddRange(warnings.Select(warning => $"Warning: {warning}"));
        return this;
    }
}
