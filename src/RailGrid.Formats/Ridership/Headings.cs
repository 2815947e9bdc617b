using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What a column of a ridership table holds.</summary>
internal enum Role
{
    Origin,
    Destination,
    Passengers,
    Date,
    Day,
    Time,
    End,
    EntryTime,
    ExitTime,
    Card,
    Station,
    Tap,
}

/// <summary>Tells a ridership table's columns by their usual names, or by those that the user gives.</summary>
internal sealed class Headings
{
    public static readonly Role[] OfJourneys = [Role.Origin, Role.Destination, Role.Passengers];
    public static readonly Role[] OfTaps = [Role.Card, Role.Station, Role.Tap];
    private const string None = "none";
    private static readonly string[] Entries =
    [
        "origin",
        "entry",
        "from",
        "tapin",
        "tapon",
        "checkin",
        "touchon",
        "boarding",
        "start",
        "source",
        "orig",
        "in",
        "o",
    ];
    private static readonly string[] Exits =
    [
        "destination",
        "exit",
        "to",
        "tapout",
        "tapoff",
        "checkout",
        "touchoff",
        "alighting",
        "end",
        "dest",
        "out",
        "d",
    ];
    private static readonly string[] PlaceKinds =
    [
        "stationid",
        "stationcode",
        "stopid",
        "id",
        "code",
        "station",
        "stationname",
        "stop",
        "stopname",
        "stn",
        "name",
        "stationcomplexid",
        "stationcomplexname",
    ];
    private static readonly string[] ServiceDates =
    [
        "servicedate",
        "serviceday",
        "businessdate",
        "businessday",
        "operatingdate",
        "operatingday",
        "trafficday",
    ];

    /// <summary>Each role's names, best first, without spaces or punctuation.</summary>
    private static readonly Dictionary<Role, string[]> Usual = new()
    {
        [Role.Origin] =
        [
            .. Places(Entries),
            "origin",
            "from",
            "entry",
            "source",
            "orig",
            "o",
            "origen",
            "origine",
            "origem",
            "von",
        ],
        [Role.Destination] =
        [
            .. Places(Exits),
            "destination",
            "to",
            "exit",
            "target",
            "dest",
            "d",
            "destino",
            "nach",
            "ziel",
        ],
        [Role.Passengers] =
        [
            .. from noun in new[]
            {
                "passengers",
                "ridership",
                "riders",
                "trips",
                "journeys",
                "pax",
                "passenger",
                "trip",
                "journey",
                "rider",
            }
            from form in new[]
            {
                "{0}",
                "{0}count",
                "numberof{0}",
                "noof{0}",
                "num{0}",
                "total{0}",
                "average{0}",
                "avg{0}",
                "estimatedaverage{0}",
                "estimated{0}",
            }
            where form != "{0}" || noun is not ("passenger" or "trip" or "journey" or "rider")
            select string.Format(form, noun),
            "count",
            "demand",
            "flow",
            "volume",
            "exits",
            "entries",
            "boardings",
            "total",
            "value",
            "number",
            "num",
            "cnt",
            "quantity",
            "qty",
            "n",
            "pasajeros",
            "viajes",
            "voyageurs",
            "fahrgaste",
        ],
        [Role.Date] =
        [
            .. ServiceDates,
            "date",
            "traveldate",
            "tripdate",
            "journeydate",
            "transactiondate",
            "entrydate",
            "tapindate",
            "exitdate",
            "fecha",
            "datum",
        ],
        [Role.Day] = ["dayofweek", "weekday", "dow", "daytype", "dayname", "day", "days"],
        [Role.Time] =
        [
            "start",
            "starttime",
            "intervalstart",
            "periodstart",
            "timefrom",
            "fromtime",
            "hourofday",
            "hour",
            "hr",
            "starthour",
            "time",
            "timeofday",
            "interval",
            "timeinterval",
            "timeband",
            "timeslot",
            "timeperiod",
            "timebin",
            "period",
            "datetime",
            "timestamp",
            "transittimestamp",
            "taptime",
            "transactiontime",
            "hora",
            "heure",
            "stunde",
            "zeit",
        ],
        [Role.End] = ["end", "endtime", "intervalend", "periodend", "timeto", "totime", "endhour"],
        [Role.EntryTime] = [.. Times(Entries.Except(["from", "start"])), "timein", "entered", "departuretime"],
        [Role.ExitTime] = [.. Times(Exits.Except(["to", "end"])), "timeout", "exited", "arrivaltime"],
        [Role.Card] = ["cardid", "card", "cardno", "cardnumber", "ticketid", "ticket", "userid", "mediaid"],
        [Role.Station] =
        [
            "stationid",
            "stationcode",
            "station",
            "stationname",
            "stopid",
            "stop",
            "stopname",
            "location",
        ],
        [Role.Tap] =
        [
            "taptype",
            "tap",
            "inout",
            "entryexit",
            "eventtype",
            "event",
            "transactiontype",
            "action",
            "type",
            "direction",
        ],
    };

