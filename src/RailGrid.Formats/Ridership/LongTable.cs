using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads a table whose rows are counts, journeys or taps, between stations or at their gates.</summary>
internal sealed class LongTable
{
    private readonly TableCursor row;
    private readonly RidershipContext context;
    private readonly Headings headings;
    private readonly Ledger ledger;
    private readonly RidershipPart part;
    private readonly TableColumns columns;
    private readonly RowFilter filter;
    private readonly OtherColumns others;
    private readonly RowTimes times;
    private readonly Averaging averaging;
    private readonly Remarks remarks;
    private readonly TapCodes? codes;
    private readonly WideTotals? wideTotals;
    private readonly CountColumn[] counts;
    private readonly bool isSingle;
    private readonly SecondName[] secondNames;

    /// <summary>By the code of a name that is no station.</summary>
    private readonly Dictionary<int, bool> isTotal = [];

    public LongTable(
        TableCursor row,
        FoundHeader header,
        RidershipPart part,
        Headings headings,
        Ledger ledger,
        RidershipContext context
    )
    {
        this.row = row;
        this.part = part;
        this.headings = headings;
        this.ledger = ledger;
        this.context = context;
        columns = new TableColumns(row, header, headings, context);
        filter = new RowFilter(row.Layout, context.Request.Where, context.Request.Skip);
        remarks = new Remarks(row, context);
        isSingle = columns.Counts.Count == 0;
        var counted = isSingle ? [new CountColumn(default, Occasion.None)] : columns.Counts;
        counts = [.. counted.Select(count => count with { Occasion = count.Occasion.Under(part.Occasion) })];

        secondNames = [.. SecondNames()];

        // The headings come first. What they leave open, the values of the other columns may settle.
        var headed = new RowTimes(row, columns, counts, context);
        var unexplained = columns.All.Where(column => !Explained(headed).Any(known => known.Index == column.Index));
        others = new OtherColumns(columns, ColumnValues.Of(row, unexplained, PassengersOf), headings, context);
        others.Recognise(headed.HasTime, headed.HasDay, headed.HasDate);
        times = new RowTimes(row, columns, counts, context);
        averaging = new Averaging(row, columns, part, times.HasDate, context);
        codes = TapColumn() is { } tap ? new TapCodes(row, tap, filter, context) : null;
        wideTotals = columns.IsWide ? new WideTotals(row, columns, unexplained, context) : null;
    }

    /// <summary>Whether the rows say on which days they are.</summary>
    public bool HasDays => times.HasDay;

    /// <summary>Of its one column of counts, which may say what days they are of. Blank if it has no such.</summary>
    public string CountHeading => columns.Counts is [var only] ? only.Column.Name.Replace('_', ' ') : "";

    public void Read()
    {
        NoteColumns();
        Column?[] keys = [.. columns.Places, .. times.Used, .. times.Unneeded, .. averaging.Columns, TapColumn()];
        others.Watch(row, keys.OfType<Column>(), times.HasTime, times.HasDate);
        if (!times.HasTime && columns.Kind == RowKind.Taps)
        {
            throw new InputException(
                columns.Where,
                "the taps have no time",
                $"Name its column with {RidershipOption.Column.Given("time=HEADING")}"
            );
        }

        if (!times.HasTime)
            context.NoteUntimed();

        ledger.Begin(part, times.HasDate);
        row.ForEachRow(ReadRow, _ => IsExcused());
        remarks.Report();
        codes?.Report();
        if (isSingle && columns.Kind != RowKind.Taps)
            RequireNoStrayCounts();
        others.Report();
        averaging.Report();
        wideTotals?.Report();
        times.Report(headings);
        ledger.End(times);
    }

