using System.Buffers;
using System.Globalization;
using System.Text;
using VolatilityModels.Reporting;

namespace VolatilityModels.IO;

/// <summary>Writes tables as CSV, quoted as in RFC 4180. A missing number is an empty field.</summary>
internal static class CsvFormat
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    public static string Write(List<Table> tables)
    {
        var csv = new StringBuilder();
        foreach (var table in tables)
        {
            csv.Append(csv.Length > 0 ? "\n" : "");
            if (table.Caption is not null && tables.Count > 1)
            {
                csv.Append(Text(table.Caption)).Append('\n');
            }

            csv.AppendJoin(',', table.Headers.Select(Text)).Append('\n');
            foreach (var row in table.Rows)
            {
                // An empty line would be no row at all.
                string line = string.Join(',', row.Select(cell => cell.Text is { } text ? Text(text) : Number(cell.Value)));
                csv.Append(line.Length > 0 ? line : "NaN").Append('\n');
            }
        }

        return csv.ToString();
    }

    private static string Number(double value) => double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);

    private static string Text(string text)
    {
        // A spreadsheet runs a cell that starts with one of these, even in quotes.
        bool isFormula = text is ['\t' or '\r' or '\n', ..]
            || (text.AsSpan().TrimStart() is [var first, ..] && NumberText.Narrow(first) is '=' or '+' or '-' or '@');
        text = isFormula ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
