namespace VolatilityModels.IO;

// Finding the column of dates and the order of their parts.
internal sealed partial class TableReader
{
    /// <summary>How far into a file that streams to look for a date that tells the day from the month.</summary>
    private const int OrderRows = 100_000;

    /// <summary>The reader of the dates, or null if the table has none.</summary>
    public DateReader? Dates { get; private set; }

    public DateReader RequireDates() => Dates ?? throw Log.Error(
        Sample[0].Line,
        $"No column holds dates in a known spelling: the row is {ReadLog.List(Sample[0].Cells)}. Set ReadOptions.DateColumn or DateFormat.");

    /// <summary>The reader of any column of dates.</summary>
    public DateReader DatesOf(int column)
    {
        var readers = Candidates(column);
        while (readers.Count > 1 && !_ended && Sample.Count < OrderRows)
        {
            Fill(Math.Min(OrderRows, 4 * Sample.Count));
            readers = Candidates(column);
        }

        if (readers.Count == 1)
        {
            return readers[0];
        }

        var doubtful = Sample.Find(row => readers.Select(reader => Read(reader, row)).Distinct().Count() > 1) ?? Sample[0];
        var meanings = readers.Select(reader => FormattableString.Invariant($"{reader.Order} ({Read(reader, doubtful):O})"));
        throw Log.Error(
            doubtful.Line, $"The date {ReadLog.Quote(doubtful[column])} is ambiguous, and no other row tells the day from the month. "
            + $"Set ReadOptions.DateOrder to {string.Join(" or ", meanings)}.");
    }

    private static DateOnly? Read(DateReader reader, Row row) => reader.TryRead(row[reader.Column], out var stamp) ? stamp.Date : null;

    private List<DateReader> Candidates(int column) =>
        DateReader.Candidates(Sample, column, Shape.Kinds.ElementAtOrDefault(column) == CellKind.Number, Options);

    private void FindDates(Func<string, bool> mayBeDates, bool needsTimes)
    {
        int column = Header.Stated(Options.DateColumn, "ReadOptions.DateColumn") ?? ChooseDates(mayBeDates, needsTimes);
        if (column < 0)
        {
            return;
        }

        Dates = DatesOf(column);
        Log.Chose(nameof(Options.DateColumn), Header.Names[column]);
        var spelling = Sample.Take(ShapeRows)
            .Aggregate(Spelling.None, (all, row) => Dates.TryRead(row[column], out var stamp) ? all | stamp.Spelling : all);
        if (spelling.HasFlag(Spelling.DependsOnOrder))
        {
            Log.Chose(nameof(Options.DateOrder), Dates.Order.ToString());
        }

        if ((spelling & (Spelling.TwoDigitYear | Spelling.Epoch | Spelling.Serial)) != 0)
        {
            Log.Note(spelling.HasFlag(Spelling.Epoch) ? "The dates are epoch times, counted from 1970 in UTC."
                : spelling.HasFlag(Spelling.Serial) ? "The dates are a spreadsheet's serial numbers, in the 1900 system."
                : "Years of two digits are taken to lie from 1950 to 2049.");
        }
    }

    private int ChooseDates(Func<string, bool> mayBeDates, bool needsTimes)
    {
        int[] columns = [.. Header.Columns.Where(column => mayBeDates(Header.Names[column]) && HoldsDates(column))];
        if (columns.Length == 0)
        {
            // Dates that cannot be read must not turn the table into one without dates.
            int named = Header.WithRole(Role.Date, column => Header.Meanings[column].IsExact && mayBeDates(Header.Names[column]))
                .FirstOrDefault(-1);
            return named < 0 || Shape.Kinds.ElementAtOrDefault(named) == CellKind.Missing ? -1 : throw Log.Error(
                Sample[0].Line,
                $"{ReadLog.Quote(Sample[0][named])} in the column {ReadLog.Quote(Header.Names[named])} is not a date in a known spelling. "
                + "Set ReadOptions.DateFormat, or DateColumn to another column or to \"\" for none.");
        }

        int[] best = [.. columns.GroupBy(column => (needsTimes ? Vagueness(column) : 0, Rank(column))).MinBy(same => same.Key)!];
        var readers = Array.ConvertAll(best, column => Candidates(column)[0]);
        var differing = best.Length == 1 ? null : Sample.Find(row => readers.Select(reader => Read(reader, row)).Distinct().Count() > 1);
        return differing is null
            ? best[0]
            : throw Log.Error(
                differing.Line, $"The columns {Header.List(best)} hold different dates. Set ReadOptions.DateColumn to one of them.");

        int Vagueness(int column) => !Candidates(column)[0].TryRead(Sample[0][column], out var stamp) || !stamp.Is(Spelling.HasTime) ? 2
            : stamp.Is(Spelling.HasOffset) && Header.Meanings[column].IsExact ? 0 : 1;

        int Rank(int column) => Header.Meanings[column] switch
        {
            { Role: Role.Date, IsExact: true } => 0,
            { Role: Role.Time, IsExact: true } => 1,
            _ when !Header.IsNamed[column] => 2,
            { Role: Role.Date or Role.Time } => 3,
            _ => 4,
        };
    }

    // A number is a date only under a name that says so, or in the first column if it can hardly be anything else.
    private bool HoldsDates(int column)
    {
        var kind = Shape.Kinds.ElementAtOrDefault(column);
        var (role, isExact, _) = Header.Meanings[column];

        // Beside a date, a short number under "time" is a time of day such as 093000250, not seconds since 1970.
        bool hasOtherDates = Shape.Kinds.Contains(CellKind.Date) || Array.Exists(Header.Meanings, name => name.Role == Role.Date);
        bool isNamedSo = role == Role.Date || (role == Role.Time && (Sample[0][column].Length >= 10 || (isExact && !hasOtherDates)));
        if (kind != CellKind.Number || (!isNamedSo && (column > 0 || role != Role.None || hasOtherDates)))
        {
            return kind == CellKind.Date;
        }

        var reader = Candidates(column)[0];
        var cells = Sample.Take(ShapeRows).Select(row => row[column]).Where(cell => NumberText.IsNumber(cell)).ToList();
        int dates = cells.Count(cell => reader.TryRead(cell, out var stamp)
            && (isNamedSo || !stamp.Is(Spelling.TwoDigitYear | Spelling.Serial | (Header.IsNamed[column] ? Spelling.Epoch : 0))));
        return isNamedSo ? 2 * dates > cells.Count : dates >= 0.95 * cells.Count;
    }
}