    /// <summary>A user who has named a station's column has settled which is right.</summary>
    private IEnumerable<SecondName> SecondNames() =>
        from role in columns.Roles
        where columns.Places.Contains(role.Value) && !headings.IsStated(role.Key)
        from other in columns.All
        where columns.Roles.Values.All(taken => taken.Index != other.Index) && headings.IsUsualFor(role.Key, other.Name)
        let word = Headings.Word(role.Key)
        select new SecondName(
            role.Value,
            other,
            context.Stations,
            $"Choose with {RidershipOption.Column.Given($"{word}={other.Name}")} "
                + $"or {RidershipOption.Column.Given($"{word}={role.Value.Name}")}"
        );

    private Column? TapColumn()
    {
        var isNeeded =
            columns.Kind == RowKind.Taps
            || (columns.Kind == RowKind.Gates && columns.Counts.TrueForAll(count => count.Occasion.Gate is null));
        if (!isNeeded || columns.Of(Role.Tap) is not { } tap)
            return null;

        // In gate counts, a column headed "type" or "direction" may be anything.
        var isSure = columns.Kind == RowKind.Taps || headings.IsStated(Role.Tap) || context.Glossary.HasTapCodes;
        return isSure || context.Glossary.GateOf(columns.First[tap.Index]) is not null ? tap : null;
    }

    private IEnumerable<Column> Explained(RowTimes known)
    {
        Column?[] some =
        [
            .. columns.Places,
            .. known.Used,
            .. known.Unneeded,
            .. columns.Counts.Select(count => count.Column),
            .. columns.Summaries,
            TapColumn(),
            columns.Kind == RowKind.Taps ? columns.Of(Role.Card) : null,
        ];
        return some.OfType<Column>();
    }

    /// <summary>Roughly, for a first look at the table. Null for a row that will be left out.</summary>
    private double? PassengersOf(TableCursor look)
    {
        if (!filter.Keeps(look))
            return null;
        foreach (var place in columns.Places)
        {
            if (context.Stations.Find(look[place], look) < 0)
                return null;
        }
        var sum = isSingle ? 1.0 : 0;
        foreach (var count in columns.Counts)
            sum += CountCells.Roughly(look[count.Column]) ?? 0;
        return sum;
    }

    private void NoteColumns()
    {
        Role[] roles = columns.Kind switch
        {
            RowKind.Journeys => [Role.Origin, Role.Destination, Role.Passengers],
            RowKind.Taps => [Role.Card, Role.Station, Role.Tap],
            _ => [Role.Station, Role.Entries, Role.Exits, Role.Passengers, Role.Tap],
        };
        var read = Explained(times).Except(columns.Summaries).ToList();
        var found = roles
            .Where(role => columns.Of(role) is { } column && read.Contains(column))
            .Select(role => $"{Headings.Word(role)}={columns.Roles[role].Name}");
        var when =
            times.Used.Length == 0
                ? ""
                : $", and when from {string.Join(", ", times.Used.Select(column => column.Name))}";
        context.Note($"Read the columns {string.Join(", ", found)}{when}.");
        if (!columns.IsWide)
            return;
        var example = counts[0].Station is null ? $" The first stands for {counts[0].Occasion}." : "";
        context.Note(
            $"Read counts from {counts.Length} columns, '{counts[0].Column.Name}' to "
                + $"'{counts[^1].Column.Name}'.{example}"
        );
    }

    private void ReadRow()
    {
        if (!filter.Keeps(row))
        {
            remarks.AddNotChosen();
            return;
        }
        var gate = codes?.Read();
        if (codes is not null && gate is null)
            return;
        var from = StationIn(0);
        var to = StationIn(^1);
        if ((from < 0 || to < 0) && IsLeftOut(from, to))
            return;
        foreach (var second in secondNames)
            second.RequireAgrees(row);
        if (times.IsTotal() || !others.Keeps(row, from, to))
        {
            remarks.AddTotal();
            return;
        }

        var when = times.Read();
        if (columns.Kind == RowKind.Taps)
        {
            ledger.Taps.Add(
                row,
                columns.Roles[Role.Card],
                from,
                gate == Gate.Entry,
                times.Exactly(when, part.Occasion)
            );
        }
        else
        {
            ReadCounts(from, to, gate, when);
        }
        remarks.AddData();
    }

