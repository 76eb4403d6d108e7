using VolatilityModels.Reporting;

namespace VolatilityModels.Diagnostics;

/// <summary>Several tests, one to a row.</summary>
internal static class TestTable
{
    public static Table Of(IEnumerable<TestResult> tests) => Of(tests.Select(test => (test.Name, test)));

    public static Table Of(IEnumerable<(string Label, TestResult Test)> tests, string? caption = null)
    {
        var table = new Table("test", "statistic", "df", "p") { Caption = caption };
        foreach (var (label, test) in tests)
        {
            table.Row(label, Cell.Number(test.Statistic, "F3"), test.DegreesOfFreedom ?? (Cell)"", Cell.Number(test.PValue, "F4"));
        }

        return table;
    }
}
