using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A square table of passengers from station to station, among titles and totals.</summary>
/// <param name="Labels">The column that names each row's station.</param>
/// <param name="Above">The row before the header, where the axes may be named.</param>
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
    private const int HeaderWithin = 50;
    private const int RowsSeen = 250;
    private const int LabelsWithin = 4;

    /// <summary>Published averages are rounded cell by cell, so their totals are never exact.</summary>
    private const double TotalsAgree = 0.02;
    private static readonly string[] EntryWords =
    [
        "origin",
        "origins",
        "entry",
        "entries",
        "from",
        "boarding",
        "boardings",
        "o",
    ];
    private static readonly string[] ExitWords =
    [
        "destination",
        "destinations",
        "dest",
        "exit",
        "exits",
        "to",
        "alighting",
        "alightings",
        "d",
    ];

    /// <summary>
    /// The header is the row whose cells come again down one column. That holds even if no station is known by those
    /// names.
    /// </summary>
    public static Matrix? Find(RowReading reading, StationMatcher stations)
    {
        var rows = new List<(int Line, string[] Cells)>();
        try
        {
            using var source = reading.Open();
            while (rows.Count < RowsSeen && source.Read())
            {
                rows.Add(
                    (
                        source.Line,
                        [
                            .. Enumerable
                                .Range(0, source.Width)
                                .Select(column => FormulaGuard.Remove(source[column].Trim()).ToString()),
                        ]
                    )
                );
            }
        }
        catch (InputException)
        {
            // The wrong separator, or a fault that reading the matrix will report.
        }

        Matrix? best = null;
        for (var at = 0; at < Math.Min(HeaderWithin, rows.Count); at++)
        {
            // Labels are near the left, or else in a column of text.
            var below = rows.ElementAtOrDefault(at + 1).Cells ?? [];
            foreach (
                var column in Enumerable
                    .Range(0, LabelsWithin)
                    .Union(Enumerable.Range(0, below.Length).Where(index => IsText(below[index])).Take(LabelsWithin))
            )
            {
                var labels = rows.Skip(at + 1)
                    .Select(row => row.Cells.ElementAtOrDefault(column) ?? "")
                    .Where(label => label != "")
                    .ToList();
                var headings = rows[at]
                    .Cells.Where((heading, index) => index != column && heading != "")
                    .Distinct()
                    .ToList();
                var shared = headings
                    .Select(heading => Names.Key(heading))
                    .Intersect(labels.Select(label => Names.Key(label)))
                    .Count();
                // One axis may have codes and the other names.
                var score = Math.Max(
                    shared,
                    headings.Count < 3
                        ? 0
                        : Math.Min(headings.Count(stations.Knows), labels.Distinct().Count(stations.Knows))
                );
                if (
                    score > (best?.Score ?? 1)
                    && 2 * score >= Math.Min(labels.Distinct().Count(), headings.Count)
                    && labels.Take(score).Distinct().Count() == score
                )
                {
                    best = new Matrix(
                        reading,
                        rows[at].Line,
                        rows[at].Cells,
                        at > 0 ? rows[at - 1].Cells : [],
                        below,
                        column,
                        score
                    );
                }
            }
        }
        return best;
    }

    public void Read(string file, RidershipContext context)
    {
        var rowsAreExits = context.Request.RowsAreExits ?? RowsAreExits(context);
        if (rowsAreExits is null)
        {
            context.Options.Warn(
                $"{file} does not say which way it reads, so its rows are taken as origins. If they are exits, give --rows destination."
            );
        }
        else
        {
            context.Note(
                $"Read a matrix with {(rowsAreExits.Value ? "exits" : "entries")} as rows. --rows changes this."
            );
        }
        context.NoteUntimed();

        using var row = new TableCursor(
            new TableLayout(
                file,
                [.. Header.Select(heading => TableShape.Normalise(heading))],
                HeaderLine,
                Reading.Stated,
                Reading.Assumed
            ),
            Reading.Open
        );
        var headed = Header
            .Select((heading, index) => new Column(heading, index))
            .Where(column => column.Index != Labels && column.Name != "")
            .ToList();
        var total = headed.FindAll(column => context.IsTotal(column.Name));
        var counts = headed.FindAll(column => !context.IsTotal(column.Name));
        counts.RemoveAll(column =>
            !context.Stations.Knows(column.Name) && (column.Index < Labels || Describes(column))
        );
        var label = new Column("station", Labels);
        var seen = new Dictionary<string, int>();
        var when = new Travelled(
            null,
            context.Request.Days ?? Days.All,
            context.Hours.Start,
            context.Hours.End,
            IsServiceDay: true
        );
        double summed = 0;
        double stated = 0;
        row.ForEachRow(() =>
        {
            if (row.TextOrNull(label) is not { } name || context.IsTotal(name) || counts.TrueForAll(row.IsBlank))
                return;
            if (!seen.TryAdd(name, row.Line))
            {
                throw row.Invalid(
                    label,
                    $"already has a row, on line {seen[name]}",
                    "Keep one matrix in a file or a sheet"
                );
            }
            var here = context.Stations.Find(name, row);
            foreach (var column in counts.Where(column => !row.IsBlank(column)))
            {
                var there = context.Stations.Find(column.Name, row);
                var passengers = RidershipContext.Count(row, column);
                context.Tally.Add(
                    rowsAreExits == true ? there : here,
                    rowsAreExits == true ? here : there,
                    when,
                    passengers
                );
                summed += passengers;
            }
            if (total is [var sum] && !row.IsBlank(sum))
                stated += RidershipContext.Count(row, sum);
        });
        if (stated > 0 && Math.Abs(summed - stated) > TotalsAgree * stated)
            context.Options.Warn($"{file}: the cells add up to {summed:N0}, but the totals to {stated:N0}.");
    }

    private static bool IsText(string cell) => cell.Any(char.IsLetter);

    /// <summary>A column of codes or remarks beside the counts.</summary>
    private bool Describes(Column column) =>
        IsText(Below.ElementAtOrDefault(column.Index) ?? "")
        || Names.Words(column.Name).Intersect(["name", "code", "id", "line", "remarks", "notes"]).Any();

    /// <summary>
    /// By the corner ("From \ To", "Exit station"), the name of the totals, or the labels in the row above.
    /// </summary>
    private bool? RowsAreExits(RidershipContext context)
    {
        static List<bool> Clues(IEnumerable<string> cells) =>
            [
                .. cells
                    .SelectMany(cell => Names.Words(cell))
                    .Where(word => EntryWords.Contains(word) || ExitWords.Contains(word))
                    .Select(ExitWords.Contains),
            ];
        if (
            Clues(Header.Take(Labels + 1).Where((cell, index) => index == Labels || !context.Stations.Knows(cell)))
            is [var corner, ..]
        )
        {
            return corner;
        }
        if (Clues(Header.Where(context.IsTotal)).Distinct().ToList() is [var totals])
            return totals;
        if (Clues(Above.Skip(Labels + 1)).Distinct().ToList() is [var columns])
            return !columns;
        return
            Above.Take(Labels + 1).All(cell => Names.Words(cell).Length <= 2)
            && Clues(Above.Take(Labels + 1)).Distinct().ToList() is [var rows]
            ? rows
            : null;
    }
}
