namespace RailGrid.Core;

/// <summary>
/// A scenario's <c>events.csv</c> and <c>activities.csv</c>, which have the columns of TimPassLib (Schiewe, Goerigk and
/// Lindner, 2023).
/// </summary>
internal sealed class PeriodicInstance
{
    public static readonly TableShape EventsShape = new(
        "events.csv",
        ["event_id", "type", "stop_id", "line_id", "line_direction", "line_freq_repetition"],
        []
    );

    public static readonly TableShape ActivitiesShape = new(
        "activities.csv",
        ["activity_index", "type", "from_event", "to_event", "lower_bound", "upper_bound"],
        []
    );

    /// <summary>
    /// Any other type only limits times, so a misspelling of one of these would lose passengers a way.
    /// </summary>
    private static readonly Dictionary<string, ActivityKind> Kinds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["drive"] = ActivityKind.Drive,
        ["wait"] = ActivityKind.Wait,
        ["change"] = ActivityKind.Change,
        ["sync"] = ActivityKind.Sync,
    };

    private readonly OrderedDictionary<int, PeriodicEvent> events = [];
    private readonly OrderedDictionary<int, (PeriodicActivity Activity, string Type, int Line)> activities = [];
    private readonly string activitiesFile;

    public PeriodicInstance(Table ofEvents, Table ofActivities, Network stations, Settings settings)
    {
        activitiesFile = ofActivities.Layout.File;
        Read(ofEvents, EventNetwork.MostEvents, row => ReadEvent(row, stations));
        Read(ofActivities, EventNetwork.MostActivities, ReadActivity);
        Network = new EventNetwork(
            settings.Get(ClockFaceSettings.Period),
            settings.Get(ClockFaceSettings.ChangePenalty),
            [.. events.Values],
            [.. activities.Values.Select(row => row.Activity)]
        );
    }

    public EventNetwork Network { get; }

    /// <summary>Null if the scenario has no activities.</summary>
    public static PeriodicInstance? Of(Scenario scenario)
    {
        if (!scenario.Tables.TryGetValue(ActivitiesShape.File, out var activities))
            return null;
        var events = scenario.Tables.GetValueOrDefault(EventsShape.File)
            ?? throw new InputException(
                new(EventsShape.File),
                $"the file is missing, and {ActivitiesShape.File} needs it",
                $"Add it, with the columns {string.Join(",", EventsShape.Required)}"
            );
        return new PeriodicInstance(events, activities, scenario.Network, scenario.Settings);
    }

    public int IdOf(int @event) => events.GetAt(@event).Key;

    public Location Where(int activity) => new(activitiesFile, activities.GetAt(activity).Value.Line);

    public string Describe(int activity)
    {
        var (id, (own, type, _)) = activities.GetAt(activity);
        return $"activity {id} ({type} from event {IdOf(own.From)} to {IdOf(own.To)}, {own.Lower} to {own.Upper})";
    }

    private static void Read(Table table, int most, Action<TableCursor> read)
    {
        var where = new Location(table.Layout.File);
        if (table.Rows.Length == 0)
            throw new InputException(where, "the table has no rows", "Give the instance's whole file");
        if (table.Rows.Length > most)
            throw new InputException(where, $"the table has more than {most:N0} rows", "Plan a part of the network");

        using var row = table.Open();
        row.ForEachRow(() => read(row));
    }

    private static int Id(TableCursor row, string column) => row.Whole(row.Column(column), most: int.MaxValue);

    private void ReadEvent(TableCursor row, Network stations)
    {
        var type = row.Column("type");
        var isDeparture = row.Text(type).ToLowerInvariant() switch
        {
            "departure" => true,
            "arrival" => false,
            _ => throw row.Invalid(type, "is no kind of event", "Write departure or arrival"),
        };
        var direction = row.Column("line_direction");
        var way = row.Text(direction) switch
        {
            ">" or "0" => 0,
            "<" or "1" => 1,
            _ => throw row.Invalid(direction, "is no direction", "Write > or <"),
        };
        var train = new PeriodicTrain(new(row.Text(row.Column("line_id")), way), Id(row, "line_freq_repetition"));
        if (!events.TryAdd(Id(row, "event_id"), new(row.Station(row.Column("stop_id"), stations), isDeparture, train)))
            throw row.Invalid(row.Column("event_id"), "is there twice", "Give each event a number of its own");
    }

    private void ReadActivity(TableCursor row)
    {
        int Event(string column) =>
            events.IndexOf(Id(row, column)) is >= 0 and var known
                ? known
                : throw row.Invalid(row.Column(column), "is not among the events", "Correct it, or add the event");

        var type = row.Text(row.Column("type"));
        var kind = Kinds.GetValueOrDefault(type, ActivityKind.Other);
        if (
            kind == ActivityKind.Other
            && Kinds.Keys.FirstOrDefault(own => Spelling.Distance(own, type) == 1) is { } meant
        )
        {
            throw row.Invalid(row.Column("type"), "is no kind of activity", $"Write {meant}, if that is meant");
        }

        const int Longest = EventNetwork.LongestActivity;
        var activity = new PeriodicActivity(kind, Event("from_event"), Event("to_event"), 0, 0);
        var lower = row.Whole(row.Column("lower_bound"), activity.CarriesPassengers ? 0 : -Longest, Longest);
        var upper = row.Whole(row.Column("upper_bound"), -Longest, int.MaxValue - Longest);
        if (
            !activities.TryAdd(
                Id(row, "activity_index"),
                (activity with { Lower = lower, Upper = upper }, type, row.Line)
            )
        )
        {
            throw row.Invalid(row.Column("activity_index"), "is there twice", "Give each activity a number of its own");
        }
    }
}
