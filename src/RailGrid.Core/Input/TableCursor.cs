using System.Globalization;

namespace RailGrid.Core;

/// <summary>A column of a table. An optional one that the table lacks has index -1 and reads as blank.</summary>
internal readonly record struct Column(string Name, int Index)
{
    public bool Exists => Index >= 0;
}

/// <summary>
/// Streams a table's data rows and reads their cells as values. Every table in RailGrid is read through this.
/// </summary>
internal sealed class TableCursor(TableLayout layout, Func<IRowSource> open) : IDisposable
{
    private const int MostFaultsListed = 20;
    private readonly IRowSource rows = open();
    private readonly DecimalMark?[] marks = new DecimalMark?[layout.Header.Length];

    public TableLayout Layout => layout;

    public Location Where => new(layout.File, rows.Line);

    public int Line => rows.Line;

    /// <summary>
    /// The cell without padding, and without the apostrophe that keeps a spreadsheet from running it as a formula.
    /// </summary>
    public ReadOnlySpan<char> this[Column column] =>
        column.Exists && column.Index < rows.Width ? FormulaGuard.Remove(rows[column.Index].Trim()) : [];

    public Column Column(string name)
    {
        var index = Array.IndexOf(layout.Header, name);
        return index == Array.LastIndexOf(layout.Header, name)
            ? new Column(name, index)
            : throw new InputException(
                new(layout.File, layout.HeaderLine),
                $"two columns are called '{name}'",
                "Remove or rename one"
            );
    }

    /// <summary>
    /// Runs <paramref name="read"/> on each data row. Faulty rows are reported together, so that one edit can mend them
    /// all.
    /// </summary>
    public void ForEachRow(Action read)
    {
        var faults = new List<Fault>();
        while (faults.Count < MostFaultsListed && rows.Read())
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
                faults.AddRange(error.Faults);
            }
        }
        if (faults.Count > 0)
            throw new InputException(faults);
    }

    /// <summary>The same table from its start, for a look ahead that leaves this cursor where it is.</summary>
    public IRowSource Reopen() => open();

    public Table ToTable()
    {
        var copies = new List<Table.Row>();
        ForEachRow(() =>
            copies.Add(new(rows.Line, [.. Enumerable.Range(0, rows.Width).Select(column => rows[column].ToString())]))
        );
        return new Table(layout, [.. copies]);
    }

    public InputException Fault(string cause, string fix) => new(Where, cause, fix);

    public bool IsBlank(Column column) => this[column].IsEmpty;

    public string Text(Column column) => Filled(column).ToString();

    public string? TextOrNull(Column column) => IsBlank(column) ? null : Text(column);

    public ReadOnlySpan<char> Filled(Column column) =>
        this[column] is { IsEmpty: false } cell
            ? cell
            : throw Fault($"{column.Name} is blank", "Fill it in, or remove the row");

    public double Number(Column column, double least = 0, double most = 1e12)
    {
        var value = ReadNumber(column, Filled(column));
        return value < least
                ? throw Invalid(column, least == 0 ? "is negative" : "is too small", $"Use {least} or more")
            : value > most ? throw Invalid(column, "is too large", $"Use {most} or less")
            : value;
    }

    public int Whole(Column column, int least = 0, int most = Clock.Latest)
    {
        var value = Number(column, least, most);
        return double.IsInteger(value) ? (int)value : throw Invalid(column, "is not a whole number", "Round it");
    }

    public int Time(Column column) =>
        Clock.TryParse(Filled(column), out var time)
            ? time
            : throw Invalid(
                column,
                this[column][0] == '-' ? "is a negative time" : "is not a clock time",
                Clock.HowToWrite
            );

    public Days Days(Column column) =>
        Week.TryParse(this[column], out var days)
            ? days
            : throw Invalid(column, "is not a list of days", "Write Mon … Sun, separated by spaces");

    public bool Flag(Column column, bool blank) =>
        this[column] switch
        {
            "" => blank,
            "1" => true,
            "0" => false,
            var cell => cell.ToString().ToLowerInvariant() switch
            {
                "true" or "yes" or "y" => true,
                "false" or "no" or "n" => false,
                var number
                    when Numbers.TryParse(number.Replace(',', '.'), DecimalMark.Point, out var value)
                        && value is 0 or 1 => value == 1,
                _ => throw Invalid(column, "is neither yes nor no", "Write 1 or 0"),
            },
        };

    public InputException Invalid(Column column, string cause, string fix) =>
        Fault($"{column.Name} '{this[column]}' {cause}", fix);

    public void Dispose() => rows.Dispose();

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
        return (marks[column.Index] ??= FindMark(column)) switch
        {
            DecimalMark.Point => point,
            DecimalMark.Comma => comma,
            _ => throw Invalid(
                column,
                $"could be {Math.Min(point, comma)} or {Math.Max(point, comma)}",
                "Say which mark starts the decimals: --set input.decimal=point or --set input.decimal=comma"
            ),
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
            for (var index = 0; again.Line > layout.HeaderLine && index < again.Width; index++)
            {
                if (
                    again[index].ContainsAny('.', ',')
                    && Numbers.MarkProvedBy(again[index].Trim()) is not DecimalMark.Unknown and var mark
                )
                {
                    (index == column.Index ? here : elsewhere).Add(mark);
                }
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
            if (!rows[column].Trim().Trim('\u001A').IsEmpty)
                return false;
        }
        return true;
    }

    /// <summary>Exports joined end to end keep each part's header.</summary>
    private bool RepeatsHeader()
    {
        var first = rows[0].Trim().TrimStart('\uFEFF');
        if (
            rows.Width < layout.Header.Length
            || first.IsEmpty
            || !first.Equals(layout.Header[0], StringComparison.OrdinalIgnoreCase)
        )
        {
            return false;
        }
        return Enumerable
            .Range(0, layout.Header.Length)
            .All(column => TableShape.Normalise(rows[column]) == layout.Header[column]);
    }
}
