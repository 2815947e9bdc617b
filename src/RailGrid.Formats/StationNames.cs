using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reduces a station's name to what tells it from the others of its network.</summary>
internal sealed class StationNames
{
    /// <summary>Fewer may be a city's many streets, and not a word for a station.</summary>
    private const double ShareWithTheSuffix = 0.8;
    private const int FewestWithTheSuffix = 3;

    /// <summary>The first of each group stands for them all.</summary>
    private static readonly Dictionary<string, string> Abbreviations = (
        "rd road, av ave avenue, st street saint, sq square, blvd boulevard, mt mount, ft fort, ctr center centre, "
        + "univ university, hts heights, pk park, pkwy parkway, pl place, jct jn junction, intl international, "
        + "ln lane, dr drive, hwy highway, stn station, n north, s south, e east, w west, str strasse straße, "
        + "hbf hauptbahnhof, bf bhf bahnhof"
    )
        .Split(", ")
        .Select(group => group.Split(' '))
        .SelectMany(group => group, (group, word) => (word, group[0]))
        .ToDictionary();

    /// <summary>What may come before "station".</summary>
    private static readonly string[] Modes = "metro metrorail subway underground rail railway train mrt lrt".Split(' ');
    private readonly string[] suffix = [];

    /// <param name="names">Of all the stations, which show the suffix that they share.</param>
    public StationNames(IEnumerable<string> names)
    {
        var all = names.Select(Shortened).ToList();
        var needed = Math.Max(FewestWithTheSuffix, ShareWithTheSuffix * all.Count);
        for (var length = 1; ; length++)
        {
            var endings = all.Where(words => words.Length > length)
                .GroupBy(words => string.Join(' ', words[^length..]));
            if (endings.FirstOrDefault(ending => ending.Count() >= needed) is not { } shared)
                return;
            suffix = shared.Key.Split(' ');
        }
    }

    /// <summary>With the usual words abbreviated.</summary>
    public static string[] Shortened(string name) =>
        Array.ConvertAll(Names.Words(name), word => Abbreviations.GetValueOrDefault(word, word));

    /// <summary>
    /// Abbreviated, and without the network's suffix or any other that only says that it is a station.
    /// </summary>
    public string[] Words(string name)
    {
        var words = Shortened(name);
        if (words.Length > suffix.Length && words.AsSpan().EndsWith(suffix))
            words = words[..^suffix.Length];
        if (words is [_, .., var mode, "stn"] && Modes.Contains(mode))
            words = words[..^2];
        if (words is [_, .., "stn"])
            words = words[..^1];

        // A U is a university only at the end: U Street is not.
        return words is [_, .., "u"] ? [.. words[..^1], "univ"] : words;
    }

    public string Key(string name) => Names.Joined(Words(name));
}
