using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads a table with one row a count, a journey or a tap.</summary>
internal sealed class LongTable
{
    private readonly TableCursor row;
    private readonly RidershipContext context;
    private readonly Headings headings;
    private readonly Dictionary<Role, Column> columns;
    private readonly string[] first;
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
        var roles = areTaps ? Headings.OfTaps : Headings.OfJourneys;
        context.Note(
            $"Read the columns {string.Join(", ", roles.Where(columns.ContainsKey).Select(role => $"{Headings.Word(role)}={columns[role].Name}"))}"
                + (
                    Times.Used.Length == 0
                        ? "."
                        : $", and when from {string.Join(", ", Times.Used.Select(column => column.Name))}."
                )
        );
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

    private void ReadJourneys()
    {
        Column origin = columns[Role.Origin];
        Column destination = columns[Role.Destination];
        Column passengers = columns.GetValueOrDefault(Role.Passengers, new Column("passengers", -1));
        var skipped = 0;
        var numbers = Unused()
            .Where(index =>
                Numbers.TryParse(first[index], DecimalMark.Point, out _)
                || Numbers.TryParse(first[index], DecimalMark.Comma, out _)
            )
            .ToList();
        row.ForEachRow(() =>
        {
            var from = context.Stations.Find(row[origin], row);
            var to = context.Stations.Find(row[destination], row);
            if (
                (from < 0 || to < 0)
                && (IsTotal(from, origin) || IsTotal(to, destination) || IsRemark(origin, destination))
            )
            {
                skipped++;
            }
            else
            {
                context.Tally.Add(
                    from,
                    to,
                    Times.Read(),
                    passengers.Exists ? RidershipContext.Count(row, passengers) : 1
                );
            }
        });
        if (skipped > 0)
            context.Note($"Left out {skipped:N0} rows of totals or remarks.");
        if (passengers.Exists)
            return;

        // Counts under an unknown heading must not pass for one passenger a row.
        if (
            Times.LooksLikeIntervals
            && numbers.Count > 0
            && !headings.IsStated(Role.Passengers)
            && !(columns.ContainsKey(Role.EntryTime) && columns.ContainsKey(Role.ExitTime))
        )
        {
            throw new InputException(
                Header,
                "no column is known to count the passengers",
                $"Name it, as in --column passengers={row.Layout.Header[numbers[^1]]}, or give --column passengers=none if each row is one journey"
            );
        }
        context.Note("Each row counts as one journey.");
    }

    private bool IsTotal(int code, Column column) =>
        code < 0
        && (isTotal.TryGetValue(code, out var known) ? known : isTotal[code] = context.IsTotal(row[column].ToString()));

    /// <summary>A line below the table, such as "Source: fare gates" or "Total, , , 1200".</summary>
    private bool IsRemark(Column origin, Column destination) =>
        (row.IsBlank(origin) && row.IsBlank(destination) && context.IsTotal(row[new Column("", 0)].ToString()))
        || Enumerable.Range(0, first.Length).Count(index => !row.IsBlank(new Column("", index))) == 1;

    /// <summary>A date or a time under an unknown heading would be summed over without a sound.</summary>
    private void RequireNoStrayTimes()
    {
        var hasDate = Times.Used.Any(column =>
            LooksLikeDate(first[column.Index])
            || column == columns.GetValueOrDefault(Role.Day)
            || column == columns.GetValueOrDefault(Role.Date)
        );
        if (
            !Times.Used.Any(column => LooksLikeDate(first[column.Index]))
            && row.Layout.Header.Intersect(["week", "month", "year"]).FirstOrDefault() is { } span
        )
        {
            context.Options.Warn(
                $"{Header}: rows are added up whatever their {span}. Keep one {span} in the file, or give it a column of dates."
            );
        }

        foreach (var index in Unused())
        {
            var cell = first[index];
            var name = row.Layout.Header[index];
            DateColumn.Split(cell, out var clock);
            Role? role =
                !Times.HasTime && (Names.Key(name).Contains("hour") || (!clock.IsEmpty && char.IsAsciiDigit(clock[0])))
                    ? Role.Time
                : !hasDate
                && (Names.Words(name).Contains("date") || (!cell.All(char.IsAsciiDigit) && LooksLikeDate(cell)))
                    ? Role.Date
                : null;
            if (role is not { } stray || headings.IsStated(stray))
                continue;
            var word = Headings.Word(stray);
            throw new InputException(
                Header,
                $"the column '{name}' may hold the {word}",
                $"Use it with --column {word}={name}, or add the rows up with --column {word}=none"
            );
        }
    }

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
            string[] cells =
            [
                .. Enumerable
                    .Range(0, row.Layout.Header.Length)
                    .Select(index => index < again.Width ? again[index].Trim().ToString() : ""),
            ];
            if (again.Line > row.Layout.HeaderLine && cells.Count(cell => cell != "") > 1)
                return cells;
        }
        throw new InputException(Header, "there are no rows below the header", "Export the ridership again");
    }
}
