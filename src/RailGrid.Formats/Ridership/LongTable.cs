using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads a table with one row a count, a journey or a tap.</summary>
internal sealed class LongTable
{
    private readonly TableCursor row;
    private readonly RidershipContext context;
    private readonly Headings headings;
    private readonly Dictionary<Role, Column> columns;

    /// <summary>The cells of the first data row, which show what the columns hold.</summary>
    private readonly string[] first;

    /// <summary>By the code of a name that is no station.</summary>
    private readonly Dictionary<int, bool> isTotal = [];

    public LongTable(TableCursor row, Headings headings, RidershipContext context)
    {
        this.row = row;
        this.headings = headings;
        this.context = context;
        columns = headings.Of(row);
        first = FirstRow();
        Times = new RowTimes(row, columns, first, context);
    }

    public RowTimes Times { get; }

    private Location Header => new(row.Layout.File, row.Layout.HeaderLine);

    public void Read()
    {
        var areTaps = !columns.ContainsKey(Role.Origin) || !columns.ContainsKey(Role.Destination);
        NoteColumns(areTaps ? Headings.OfTaps : Headings.OfJourneys);
        WarnOfLongerSpans();
        RequireNoStrayTimes();
        if (!Times.HasTime && areTaps)
            throw new InputException(Header, "the taps have no time", "Name its column with --column time=HEADING");
        if (!Times.HasTime)
            context.NoteUntimed();
        if (areTaps)
            TapLog.Read(row, columns, Times, context);
        else
            ReadJourneys();
    }

    private void NoteColumns(Role[] roles)
    {
        var found = roles.Where(columns.ContainsKey).Select(role => $"{Headings.Word(role)}={columns[role].Name}");
        var times = Times.Used.Select(column => column.Name);
        var when = Times.Used.Length == 0 ? "" : $", and when from {string.Join(", ", times)}";
        context.Note($"Read the columns {string.Join(", ", found)}{when}.");
    }

    private void ReadJourneys()
    {
        var origin = columns[Role.Origin];
        var destination = columns[Role.Destination];
        var isCounted = columns.TryGetValue(Role.Passengers, out var passengers);
        var skipped = 0;
        row.ForEachRow(() =>
        {
            var from = context.Stations.Find(row[origin], row);
            var to = context.Stations.Find(row[destination], row);
            var areStations = from >= 0 && to >= 0;
            if (!areStations && (IsTotal(from, origin) || IsTotal(to, destination) || IsRemark(origin, destination)))
            {
                skipped++;
                return;
            }
            context.Tally.Add(from, to, Times.Read(), isCounted ? RidershipContext.Count(row, passengers) : 1);
        });
        if (skipped > 0)
            context.Note($"Left out {skipped:N0} rows of totals or remarks.");
        if (isCounted)
            return;
        RequireNoStrayCounts();
        context.Note("Each row counts as one journey.");
    }

    private bool IsTotal(int code, Column column)
    {
        if (code >= 0)
            return false;
        if (!isTotal.ContainsKey(code))
            isTotal[code] = context.IsTotal(row[column].ToString());
        return isTotal[code];
    }

    /// <summary>A line below the table, such as "Source: fare gates" or "Total, , , 1200".</summary>
    private bool IsRemark(Column origin, Column destination)
    {
        if (row.IsBlank(origin) && row.IsBlank(destination) && context.IsTotal(row[new Column("", 0)].ToString()))
            return true;
        var filledCells = Enumerable.Range(0, first.Length).Count(index => !row.IsBlank(new Column("", index)));
        return filledCells == 1;
    }

    /// <summary>Counts under an unknown heading must not pass for one passenger a row.</summary>
    private void RequireNoStrayCounts()
    {
        var numbers = Unused().Where(index => IsNumber(first[index])).ToList();
        var hasBothEnds = columns.ContainsKey(Role.EntryTime) && columns.ContainsKey(Role.ExitTime);
        var areSingleJourneys = !Times.LooksLikeIntervals || hasBothEnds;
        if (numbers.Count == 0 || areSingleJourneys || headings.IsStated(Role.Passengers))
            return;
        throw new InputException(
            Header,
            "no column is known to count the passengers",
            $"Name it, as in --column passengers={row.Layout.Header[numbers[^1]]}, "
                + "or give --column passengers=none if each row is one journey"
        );
    }

    private void WarnOfLongerSpans()
    {
        var span = row.Layout.Header.Intersect(["week", "month", "year"]).FirstOrDefault();
        if (span is null || Times.Used.Any(column => LooksLikeDate(first[column.Index])))
            return;
        context.Options.Warn(
            $"{Header}: rows are added up whatever their {span}. "
                + $"Keep one {span} in the file, or give it a column of dates."
        );
    }

    /// <summary>A date or a time under an unknown heading would be summed over without a sound.</summary>
    private void RequireNoStrayTimes()
    {
        foreach (var index in Unused())
        {
            var name = row.Layout.Header[index];
            if (MissingRoleOf(name, first[index]) is not { } role || headings.IsStated(role))
                continue;
            var word = Headings.Word(role);
            throw new InputException(
                Header,
                $"the column '{name}' may hold the {word}",
                $"Use it with --column {word}={name}, or add the rows up with --column {word}=none"
            );
        }
    }

    /// <summary>The time or the date, if the table lacks it and an unused column looks like it.</summary>
    private Role? MissingRoleOf(string heading, string cell)
    {
        DateColumn.Split(cell, out var clock);
        var mayBeTime = Names.Key(heading).Contains("hour") || clock is [>= '0' and <= '9', ..];
        if (mayBeTime && !Times.HasTime)
            return Role.Time;
        var mayBeDate = Names.Words(heading).Contains("date") || (!cell.All(char.IsAsciiDigit) && LooksLikeDate(cell));
        return mayBeDate && !Times.Used.Any(GivesDay) ? Role.Date : null;
    }

    private bool GivesDay(Column column) =>
        LooksLikeDate(first[column.Index])
        || column == columns.GetValueOrDefault(Role.Day)
        || column == columns.GetValueOrDefault(Role.Date);

    private static bool IsNumber(string cell) =>
        Numbers.TryParse(cell, DecimalMark.Point, out _) || Numbers.TryParse(cell, DecimalMark.Comma, out _);

    private static bool LooksLikeDate(string cell) =>
        Dates.Readings(DateColumn.Split(cell, out _)) != default
        || Dates.FromSerial(MomentColumn.Serial(cell) ?? 0) is not null;

    private IEnumerable<int> Unused() =>
        Enumerable.Range(0, first.Length).Except(columns.Values.Concat(Times.Used).Select(column => column.Index));

    private string[] FirstRow()
    {
        using var again = row.Reopen();
        while (again.Read())
        {
            var written = again.Cells(cell => cell.Trim().ToString());
            string[] cells = [.. row.Layout.Header.Select((_, index) => written.ElementAtOrDefault(index) ?? "")];
            if (again.Line > row.Layout.HeaderLine && cells.Count(cell => cell != "") > 1)
                return cells;
        }
        throw new InputException(Header, "there are no rows below the header", "Export the ridership again");
    }
}
