namespace VolatilityModels.Reporting;

/// <summary>Rows of cells under one header row.</summary>
internal sealed class Table(params string[] headers)
{
    private readonly List<Cell[]> _rows = [];

    public string? Caption { get; init; }

    public IReadOnlyList<string> Headers { get; } = headers;

    public IReadOnlyList<Cell[]> Rows => _rows;

    public Table Row(params Cell[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, Headers.Count);
        _rows.Add(cells);
        return this;
    }

    public bool IsNumeric(int column) => _rows.Exists(row => row[column].IsNumber);

    /// <summary>The rows to show on a screen: a long table loses its middle, marked by a row of dots.</summary>
    public IReadOnlyList<Cell[]> Abridged() => _rows.Count <= 80
        ? _rows
        : [.. _rows[..10], [.. Headers.Select(_ => (Cell)"...")], .. _rows[^10..]];
}