    private void ReadCounts(int from, int to, Gate? gateOfRow, RowTimes.Stated when)
    {
        foreach (var count in counts)
        {
            if (columns.IsWide && row.IsBlank(count.Column))
                continue;
            var passengers = isSingle ? 1 / (context.Request.DivideBy ?? 1) : context.Counts.Read(row, count.Column);
            var travelled = times.Gathered(times.Exactly(when, count.Occasion));
            var station = count.Station is null ? (int?)null : context.Stations.Find(count.Station, row);
            var gate = columns.Kind == RowKind.Gates ? gateOfRow ?? count.Occasion.Gate ?? UsualGate() : (Gate?)null;
            var counted = new Counted(station ?? from, station ?? to, travelled, passengers);
            var isMatched = counted is { Origin: >= 0, Destination: >= 0 };
            ledger.Add(gate, counted, isMatched ? averaging.Of(travelled.Days) : null, isSingle);
        }
        wideTotals?.Look();
    }

    private Gate UsualGate() =>
        ledger.UsualGate
        ?? throw new InputException(
            columns.Where,
            "these are counts by station, which do not say whether they are entries or exits",
            $"Give the file as {RidershipOption.Entries.Given("FILE")}, "
                + $"with {RidershipOption.Exits.Given("FILE")} if there is one, to have the journeys estimated"
        );

    private int StationIn(Index place) =>
        columns.Places.Length == 0 ? 0 : context.Stations.Find(row[columns.Places[place]], row);

    private bool IsLeftOut(int from, int to)
    {
        var hasNoPlace = columns.Places.All(row.IsBlank);
        var sumsOthers =
            IsTotal(from, columns.Places[0])
            || IsTotal(to, columns.Places[^1])
            || (hasNoPlace && row.FilledCells().Any(context.IsTotal));
        if (sumsOthers)
            remarks.AddTotal();
        return sumsOthers || IsExcused();
    }

    private bool IsTotal(int code, Column column)
    {
        if (code >= 0)
            return false;
        if (!isTotal.ContainsKey(code))
            isTotal[code] = context.IsTotal(row[column].ToString());
        return isTotal[code];
    }

    /// <summary>A footnote has no station and no count, however many cells its commas make of it.</summary>
    private bool IsExcused()
    {
        var hasStation = columns.Places.Any(place => context.Stations.Find(row[place], row) >= 0);
        var hasFigure = isSingle
            ? times.Used.Any(column => row[column] is [>= '0' and <= '9', ..])
            : columns.Counts.Exists(count => CountCells.Holds(row[count.Column]));
        var isData = (hasStation || hasFigure || (isSingle && !times.HasTime)) && row.FilledCells().Length > 1;
        if (isData || (hasStation && columns.Places.Length == 1))
            return false;
        remarks.AddRemark();
        return true;
    }

    /// <summary>Counts under an unknown heading must not pass for one passenger a row.</summary>
    private void RequireNoStrayCounts()
    {
        var unused = columns.All.Except(columns.Roles.Values).Except(times.Used);
        var numbers = unused.Where(column => CountCells.Roughly(columns.First[column.Index]) is not null).ToList();
        var hasBothEnds = columns.Has(Role.EntryTime) && columns.Has(Role.ExitTime);
        var areSingleJourneys = !times.LooksLikeIntervals || hasBothEnds;
        if (numbers.Count > 0 && !areSingleJourneys && !headings.IsStated(Role.Passengers))
        {
            var several = numbers.Count > 1 ? $" among {Names.Some(numbers.Select(column => $"'{column.Name}'"))}" : "";
            throw new InputException(
                columns.Where,
                $"no column is known to count the passengers{several}",
                $"Name it, as in {RidershipOption.Column.Given($"passengers={numbers[^1].Name}")}, "
                    + $"or give {RidershipOption.Column.Given("passengers=none")} if each row is one journey"
            );
        }
        context.Note(
            columns.Kind == RowKind.Gates ? "Each row counts as one passenger." : "Each row counts as one journey."
        );
    }
}
