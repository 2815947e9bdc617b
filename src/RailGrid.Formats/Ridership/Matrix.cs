using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A square table of passengers from station to station, among titles and totals.</summary>
/// <param name="Above">The row before the header, where the axes may be named.</param>
/// <param name="Below">
/// The row that names the rows, or else the first after the header that has words or numbers.
/// </param>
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
    private const string OneMatrix = "Keep one matrix in a file or a sheet, and name each sheet after its days";
    private static readonly string[] EntryWords = "origin origins entry entries from boarding boardings o".Split(' ');
    private static readonly string[] ExitWords =
        "destination destinations dest exit exits to alighting alightings d".Split(' ');

    public void Read(RidershipPart part, Ledger ledger, RidershipContext context)
    {
        var where = new Location(part.Name, HeaderLine);
        var rowsAreExits = Orient(part.Name, context);
        var when = When(part.Occasion, context);
        var isAveraged = context.Request.Average.Any(PartOverlaps.IsWordForParts) && when.Date is null;
        Averaging.Stretch? stretch = isAveraged ? new(Fingerprint.Of(part.Name), Days: 1) : null;

        string[] header = [.. Header.Select(heading => TableShape.Normalise(heading))];
        var layout = new TableLayout(part.Name, header, HeaderLine, Reading.Stated, Reading.Assumed);
        using var row = new TableCursor(layout, Reading.Open);
        var (counts, totals) = Columns(where, context);
        var filter = new RowFilter(layout, context.Request.Where, context.Request.Skip);
        var remarks = new Remarks(row, context);
        var label = new Column("station", Labels);
        var lineOf = new Dictionary<string, int>();
        var secondNames = SecondNames(label, context);
        double summed = 0;
        double stated = 0;

        bool IsRemark()
        {
            var isData =
                context.Stations.Knows(row[label].ToString()) || counts.Exists(column => CountCells.Holds(row[column]));
            if (!isData)
                remarks.AddRemark();
            return !isData;
        }

        void ReadRow(string name)
        {
            if (!lineOf.TryAdd(name, row.Line))
                throw row.Invalid(label, $"already has a row, on line {lineOf[name]}", OneMatrix);
            secondNames.ForEach(second => second.RequireAgrees(row));
            var ofRow = context.Stations.Find(name, row);
            foreach (var column in counts.Where(column => !row.IsBlank(column)))
            {
                var ofColumn = context.Stations.Find(column.Name, row);
                var passengers = context.Counts.Read(row, column);
                var counted = rowsAreExits
                    ? new Counted(ofColumn, ofRow, when, passengers)
                    : new(ofRow, ofColumn, when, passengers);
                ledger.Add(gate: null, counted, stretch);
                summed += passengers;
            }
            if (totals is [var total] && CountCells.Roughly(row[total]) is not null)
                stated += context.Counts.Read(row, total);
        }

        ledger.Begin(part, isDated: when.Date is not null);
        row.ForEachRow(
            () =>
            {
                if (!filter.Keeps(row))
                    remarks.AddNotChosen();
                else if (row.TextOrNull(label) is not { } name)
                    remarks.AddRemark();
                else if (context.IsTotal(name))
                    remarks.AddTotal();
                else if (!IsRemark() && !counts.TrueForAll(row.IsBlank))
                    ReadRow(name);
            },
            _ => IsRemark()
        );
        remarks.Report();
        ledger.End(times: null);
        if (stated > 0 && Math.Abs(summed - stated) > OtherColumns.TotalsAgree * stated)
            context.Warn($"{part.Name}: the cells add up to {summed:N0}, but the totals to {stated:N0}.");
    }

    private static Travelled When(Occasion named, RidershipContext context)
    {
        var when = context.Untimed(named.Date, named.Days ?? context.Request.Days ?? Days.All);
        if (named.Hours is not { } hours)
        {
            context.NoteUntimed();
            return when;
        }
        var end = hours.End ?? hours.Time + Clock.Hour;
        return when with { Start = hours.Time, End = end > hours.Time ? end : end + Clock.Day };
    }

    public static bool IsText(string cell) => cell.Any(char.IsLetter);

    /// <summary>For each word of the cells that names an end of a journey, whether that is the exit.</summary>
    private static IEnumerable<bool> Clues(IEnumerable<string> cells) =>
        cells
            .SelectMany(cell => Names.Words(cell))
            .Where(word => EntryWords.Contains(word) || ExitWords.Contains(word))
            .Select(ExitWords.Contains);

    /// <summary>Null if the cells name neither end, or both.</summary>
    public static bool? NameExits(IEnumerable<string> cells) =>
        Clues(cells).Distinct().ToList() is [var agreed] ? agreed : null;

    private (List<Column> Counts, List<Column> Totals) Columns(Location where, RidershipContext context)
    {
        var headed = Header
            .Select((heading, index) => new Column(heading, index))
            .Where(column => column.Index != Labels && column.Name != "")
            .ToList();
        var totals = headed.FindAll(column => context.IsTotal(column.Name));
        var counts = headed
            .Except(totals)
            .Where(column => context.Stations.Knows(column.Name) || !Describes(column))
            .ToList();
        if (counts.GroupBy(column => column.Name).FirstOrDefault(same => same.Count() > 1) is { } twins)
            throw new InputException(where, $"'{twins.Key}' heads two columns, which would be added up", OneMatrix);
        var unused = headed.Except(totals).Except(counts).Select(column => $"'{column.Name}'").ToList();
        if (unused.Count > 0)
            context.Note($"Not used: {Names.Some(unused)}.");
        return (counts, totals);
    }

    private List<SecondName> SecondNames(Column label, RidershipContext context) =>
        [
            .. from heading in Header.Index()
            where Math.Abs(heading.Index - Labels) == 1 && !context.Stations.Knows(heading.Item)
            where heading.Item == "" || Names.Words(heading.Item).Intersect(["name", "code", "id", "station"]).Any()
            let fix = "Remove the wrong column, and the header's codes with it"
            select new SecondName(label, new Column(heading.Item, heading.Index), context.Stations, fix),
        ];

    /// <summary>A column of codes or remarks beside the counts.</summary>
    private bool Describes(Column column) =>
        column.Index < Labels
        || !CountCells.FitsCounts(Below.ElementAtOrDefault(column.Index) ?? "")
        || Names.Words(column.Name).Intersect(["name", "code", "id", "line", "remarks", "notes"]).Any();

    /// <summary>Returns whether the rows are where passengers left, and tells the user.</summary>
    private bool Orient(string file, RidershipContext context)
    {
        if ((context.Request.RowsAreExits ?? RowsAreExits(context)) is { } rowsAreExits)
        {
            context.Note(
                $"Read a matrix with {(rowsAreExits ? "exits" : "entries")} as rows. "
                    + $"{RidershipOption.Rows.Named} changes this."
            );
            return rowsAreExits;
        }
        context.Warn(
            $"{file} does not say which way it reads, so its rows are taken as origins. "
                + $"If they are exits, give {RidershipOption.Rows.Given("destination")}."
        );
        return false;
    }

    /// <summary>
    /// By a name of their own below the header, the corner ("From \ To", "Exit station"), the name of the totals, or
    /// the labels in the row above.
    /// </summary>
    private bool? RowsAreExits(RidershipContext context)
    {
        var corner = Header.Take(Labels + 1).Where((cell, index) => index == Labels || !context.Stations.Knows(cell));
        var below = Below.Take(Labels + 1).Where(cell => cell != "").ToList();
        var hasCounts = Below.Skip(Labels + 1).Any(cell => CountCells.Holds(cell));
        var isPivot = below.Count > 0 && !below.Exists(context.Stations.Knows) && !hasCounts;
        if (isPivot && NameExits(below) is { } namedBelow)
            return namedBelow;

        // In a pivot table the corner names the columns. The line below might also head a group of rows.
        if (isPivot && NameExits(corner) is not null)
        {
            context.Warn(
                $"'{Header[Labels]}' is taken to name the rows. If it names the columns, "
                    + $"and '{below[^1]}' the rows, say which they are with {RidershipOption.Rows.Named}."
            );
        }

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
