using System.Text;
using System.Text.RegularExpressions;
using VolatilityModels.Reporting;

namespace VolatilityModels.IO;

/// <summary>Writes a report as a LaTeX table with the rules of booktabs.</summary>
internal static partial class LatexFormat
{
    /// <summary>The rows past which a table would run off the page, so that it is set as a longtable.</summary>
    private const int PageRows = 60;

    // pdfLaTeX knows accented Latin letters, but not these.
    private const string Symbols = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ−≤≥≈∞√<>|";

    private static readonly string[] Commands =
        (@"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi \pi "
        + @"\rho \sigma \tau \upsilon \phi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Phi \Psi \Omega "
        + @"- \le \ge \approx \infty \surd < > |").Split(' ');

    public static string Write(Report report)
    {
        bool isLong = report.Tables.Sum(table => table.Rows.Count) > PageRows;
        var tex = new StringBuilder(isLong ? "% Needs \\usepackage{booktabs,longtable}\n" : "% Needs \\usepackage{booktabs}\n");
        tex.Append(isLong ? $"\\begin{{center}}\n\\textbf{{{Escape(report.Title)}}}\n"
            : $"\\begin{{table}}\n\\centering\n\\caption{{{Escape(report.Title)}}}\n");
        if (report.Facts.Count > 0)
        {
            tex.Append("\\begin{tabular}{ll}\n");
            report.Facts.ForEach(fact => Row(tex, [Escape(fact.Name), Write(fact.Value)]));
            tex.Append("\\end{tabular}\n\\par\\medskip\n");
        }

        report.Tables.ForEach(table => Write(tex, table, isLong ? "longtable" : "tabular"));
        report.Notes.ForEach(note => tex.Append("{\\footnotesize ").Append(Escape(note)).Append("\\par}\n"));
        return tex.Append(isLong ? "\\end{center}\n" : "\\end{table}\n").ToString();
    }

    private static void Write(StringBuilder tex, Table table, string environment)
    {
        tex.Append(table.Caption is null ? "" : $"{Escape(table.Caption)}\\par\\smallskip\n");
        tex.Append("\\begin{").Append(environment).Append("}{")
            .AppendJoin("", table.Headers.Select((_, column) => table.IsNumeric(column) ? 'r' : 'l'));
        Row(tex.Append("}\n\\toprule\n"), table.Headers.Select(Escape));
        tex.Append(environment == "longtable" ? "\\midrule\n\\endhead\n" : "\\midrule\n");
        foreach (var row in table.Rows)
        {
            Row(tex, row.Select(Write));
        }

        tex.Append("\\bottomrule\n\\end{").Append(environment).Append("}\n\\par\\medskip\n");
    }

    // Booktabs' rules take a "(" or "[" after them for an argument, as \\ does a "[" or "*".
    private static void Row(StringBuilder tex, IEnumerable<string> cells)
    {
        string row = string.Join(" & ", cells);
        tex.Append(row.AsSpan().TrimStart() is ['[' or '*' or '(', ..] ? "{}" : "").Append(row).Append(" \\\\\n");
    }

    private static string Write(Cell cell) => cell.IsNumber && double.IsFinite(cell.Value)
        ? $"${Exponent().Replace(Escape(cell.ToString()), @"\times10^{$1$2}").Replace(",", "{,}", StringComparison.Ordinal)}$"
        : Escape(cell.ToString());

    private static string Escape(string text) => string.Concat(text.Select(c => c switch
    {
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
        _ when char.IsControl(c) => " ",
        _ when Symbols.IndexOf(c, StringComparison.Ordinal) is >= 0 and var symbol => $"${Commands[symbol]}${{}}",
        _ => c.ToString(),
    }));

    [GeneratedRegex(@"[eE](?:\+|(-))0*(\d+)")]
    private static partial Regex Exponent();
}
