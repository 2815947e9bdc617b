using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Tells a ridership table's columns by their usual names, or by those that the user gives.</summary>
internal sealed class Headings
{
    private const string None = "none";
    private static readonly Role[] OfTaps = [Role.Card, Role.Station, Role.Tap];
    private readonly Dictionary<Role, string> stated = [];
    private readonly OrderedDictionary<Role, string[]> usual;

    /// <param name="assignments">Each <c>role=heading</c>.</param>
    /// <param name="areOfGates">The table counts passengers at single stations, and not between two.</param>
    public Headings(string[] assignments, bool areOfGates)
    {
        AreOfGates = areOfGates;
        usual = areOfGates ? UsualHeadings.OfGates : UsualHeadings.OfJourneys;
        var roleNamed = Enum.GetValues<Role>().ToDictionary(role => Names.Key(Word(role)));
        foreach (var assignment in assignments)
        {
            var parts = assignment.Split('=', 2);
            if (parts.Length < 2 || !roleNamed.TryGetValue(Names.Key(parts[0]), out var role))
            {
                throw new InputException(
                    RidershipOption.Column.At(assignment),
                    "this is not ROLE=HEADING",
                    $"Give a role of {RoleWords}"
                );
            }
            stated[role] = Names.Key(parts[1]);
        }
    }

    /// <summary>Every role, as <c>--column</c> takes them.</summary>
    public static string RoleWords => string.Join(", ", Enum.GetValues<Role>().Select(Word));

    public bool AreOfGates { get; }

    public static string Word(Role role) =>
        role switch
        {
            Role.EntryTime => "entry-time",
            Role.ExitTime => "exit-time",
            _ => $"{role}".ToLowerInvariant(),
        };

    public bool IsStated(Role role) => stated.ContainsKey(role);

    /// <summary>The user has said that the table has no such column.</summary>
    public bool IsRuledOut(Role role) => stated.GetValueOrDefault(role) == None;

    public bool IsKnown(string heading)
    {
        var key = Names.Key(heading);
        return stated.ContainsValue(key) || usual.Values.Any(names => names.Contains(key));
    }

    /// <summary>Whether a heading is one of the usual ones for a role, even if another column has that role.</summary>
    public bool IsUsualFor(Role role, string heading) => usual[role].Contains(Names.Key(heading));

    /// <summary>Above 0 for the header of a table of journeys or single taps, or else of gate counts.</summary>
    public int Score(string[] header)
    {
        var roles = Assign(header);
        var hasJourneys = roles.ContainsKey(Role.Origin) && roles.ContainsKey(Role.Destination);
        var fits = AreOfGates ? roles.ContainsKey(Role.Station) : hasJourneys || OfTaps.All(roles.ContainsKey);
        return fits ? roles.Count : 0;
    }

    /// <summary>The place of the stations' column, if there is one of entries and one of exits beside it.</summary>
    public int? StationBesideGates(string[] header)
    {
        var roles = Assign(header);
        var hasGates = roles.ContainsKey(Role.Entries) && roles.ContainsKey(Role.Exits);
        return hasGates && roles.TryGetValue(Role.Station, out var station) ? station : null;
    }

    public Dictionary<Role, Column> Of(TableCursor row)
    {
        var header = row.Layout.Header;
        var roles = Assign(header);
        foreach (var (role, heading) in stated)
        {
            // Entries and exits may be in two files, of which each has one of the columns.
            if (heading == None || roles.ContainsKey(role) || role is Role.Entries or Role.Exits)
                continue;
            var where = new Location(row.Layout.File, row.Layout.HeaderLine);
            throw new InputException(
                where,
                $"there is no column '{heading}' for {Word(role)}",
                Spelling.Suggest(heading, header)
            );
        }

        return roles.ToDictionary(pair => pair.Key, pair => row.Column(header[pair.Value]));
    }

    /// <summary>
    /// As in "Riders, Average Weekday, May 2012". Any other word might change what is counted, as "thousands" would.
    /// </summary>
    private static bool IsQualifiedCount(string heading)
    {
        var words = Names.Words(heading);
        static bool SaysWhen(string word) =>
            DayWords.IsDay(word)
            || word is "average" or "avg" or "mean" or "typical" or "daily" or "per" or "day"
            || (word.Length == 4 && int.TryParse(word, out var year) && year is > 1900 and < 2200)
            || Month.Parse($"{word} 2000") is not null && !word.Any(char.IsAsciiDigit);
        var isOfADay = words.Any(word => DayWords.IsDay(word) || word is "daily" or "day");
        return isOfADay && UsualHeadings.IsCount(string.Concat(words.Where(word => !SaysWhen(word))));
    }

    /// <summary>Each role takes the best column that is still free. Those that the user named choose first.</summary>
    private Dictionary<Role, int> Assign(string[] header)
    {
        var keys = Array.ConvertAll(header, heading => Names.Key(heading));
        var roles = new Dictionary<Role, int>();
        foreach (var role in usual.Keys.OrderByDescending(IsStated))
        {
            var names = stated.TryGetValue(role, out var heading) ? [heading] : usual[role];
            var index = names
                .Select(name => Array.IndexOf(keys, name))
                .FirstOrDefault(index => index >= 0 && !roles.ContainsValue(index), -1);
            if (index >= 0)
                roles[role] = index;
        }
        var isCounted =
            IsStated(Role.Passengers) || roles.Keys.Any(role => role is Role.Passengers or Role.Entries or Role.Exits);
        var qualified = Enumerable
            .Range(0, header.Length)
            .Except(roles.Values)
            .Where(at => IsQualifiedCount(header[at]));
        if (!isCounted && qualified.ToList() is [var only])
            roles[Role.Passengers] = only;
        return roles;
    }
}
