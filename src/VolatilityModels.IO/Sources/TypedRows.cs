using System.Globalization;

namespace VolatilityModels.IO;

/// <summary>The rows of a worksheet or a data frame, whose typed values are spelled so that they read back in one way only.</summary>
internal sealed class TypedRows(IEnumerable<Row> rows, ReadLog log) : RowSource(log)
{
    private readonly IEnumerator<Row> _rows = rows.GetEnumerator();

    public override long Line => _rows.Current.Line;

    public override int Count => _rows.Current.Cells.Length;

    public override ReadOnlySpan<char> this[int column] => _rows.Current[column];

    public static string Spell(object? value) => value switch
    {
        null => "",
        string text => text.Trim(),

        // A spreadsheet keeps a bare time of day on its day zero.
        DateTime { Year: 1899, Month: 12, Day: >= 30 } time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateTime { TimeOfDay.Ticks: 0, Kind: not DateTimeKind.Utc } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(time.Kind == DateTimeKind.Utc ? "O" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        double number when double.IsInteger(number) && Math.Abs(number) < 1e19 => number.ToString("F0", CultureInfo.InvariantCulture),
        double or float or decimal => Unambiguous(Convert.ToString(value, CultureInfo.InvariantCulture)!),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    public override bool MoveNext() => _rows.MoveNext();

    public override Row Copy() => _rows.Current;

    public override void Dispose() => _rows.Dispose();

    // 1.234 could pass for a thousand and more; 1.2340 cannot.
    private static string Unambiguous(string number) => number is [.., '.', _, _, _] ? number + "0" : number;
}
