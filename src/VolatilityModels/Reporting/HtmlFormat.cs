using System.Net;
using System.Text;

namespace VolatilityModels.Reporting;

/// <summary>Writes a report as an HTML fragment. Every piece of text passes through the one method that escapes it.</summary>
internal static class HtmlFormat
{
    private const string Left = " style=\"text-align:left\"";
    private const string Right = " style=\"text-align:right\"";

    public static string Write(Report report)
    {
        var html = new StringBuilder("<div class=\"volatility-models\">").Element("h4", report.Title);
        if (report.Facts.Count > 0)
        {
            html.Append("<table>");
            foreach (var (name, value) in report.Facts)
            {
                html.Append("<tr>").Element("th", name, Left).Element("td", value.ToString(), Left).Append("</tr>");
            }

            html.Append("</table>");
        }

        report.Tables.ForEach(table => Write(html, table));
        report.Notes.ForEach(note => html.Element("p", note));
        return html.Append("</div>").ToString();
    }

    private static void Write(StringBuilder html, Table table)
    {
        html.Append("<table>");
        if (table.Caption is not null)
        {
            html.Element("caption", table.Caption, Left);
        }

        html.Append("<thead>");
        Row("th", table.Headers);
        html.Append("</thead><tbody>");
        foreach (var row in table.Abridged())
        {
            Row("td", Array.ConvertAll(row, cell => cell.ToString()));
        }

        html.Append("</tbody></table>");

        void Row(string tag, IReadOnlyList<string> cells)
        {
            html.Append("<tr>");
            for (int column = 0; column < cells.Count; column++)
            {
                html.Element(tag, cells[column], table.IsNumeric(column) ? Right : Left);
            }

            html.Append("</tr>");
        }
    }

    private static StringBuilder Element(this StringBuilder html, string tag, string text, string attributes = "") =>
        html.Append('<').Append(tag).Append(attributes).Append('>').Append(WebUtility.HtmlEncode(text)).Append("</").Append(tag).Append('>');
}
