using static System.FormattableString;

namespace VolatilityModels.IO;

/// <summary>Collects the account of one reading, in bounded memory, and words its errors.</summary>
internal sealed class ReadLog(string source, string lineWord = "line")
{
    private readonly OrderedDictionary<string, string> _choices = [];
    private readonly OrderedDictionary<string, (long Count, List<long> Lines)> _skipped = [];
    private readonly List<string> _notes = [];

    /// <summary>A cell or a name as a message shows it: quoted, short and on one line.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown = text.Length > 60 ? $"{text[..60]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }

    public static string List(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(31)];
        return string.Join(", ", first.Take(30).Select(name => Quote(name))) + (first.Length > 30 ? ", ..." : "");
    }

    public void Chose(string option, string value) => _choices[option] = value;

    public void Skip(long line, string reason)
    {
        var (count, lines) = _skipped.TryGetValue(reason, out var known) ? known : (0, []);
        if (lines.Count < 10)
        {
            lines.Add(line);
        }

        _skipped[reason] = (count + 1, lines);
    }

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    public string At(long line) => Invariant($"{lineWord} {line}");

    public VolatilityDataException Error(string message, Exception? cause = null) => new($"{source}: {message}", cause);

    public VolatilityDataException Error(long line, string message, Exception? cause = null) =>
        new($"{source}, {At(line)}: {message}", cause);

    public ReadReport ToReport() => new(
        source,
        [.. _choices],
        [.. _skipped.Select(entry => new SkippedLines(entry.Key, entry.Value.Count, [.. entry.Value.Lines.Order()]))],
        [.. _notes]);
}
