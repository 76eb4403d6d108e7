using System.Text;

namespace VolatilityModels.Reporting;

/// <summary>Writes a report as aligned plain text.</summary>
internal static class TextFormat
{
    public static string Write(Report report)
    {
        var text = new StringBuilder(report.Title).Append('\n');
        int nameWidth = report.Facts.Select(fact => fact.Name.Length).DefaultIfEmpty().Max();
        foreach (var (name, value) in report.Facts)
        {
            text.Append("  ").Append(name.PadRight(nameWidth + 2)).Append(value.ToString()).Append('\n');
        }

        foreach (var table in report.Tables)
        {
            Write(text.Append('\n'), table);
        }

        if (report.Notes.Count > 0)
        {
            text.Append('\n').AppendJoin('\n', report.Notes);
        }

        return text.ToString().TrimEnd('\n');
    }

    private static void Write(StringBuilder text, Table table)
    {
        if (table.Caption is not null)
        {
            text.Append(table.Caption).Append('\n');
        }

        List<string[]> lines = [[.. table.Headers], .. table.Abridged().Select(row => Array.ConvertAll(row, cell => cell.ToString()))];
        int[] widths = [.. table.Headers.Select((_, column) => lines.Max(line => line[column].Length))];
        lines.Insert(1, Array.ConvertAll(widths, width => new string('-', width)));
        foreach (string[] line in lines)
        {
            var cells = line.Select((cell, column) => table.IsNumeric(column) ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            text.Append(string.Join("  ", cells).TrimEnd()).Append('\n');
        }
    }
}
