using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Tells the columns of a table of stop times: those of TIDES, their like, or those that the user names.
/// </summary>
internal sealed class VisitHeadings
{
    private const string None = "none";

    /// <summary>By role, with the likeliest first.</summary>
    private static readonly OrderedDictionary<string, string[]> Usual = new()
    {
        [VisitRole.Date] = ["service date", "operating day", "operating date", "start date", "date"],
        [VisitRole.Trip] = ["trip id performed", "trip id", "trip", "train number"],
        [VisitRole.Vehicle] = ["vehicle id", "vehicle", "trainset"],
        [VisitRole.Stop] = ["stop id", "stop", "station id", "station"],
        [VisitRole.Sequence] = ["trip stop sequence", "stop sequence", "sequence"],
        [VisitRole.ScheduledArrival] =
        [
            "schedule arrival time",
            "scheduled arrival time",
            "scheduled arrival",
            "planned arrival",
        ],
        [VisitRole.ScheduledDeparture] =
        [
            "schedule departure time",
            "scheduled departure time",
            "scheduled departure",
            "planned departure",
        ],
        [VisitRole.Arrival] = ["actual arrival time", "actual arrival", "stop timestamp"],
        [VisitRole.Departure] = ["actual departure time", "actual departure"],
        [VisitRole.PreviousDeparture] = ["move timestamp"],
        [VisitRole.Status] = ["schedule relationship"],
        [VisitRole.TripType] = ["trip type"],
    };

    private readonly Dictionary<string, string> stated = [];

    /// <param name="assignments">Each <c>role=heading</c>.</param>
    public VisitHeadings(string[] assignments)
    {
        foreach (var assignment in assignments)
        {
            var parts = assignment.Split('=', 2);
            var role = Usual.Keys.FirstOrDefault(known => Names.Key(known) == Names.Key(parts[0]));
            if (parts.Length < 2 || role is null)
            {
                throw new InputException(
                    RidershipOption.Column.At(assignment),
                    "this is not ROLE=HEADING",
                    $"Give a role of {RoleWords}"
                );
            }

            stated[role] = parts[1];
        }
    }

    public static string RoleWords => string.Join(", ", Usual.Keys);

    public int Score(string[] header) => Usual.Keys.Count(role => IndexOf(role, header) >= 0);

    /// <summary>It does not exist if the table has none.</summary>
    public Column Of(string role, TableCursor row) =>
        IndexOf(role, row.Layout.Header) is >= 0 and var index ? row.Column(row.Layout.Header[index]) : new(role, -1);

    public void RequireStated(TableLayout layout)
    {
        foreach (var (role, heading) in stated)
        {
            if (Names.Key(heading) != None && IndexOf(role, layout.Header) < 0)
            {
                throw new InputException(
                    new(layout.File, layout.HeaderLine),
                    $"there is no column '{heading}' for {role}",
                    Spelling.Suggest(heading, layout.Header)
                );
            }
        }
    }

    private int IndexOf(string role, string[] header)
    {
        var keys = Array.ConvertAll(header, heading => Names.Key(heading));
        var names = stated.TryGetValue(role, out var own)
            ? [own]
            : Usual[role].Where(name => !stated.Values.Any(taken => Names.Key(taken) == Names.Key(name)));
        return names.Select(name => Array.IndexOf(keys, Names.Key(name))).FirstOrDefault(index => index >= 0, -1);
    }
}
