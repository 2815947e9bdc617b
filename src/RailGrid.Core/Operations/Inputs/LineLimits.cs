namespace RailGrid.Core;

/// <summary>A row of <c>line_limits.csv</c>. Where a limit is null, the scenario's holds.</summary>
internal sealed record LineLimit(
    int? FirstDeparture,
    int? LastDeparture,
    int? MinHeadway,
    int? MaxHeadway,
    Days Days,
    Location Where
)
{
    public static readonly LineLimit None = new(null, null, null, null, Days.All, new Location(Settings.File));

    public bool IsBlank => (FirstDeparture ?? LastDeparture ?? MinHeadway ?? MaxHeadway) is null;
}

/// <summary>Each line's own hours, headways and days, in place of the scenario's.</summary>
internal sealed class LineLimits(Scenario scenario)
{
    public static readonly TableShape Shape = new(
        "line_limits.csv",
        ["line"],
        ["first_departure", "last_departure", "min_headway_s", "max_headway_s", "days"]
    );
    private readonly Dictionary<string, List<LineLimit>> rowsOf = [];

    public LineLimits(Scenario scenario, TableCursor row)
        : this(scenario)
    {
        var line = row.Column("line");
        row.ForEachRow(() =>
        {
            var name = row.KnownLine(row.Text(line), line, scenario.Network);
            var limit = Read(row);
            rowsOf.TryAdd(name, []);
            if (rowsOf[name].Find(earlier => (earlier.Days & limit.Days) != 0) is { } twin)
            {
                throw row.Invalid(
                    line,
                    $"already has limits for these days on line {twin.Where.Line}",
                    "Keep one row a line and day"
                );
            }
            rowsOf[name].Add(limit);
        });
    }

    public static string NoteOn(IEnumerable<string> lines) =>
        $"These lines keep to limits of their own, in place of the general ones: {Names.Some(lines)}.";

    public static string NoteOnResting(IEnumerable<string> lines) =>
        $"By their own limits, these lines do not run on this day, and are left out: {Names.Some(lines)}.";

    public bool IsDated => rowsOf.Values.Any(rows => rows.Exists(limit => limit.Days != Days.All));

    /// <summary>On the scenario's day.</summary>
    public LineLimit For(string line) => RowFor(line) ?? LineLimit.None;

    /// <summary>
    /// False for a line whose rows are all for other days, if they say nothing but its days, or if today's timetable
    /// does not run it on this one either. Otherwise such rows are only exceptions to the scenario's limits.
    /// </summary>
    public bool Runs(string line)
    {
        if (!rowsOf.TryGetValue(line, out var rows) || RowFor(line) is not null)
            return true;
        var runsToday = scenario.Timetable.Any(trip => trip.Line == line && trip.Days.Includes(scenario.Day));
        return !rows.TrueForAll(limit => limit.IsBlank) && (runsToday || scenario.Timetable.Length == 0);
    }

    /// <summary>What a line's own row asks of each of its directions, as far as the period goes.</summary>
    public LineService ServiceOf(Pattern pattern)
    {
        var own = For(pattern.Line);
        var period = scenario.Period;
        var runsInPeriod = !(own.FirstDeparture > period.To || own.LastDeparture < period.From);
        int? Within(int? time) => time is { } known && runsInPeriod ? Math.Clamp(known, period.From, period.To) : null;
        return new LineService(
            pattern,
            own.MinHeadway ?? 0,
            own.MaxHeadway,
            Within(own.FirstDeparture),
            Within(own.LastDeparture)
        )
        {
            Where = own.Where,
        };
    }

    private static LineLimit Read(TableCursor row)
    {
        int? Time(string column) => row.IsBlank(row.Column(column)) ? null : row.Time(row.Column(column));
        int? Seconds(string column) =>
            row.IsBlank(row.Column(column)) ? null : row.Whole(row.Column(column), least: 1, most: Clock.Day);
        var limit = new LineLimit(
            Time("first_departure"),
            Time("last_departure"),
            Seconds("min_headway_s"),
            Seconds("max_headway_s"),
            row.Days(row.Column("days")),
            row.Where
        );
        if (limit.FirstDeparture > limit.LastDeparture)
        {
            throw row.Fault(
                "first_departure is after last_departure",
                "Correct one; a time after midnight is written 24:30"
            );
        }
        if (limit.MinHeadway > limit.MaxHeadway)
            throw row.Fault("min_headway_s is above max_headway_s", "Lower the first or raise the second");
        return limit;
    }

    private LineLimit? RowFor(string line)
    {
        var rows = rowsOf.GetValueOrDefault(line, []);
        scenario.RequireDay(rows.Exists(limit => limit.Days != Days.All), Shape.File);
        return rows.Find(limit => limit.Days.Includes(scenario.Day));
    }
}
