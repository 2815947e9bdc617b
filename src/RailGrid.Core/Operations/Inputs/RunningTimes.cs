namespace RailGrid.Core;

/// <summary>
/// A row of <c>running_times.csv</c>, for the trains that enter a section from one time until another. A time that is
/// null is that of <c>lines.csv</c>.
/// </summary>
/// <param name="Dwell">At the station where the section ends.</param>
internal readonly record struct TimesInHours(int Start, int End, int? Run, int? Dwell);

/// <summary>Running times and dwells that hold in some hours, in place of those in <c>lines.csv</c>.</summary>
internal sealed class RunningTimes(Scenario scenario)
{
    public static readonly TableShape Shape = new(
        "running_times.csv",
        ["line", "direction", "station", "start", "end"],
        ["run_s", "dwell_s", "days"]
    );

    private readonly Dictionary<(string Line, Section Section), List<Row>> rowsOf = [];

    public RunningTimes(Scenario scenario, TableCursor row)
        : this(scenario)
    {
        var line = row.Column("line");
        var direction = row.Column("direction");
        var station = row.Column("station");
        row.ForEachRow(() =>
        {
            var pattern = row.Pattern(line, direction, scenario.Network);
            var reached = row.Station(station, scenario.Network);
            var sections = pattern.Sections().Where(section => section.To == reached).Distinct().ToList();
            if (sections.Count == 0)
            {
                throw row.Invalid(
                    station,
                    $"is not reached by line '{pattern.Line}' in direction {pattern.Direction}",
                    "Name the station at which the run ends, which is never the line's first"
                );
            }
            var read = Read(row);
            sections.ForEach(section => Add(pattern.Line, section, read, row));
        });
    }

    public bool IsDated { get; private set; }

    /// <summary>
    /// On the scenario's day, in order. A trip that strays from its line takes the times of the first line that runs
    /// there.
    /// </summary>
    public TimesInHours[] Over(string line, Section section)
    {
        if (rowsOf.Count == 0)
            return [];
        scenario.RequireDay(IsDated, Shape.File);
        var running = scenario.Network.Track.LinesOver(section);
        var rows = rowsOf.GetValueOrDefault((running.Contains(line) ? line : running.FirstOrDefault(""), section), []);
        var onTheDay = rows.Where(row => row.Days.Includes(scenario.Day));
        return [.. onTheDay.Select(row => row.Times).OrderBy(times => times.Start)];
    }

    private static Row Read(TableCursor row)
    {
        int? Seconds(string column, int least) =>
            row.IsBlank(row.Column(column)) ? null : row.Whole(row.Column(column), least, most: Clock.Day);
        var times = new TimesInHours(
            row.Time(row.Column("start")),
            row.Time(row.Column("end")),
            Seconds("run_s", least: 1),
            Seconds("dwell_s", least: 0)
        );
        if (times.Start >= times.End)
            throw row.Fault("end is not after start", "Correct one; a time after midnight is written 24:30");
        if (times is { Run: null, Dwell: null })
            throw row.Fault("the row sets no time", "Fill in run_s or dwell_s, or remove the row");
        return new Row(times, row.Days(row.Column("days")), row.Line);
    }

    private void Add(string line, Section section, Row read, TableCursor row)
    {
        rowsOf.TryAdd((line, section), []);
        var rows = rowsOf[(line, section)];
        if (rows.Find(read.Overlaps) is { } twin)
        {
            throw row.Fault(
                $"line {twin.Line} already gives times for this station in some of these hours",
                "Keep one row a line, direction, station and time of day"
            );
        }
        rows.Add(read);
        IsDated |= read.Days != Days.All;
    }

    private sealed record Row(TimesInHours Times, Days Days, int Line)
    {
        public bool Overlaps(Row other) =>
            (Days & other.Days) != 0 && Times.Start < other.Times.End && other.Times.Start < Times.End;
    }
}
