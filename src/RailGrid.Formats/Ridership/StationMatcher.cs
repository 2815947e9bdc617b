using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Finds the scenario's station for each name in a ridership file, and counts the passengers of the names that have
/// none.
/// </summary>
internal sealed class StationMatcher
{
    private const int MostListed = 40;
    private const int MostNames = 10 * Limits.Stations;
    private static readonly TableShape Aliases = new("aliases.csv", ["station", "alias"], []);
    private readonly Network network;

    /// <summary>
    /// In order of trust: aliases, ids, names, then the feed's platform ids and names. Each as written, then loosely.
    /// </summary>
    private readonly List<(ILookup<string, int> Exact, ILookup<string, int> Loose)> sources = [];
    private readonly Dictionary<string, int> codes = [];
    private readonly List<(string Name, Location Where, double Passengers)> unmatched = [];

    public StationMatcher(ScenarioFolder scenario, Network network, string? aliases)
    {
        this.network = network;
        Add(network.Stations.Select((station, index) => (station.Id, index)));
        Add(network.Stations.Select((station, index) => (station.Name, index)));
        var platforms = (scenario.Optional(FeedSource.Stops, row => FeedSource.Cells(row, FeedSource.Stops)) ?? [])
            .Select(stop =>
                (
                    Id: stop[1] ?? "",
                    Name: stop[2] ?? "",
                    Station: network.TryFindStation(stop[0], out var station) ? station : -1
                )
            )
            .Where(stop => stop.Station >= 0)
            .ToList();
        Add(platforms.Select(stop => (stop.Id, stop.Station)));
        Add(
            platforms.SelectMany(stop =>
                new[] { (stop.Name, stop.Station), (Names.WithoutPlatform(stop.Name), stop.Station) }
            )
        );
        if (aliases is not null)
            Add(ReadAliases(InputFile.At(aliases), scenario.Options), first: true);
    }

    /// <summary>The station's index, or a negative code for a name that matches no one station.</summary>
    public int Find(ReadOnlySpan<char> name, TableCursor row)
    {
        if (codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var code))
            return code;
        if (codes.Count == MostNames)
        {
            throw row.Fault(
                $"the file names more than {MostNames:N0} stations",
                "Check the columns, and name them with --column"
            );
        }
        var text = name.ToString();
        if (Candidates(text) is [var station])
            return codes[text] = station;
        unmatched.Add((text, row.Where, 0));
        return codes[text] = -unmatched.Count;
    }

    public bool Knows(string name) => Candidates(name).Count > 0;

    /// <summary>Counts passengers against whichever of the two codes is not a station.</summary>
    public void Lose(int origin, int destination, double passengers)
    {
        if (origin < 0)
            unmatched[~origin] = unmatched[~origin] with { Passengers = unmatched[~origin].Passengers + passengers };
        if (destination < 0 && destination != origin)
            Lose(destination, 0, passengers);
    }

    /// <summary>The names that cost passengers, worst first.</summary>
    public List<Fault> Faults() =>
        [
            .. unmatched
                .Where(name => name.Passengers > 0)
                .OrderByDescending(name => name.Passengers)
                .Take(MostListed)
                .Select(Describe),
        ];

    public int UnmatchedNames => unmatched.Count(name => name.Passengers > 0);

    private Fault Describe((string Name, Location Where, double Passengers) name)
    {
        var affected = $"({name.Passengers:#,0.#} passengers)";
        if (name.Name == "")
        {
            return new Fault(
                name.Where,
                $"a station is blank {affected}",
                "These may be journeys without a tap at one end"
            );
        }
        if (Candidates(name.Name) is [_, _, ..] several)
        {
            return new Fault(
                name.Where,
                $"'{name.Name}' could be several stations {affected}",
                $"Give it an alias for one of {Names.Some(several.Select(one => network.Stations[one].Id))}"
            );
        }

        var key = Names.Key(name.Name);
        var nearest = network.Stations.MinBy(station =>
            new[] { Names.Key(station.Id), Names.Key(station.Name) }.Min(known =>
                (known.Length > 4 && key.Length > 4 && (known.Contains(key) || key.Contains(known)) ? 0.2 : 1)
                * Spelling.Distance(key, known)
                / Math.Max(1, Math.Max(key.Length, known.Length))
            )
        )!;
        return new Fault(
            name.Where,
            $"'{name.Name}' is not a station {affected}",
            $"The nearest is '{nearest.Name}' ({nearest.Id})"
        );
    }

    private List<int> Candidates(string name)
    {
        var key = Names.Key(name);
        var found = sources
            .Select(source => source.Exact[name])
            .Concat(sources.Select(source => key == "" ? [] : source.Loose[key]));
        return [.. found.FirstOrDefault(stations => stations.Any())?.Distinct() ?? []];
    }

    private void Add(IEnumerable<(string Name, int Station)> names, bool first = false) =>
        sources.Insert(
            first ? 0 : sources.Count,
            (
                names.ToLookup(name => name.Name, name => name.Station),
                names.ToLookup(name => Names.Key(name.Name), name => name.Station)
            )
        );

    /// <summary>
    /// One file of aliases may serve several years' networks, so a station that this one lacks is only a warning.
    /// </summary>
    private List<(string, int)> ReadAliases(InputFile file, ReadOptions options)
    {
        using var row = TableReader.Open(file, Aliases, options);
        Column station = row.Column("station");
        Column alias = row.Column("alias");
        var aliases = new Dictionary<string, int>();
        var unknown = new List<string>();
        row.ForEachRow(() =>
        {
            if (Candidates(row.Text(station)) is not [var known])
                unknown.Add(row.Text(station));
            else if (!aliases.TryAdd(row.Text(alias), known) && aliases[row.Text(alias)] != known)
                throw row.Invalid(alias, "stands for another station in an earlier row", "Keep one of the two");
        });
        if (unknown.Count > 0)
            options.Warn($"{file.Name}: the scenario has no station {Names.Some(unknown.Distinct())}.");
        return [.. aliases.Select(pair => (pair.Key, pair.Value))];
    }
}
