using System.Globalization;

namespace RailGrid.Core;

/// <summary>
/// Streams a table's data rows and reads their cells as values. Every table in RailGrid is read through this.
/// </summary>
internal sealed class TableCursor(TableLayout layout, Func<IRowSource> open) : IDisposable
{
    private const int MostFaultsListed = 20;

    /// <summary>Ctrl-Z, with which old Windows programs end a file.</summary>
    private const char EndOfFile = '\u001A';
    private readonly IRowSource rows = open();
    private readonly DecimalMark?[] marks = new DecimalMark?[layout.Header.Length];

    public TableLayout Layout => layout;

    public Location Where => new(layout.File, rows.Line);

    public int Line => rows.Line;

    /// <summary>The fault of the first row that was left out for it.</summary>
    public Fault? FirstExcused { get; private set; }

    /// <summary>
    /// The cell without padding, and without the apostrophe that keeps a spreadsheet from running it as a formula.
    /// </summary>
    public ReadOnlySpan<char> this[Column column] =>
        column.Exists && column.Index < rows.Width ? FormulaGuard.Remove(rows[column.Index].Trim()) : [];

    public Column Column(string name)
    {
        var index = Array.IndexOf(layout.Header, name);
        if (index != Array.LastIndexOf(layout.Header, name))
        {
            throw new InputException(
                new(layout.File, layout.HeaderLine),
                $"two columns are called '{name}'",
                "Remove or rename one"
            );
        }
        return new Column(name, index);
    }

    /// <summary>
    /// Runs <paramref name="read"/> on each data row. Faulty rows are reported together, so that one edit can mend them
    /// all.
    /// </summary>
    /// <param name="isExcused">Asked of a faulty row: whether it can be left out, as one that nothing uses.</param>
    public void ForEachRow(Action read, Func<Fault, bool>? isExcused = null)
    {
        var faults = new List<Fault>();
        var faultyRows = 0;
        while (faultyRows < MostFaultsListed && rows.Read())
        {
            if (rows.Line <= layout.HeaderLine || IsBlankFrom(0) || RepeatsHeader())
                continue;
            try
            {
                if (!IsBlankFrom(layout.Header.Length))
                {
                    throw Fault(
                        $"the row has more cells than the header's {layout.Header.Length}",
                        "Put quotes around a cell that holds a comma"
                    );
                }
                read();
            }
            catch (InputException error)
            {
                if (isExcused?.Invoke(error.Faults[0]) == true)
                {
                    FirstExcused ??= error.Faults[0];
                    continue;
                }
                faultyRows++;
                faults.AddRange(error.Faults.Except(faults));
            }
        }
        if (faults.Count > 0)
            throw new InputException(faults);
    }

    /// <summary>The same table from its start, for a look ahead that leaves this cursor where it is.</summary>
    public IRowSource Reopen() => open();

    /// <summary>As <see cref="Reopen"/>, with this cursor's way of reading cells.</summary>
    public TableCursor Again() => new(layout, open);

    /// <summary>The current row's cells that are not blank, even those beyond the header.</summary>
    public string[] FilledCells() => Array.FindAll(rows.Cells(cell => cell.Trim().ToString()), cell => cell != "");

    public bool IsMergedWithAbove(Column column) => rows.IsMergedWithAbove(column.Index);

    public Table ToTable()
    {
        var copies = new List<Table.Row>();
        ForEachRow(() => copies.Add(new(rows.Line, rows.Cells(cell => cell.ToString()))));
        return new Table(layout, [.. copies]);
    }

    public InputException Fault(Phrase cause, Phrase fix) => new(Where, cause, fix);

    public bool IsBlank(Column column) => this[column].IsEmpty;

    public string Text(Column column) => Filled(column).ToString();

    public string? TextOrNull(Column column) => IsBlank(column) ? null : Text(column);

    public ReadOnlySpan<char> Filled(Column column)
    {
        var cell = this[column];
        if (cell.IsEmpty)
            throw Fault($"{column.Name} is blank", "Fill it in, or remove the row");
        return cell;
    }

    public double Number(Column column, double least = 0, double most = 1e12)
    {
        var value = ReadNumber(column, Filled(column));
        if (value < least)
            throw Invalid(column, least == 0 ? "is negative" : "is too small", $"Use {least} or more");
        if (value > most)
            throw Invalid(column, "is too large", $"Use {most} or less");
        return value;
    }

