using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A square table of passengers from station to station, among titles and totals.</summary>
/// <param name="Above">The row before the header, where the axes may be named.</param>
/// <param name="Below">The row after the header.</param>
/// <param name="Labels">The column that names each row's station.</param>
/// <param name="Score">How many stations are seen on both axes.</param>
internal sealed record Matrix(
    RowReading Reading,
    int HeaderLine,
    string[] Header,
    string[] Above,
    string[] Below,
    int Labels,
    int Score
)
{
    /// <summary>Published averages are rounded cell by cell, so their totals are never exact.</summary>
    private const double TotalsAgree = 0.02;
    private static readonly string[] EntryWords = "origin origins entry entries from boarding boardings o".Split(' ');
    private static readonly string[] ExitWords =
        "destination destinations dest exit exits to alighting alightings d".Split(' ');

    public void Read(string file, RidershipContext context)
    {
        var rowsAreExits = Orient(file, context);
        context.NoteUntimed();

        string[] header = [.. Header.Select(heading => TableShape.Normalise(heading))];
        var layout = new TableLayout(file, header, HeaderLine, Reading.Stated, Reading.Assumed);
        using var row = new TableCursor(layout, Reading.Open);
        var (counts, totals) = Columns(context);
        var label = new Column("station", Labels);
        var lineOf = new Dictionary<string, int>();
        var when = context.Untimed(date: null, context.Request.Days ?? Days.All);
        double summed = 0;
        double stated = 0;
        row.ForEachRow(() =>
        {
            if (row.TextOrNull(label) is not { } name || context.IsTotal(name) || counts.TrueForAll(row.IsBlank))
                return;
            if (!lineOf.TryAdd(name, row.Line))
            {
                throw row.Invalid(
                    label,
                    $"already has a row, on line {lineOf[name]}",
                    "Keep one matrix in a file or a sheet"
                );
            }
            var ofRow = context.Stations.Find(name, row);
            foreach (var column in counts.Where(column => !row.IsBlank(column)))
            {
                var ofColumn = context.Stations.Find(column.Name, row);
                var passengers = RidershipContext.Count(row, column);
                if (rowsAreExits)
                    context.Tally.Add(ofColumn, ofRow, when, passengers);
                else
                    context.Tally.Add(ofRow, ofColumn, when, passengers);
                summed += passengers;
            }
            if (totals is [var total] && !row.IsBlank(total))
                stated += RidershipContext.Count(row, total);
        });
        if (stated > 0 && Math.Abs(summed - stated) > TotalsAgree * stated)
            context.Options.Warn($"{file}: the cells add up to {summed:N0}, but the totals to {stated:N0}.");
    }

    public static bool IsText(string cell) => cell.Any(char.IsLetter);

    /// <summary>For each word of the cells that names an end of a journey, whether that is the exit.</summary>
    private static IEnumerable<bool> Clues(IEnumerable<string> cells) =>
        cells
            .SelectMany(cell => Names.Words(cell))
            .Where(word => EntryWords.Contains(word) || ExitWords.Contains(word))
            .Select(ExitWords.Contains);

    /// <summary>Null if the cells name neither end, or both.</summary>
    private static bool? NameExits(IEnumerable<string> cells) =>
        Clues(cells).Distinct().ToList() is [var agreed] ? agreed : null;

    private (List<Column> Counts, List<Column> Totals) Columns(RidershipContext context)
    {
        var headed = Header
            .Select((heading, index) => new Column(heading, index))
            .Where(column => column.Index != Labels && column.Name != "")
            .ToList();
        var totals = headed.FindAll(column => context.IsTotal(column.Name));
        var counts = headed.Except(totals).Where(column => context.Stations.Knows(column.Name) || !Describes(column));
        return ([.. counts], totals);
    }

    /// <summary>A column of codes or remarks beside the counts.</summary>
    private bool Describes(Column column) =>
        column.Index < Labels
        || IsText(Below.ElementAtOrDefault(column.Index) ?? "")
        || Names.Words(column.Name).Intersect(["name", "code", "id", "line", "remarks", "notes"]).Any();

    /// <summary>Returns whether the rows are where passengers left, and tells the user.</summary>
    private bool Orient(string file, RidershipContext context)
    {
        if ((context.Request.RowsAreExits ?? RowsAreExits(context)) is { } rowsAreExits)
        {
            context.Note($"Read a matrix with {(rowsAreExits ? "exits" : "entries")} as rows. --rows changes this.");
            return rowsAreExits;
        }
        context.Options.Warn(
            $"{file} does not say which way it reads, so its rows are taken as origins. "
                + "If they are exits, give --rows destination."
        );
        return false;
    }

    /// <summary>
    /// By the corner ("From \ To", "Exit station"), the name of the totals, or the labels in the row above.
    /// </summary>
    private bool? RowsAreExits(RidershipContext context)
    {
        var corner = Header.Take(Labels + 1).Where((cell, index) => index == Labels || !context.Stations.Knows(cell));
        if (Clues(corner).ToList() is [var firstInCorner, ..])
            return firstInCorner;
        if (NameExits(Header.Where(context.IsTotal)) is { } totalsAreExits)
            return totalsAreExits;
        if (NameExits(Above.Skip(Labels + 1)) is { } columnsAreExits)
            return !columnsAreExits;

        // More words above the labels are a title, which may speak of either end.
        var aboveLabels = Above.Take(Labels + 1).ToList();
        return aboveLabels.TrueForAll(cell => Names.Words(cell).Length <= 2) ? NameExits(aboveLabels) : null;
    }
}