    private readonly Dictionary<Role, string> stated = [];

    public Headings(string[] assignments)
    {
        foreach (var assignment in assignments)
        {
            var parts = assignment.Split('=', 2);
            if (
                parts.Length < 2
                || Usual.Keys.Where(role => Names.Key(Word(role)) == Names.Key(parts[0])).ToList() is not [var role]
            )
            {
                throw new InputException(
                    new($"--column {assignment}"),
                    "this is not ROLE=HEADING",
                    $"Give a role of {string.Join(", ", Usual.Keys.Select(Word))}"
                );
            }

            stated[role] = Names.Key(parts[1]);
        }
    }

    public static string Word(Role role) =>
        role switch
        {
            Role.EntryTime => "entry-time",
            Role.ExitTime => "exit-time",
            _ => $"{role}".ToLowerInvariant(),
        };

    /// <summary>Such a column's small hours are already under the day whose trains they rode.</summary>
    public static bool IsServiceDate(Column column) => ServiceDates.Contains(Names.Key(column.Name));

    public bool IsStated(Role role) => stated.ContainsKey(role);

    /// <summary>Above 0 for the header of a table of journeys, or of single taps.</summary>
    public int Score(string[] header) =>
        Assign(header) is var roles
        && ((roles.ContainsKey(Role.Origin) && roles.ContainsKey(Role.Destination)) || OfTaps.All(roles.ContainsKey))
            ? roles.Count
            : 0;

    public Dictionary<Role, Column> Of(TableCursor row)
    {
        var header = row.Layout.Header;
        var roles = Assign(row.Layout.Header);
        foreach (var (role, heading) in stated.Where(pair => pair.Value != None && !roles.ContainsKey(pair.Key)))
        {
            throw new InputException(
                new(row.Layout.File, row.Layout.HeaderLine),
                $"there is no column '{heading}' for {Word(role)}",
                Spelling.Suggest(heading, header)
            );
        }

        return roles.ToDictionary(pair => pair.Key, pair => row.Column(header[pair.Value]));
    }

    private static IEnumerable<string> Places(string[] words) =>
        from kind in PlaceKinds
        from word in words
        from name in new[] { word + kind, kind + word }
        where word.Length > 1 || kind.Length > 4
        select name;

    private static IEnumerable<string> Times(IEnumerable<string> words) =>
        words.SelectMany(word =>
            new[]
            {
                word + "time",
                word + "datetime",
                word + "timestamp",
                word + "ts",
                word + "at",
                word + "hour",
            }.Where(name => name.Length > 4)
        );

    private Dictionary<Role, int> Assign(string[] header)
    {
        var keys = Array.ConvertAll(header, heading => Names.Key(heading));
        var roles = new Dictionary<Role, int>();
        foreach (var role in Usual.Keys.OrderByDescending(IsStated))
        {
            var names = stated.TryGetValue(role, out var heading) ? [heading] : Usual[role];
            var index = names
                .Select(name => Array.IndexOf(keys, name))
                .FirstOrDefault(index => index >= 0 && !roles.ContainsValue(index), -1);
            if (index >= 0)
                roles[role] = index;
        }
        return roles;
    }
}