    public int Whole(Column column, int least = 0, int most = Clock.Latest)
    {
        var value = Number(column, least, most);
        if (!double.IsInteger(value))
            throw Invalid(column, "is not a whole number", "Round it");
        return (int)value;
    }

    public int Time(Column column)
    {
        var cell = Filled(column);
        if (!Clock.TryParse(cell, out var time))
            throw Invalid(column, cell[0] == '-' ? "is a negative time" : "is not a clock time", Clock.HowToWrite);
        return time;
    }

    public Days Days(Column column)
    {
        if (!Week.TryParse(this[column], out var days))
            throw Invalid(column, "is not a list of days", "Write Mon … Sun, separated by spaces");
        return days;
    }

    public bool Flag(Column column, bool blank) =>
        this[column] switch
        {
            "" => blank,
            "1" => true,
            "0" => false,
            _ => WrittenFlag(column),
        };

    public InputException Invalid(Column column, Phrase cause, Phrase fix) =>
        Fault($"{column.Name} '{this[column]}' {cause}", fix).Coded(FaultCodes.BadCell);

    public void Dispose() => rows.Dispose();

    private bool WrittenFlag(Column column)
    {
        var word = Text(column).ToLowerInvariant();
        if (word is "true" or "yes" or "y")
            return true;
        if (word is "false" or "no" or "n")
            return false;
        if (Numbers.TryParse(word.Replace(',', '.'), DecimalMark.Point, out var value) && value is 0 or 1)
            return value == 1;
        throw Invalid(column, "is neither yes nor no", "Write 1 or 0");
    }

    private double ReadNumber(Column column, ReadOnlySpan<char> cell)
    {
        if (long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
            return whole;
        var withPoint = Numbers.TryParse(cell, DecimalMark.Point, out var point) && layout.Stated != DecimalMark.Comma;
        var withComma = Numbers.TryParse(cell, DecimalMark.Comma, out var comma) && layout.Stated != DecimalMark.Point;
        if (!withPoint && !withComma)
            throw Invalid(column, "is not a number", "Write digits, such as 120 or 12.5");
        if (withPoint != withComma || point == comma)
            return withPoint ? point : comma;
        // It reads both ways, as 1,234 does, so other cells must decide.
        marks[column.Index] ??= FindMark(column);
        return marks[column.Index] switch
        {
            DecimalMark.Point => point,
            DecimalMark.Comma => comma,
            _ => throw Invalid(
                    column,
                    $"could be {Math.Min(point, comma)} or {Math.Max(point, comma)}",
                    $"Say which mark starts the decimals: {InputSettings.Decimal.Given("point")} "
                        + $"or {InputSettings.Decimal.Given("comma")}"
                )
                .Coded(FaultCodes.AmbiguousNumber),
        };
    }

    /// <summary>
    /// Reads the table again for a number that shows the mark: in the same column if there is one, else in any.
    /// </summary>
    private DecimalMark FindMark(Column column)
    {
        HashSet<DecimalMark> here = [];
        HashSet<DecimalMark> elsewhere = [];
        using var again = open();
        while (again.Read())
        {
            if (again.Line <= layout.HeaderLine)
                continue;
            for (var index = 0; index < again.Width; index++)
            {
                if (!again[index].ContainsAny('.', ','))
                    continue;
                var mark = Numbers.MarkProvedBy(again[index].Trim());
                var proved = index == column.Index ? here : elsewhere;
                if (mark != DecimalMark.Unknown)
                    proved.Add(mark);
            }
        }
        var shown = here.Count > 0 ? here : elsewhere;
        return shown.Count switch
        {
            0 => layout.Assumed,
            1 => shown.Single(),
            _ => DecimalMark.Unknown,
        };
    }

    private bool IsBlankFrom(int first)
    {
        for (var column = first; column < rows.Width; column++)
        {
            if (!rows[column].Trim().Trim(EndOfFile).IsEmpty)
                return false;
        }
        return true;
    }

    /// <summary>Exports joined end to end keep each part's header.</summary>
    private bool RepeatsHeader()
    {
        var first = rows[0].Trim().TrimStart('\uFEFF');
        var startsAlike = !first.IsEmpty && first.Equals(layout.Header[0], StringComparison.OrdinalIgnoreCase);
        if (!startsAlike || rows.Width < layout.Header.Length)
            return false;
        return Enumerable
            .Range(0, layout.Header.Length)
            .All(column => TableShape.Normalise(rows[column]) == layout.Header[column]);
    }
}
