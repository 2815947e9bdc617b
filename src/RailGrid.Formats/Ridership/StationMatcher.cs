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
    private readonly Network network;
    private readonly StationNames plain;

    /// <summary>The feed's stops at which no imported train calls, by their loose ids and their plain names.</summary>
    private readonly HashSet<string> withoutTrains = [];

    /// <summary>
    /// In order of trust: aliases, ids, names, then the feed's platform ids and names. Each as written, then loosely,
    /// then without suffixes and abbreviations.
    /// </summary>
    private readonly List<NameIndex> sources = [];
    private readonly Dictionary<string, int> codes = [];
    private readonly List<UnmatchedName> unmatched = [];
    private readonly Dictionary<string, int> aliases = [];

    public StationMatcher(ScenarioFolder scenario, Network network, string[] aliasFiles)
    {
        this.network = network;
        plain = new StationNames(network.Stations.Select(station => station.Name));
        Add(network.Stations.Select((station, index) => (station.Id, index)));
        Add(network.Stations.Select((station, index) => (station.Name, index)));
        var platforms = new List<(string Id, string Name, int Station)>();
        foreach (var cells in scenario.Optional(FeedSource.Stops, row => FeedSource.Cells(row, FeedSource.Stops)) ?? [])
        {
            var id = cells[1] ?? "";
            var name = cells[2] ?? "";
            if (cells[0] is null)
                withoutTrains.UnionWith([LooseKey(id), plain.Key(Names.WithoutPlatform(name))]);
            else if (network.TryFindStation(cells[0], out var station))
                platforms.Add((id, name, station));
        }
        Add(platforms.Select(stop => (stop.Id, stop.Station)));
        Add(
            platforms.SelectMany(stop =>
                new[] { (stop.Name, stop.Station), (Names.WithoutPlatform(stop.Name), stop.Station) }
            )
        );
        foreach (
            var (name, station) in aliasFiles.SelectMany(file => ReadAliases(InputFile.At(file), scenario.Options))
        )
        {
            aliases[name] = station;
        }
        Add(aliases.Select(alias => (alias.Key, alias.Value)), first: true);
    }

    /// <summary>Those that were given.</summary>
    public IEnumerable<GuessedAlias> Aliases =>
        aliases.Select(alias => new GuessedAlias(alias.Key, network.Stations[alias.Value], true, null));

    /// <summary>The passengers of rows that name no station at one end.</summary>
    public double AtABlank => Costly.Where(name => name.Name == "").Sum(name => name.Passengers);

    public int UnmatchedNames => Costly.Count();

    /// <summary>The names that cost passengers and are stations of the feed, but have no trains on its dates.</summary>
    public List<string> WithoutTrains => [.. Lost.Where(name => name.HasNoTrains).Select(name => name.Name)];

    /// <summary>Those of the lost passengers who are lost for no other reason.</summary>
    public double LostForLackOfTrains { get; private set; }

    /// <summary>The names that cost passengers, worst first.</summary>
    private IEnumerable<UnmatchedName> Costly => Lost.Where(name => !name.HasNoTrains);

    private IEnumerable<UnmatchedName> Lost =>
        unmatched.Where(name => name.Passengers > 0).OrderByDescending(name => name.Passengers);

    /// <summary>
    /// The station's index, or for a name that matches no one station a negative code: the complement of its place
    /// among such names.
    /// </summary>
    public int Find(ReadOnlySpan<char> name, TableCursor row)
    {
        if (codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var code))
            return code;
        if (codes.Count == MostNames)
        {
            throw row.Fault(
                $"the file names more than {MostNames:N0} stations",
                $"Check the columns, and name them with {RidershipOption.Column.Named}"
            );
        }
        var text = name.ToString();
        if (Candidates(text) is [var station])
        {
            code = station;
        }
        else
        {
            code = ~unmatched.Count;
            var isIdle = withoutTrains.Contains(LooseKey(text)) || withoutTrains.Contains(plain.Key(text));
            unmatched.Add(new UnmatchedName(text, row.Where, HasNoTrains: isIdle && text != "" && !Knows(text)));
        }
        codes[text] = code;
        return code;
    }

    public bool Knows(string name) => Candidates(name).Count > 0;

    /// <summary>Null unless it names one station.</summary>
    public int? Only(string name) => Candidates(name) is [var station] ? station : null;

    public string NameOf(int station) => network.Stations[station].Name;

    /// <summary>Counts passengers against whichever of the two codes is not a station.</summary>
    public void Lose(int origin, int destination, double passengers)
    {
        if (origin < 0)
            unmatched[~origin].Passengers += passengers;
        if (destination < 0 && destination != origin)
            unmatched[~destination].Passengers += passengers;
        if (
            (origin >= 0 || unmatched[~origin].HasNoTrains) && (destination >= 0 || unmatched[~destination].HasNoTrains)
        )
        {
            LostForLackOfTrains += passengers;
        }
    }

    public List<Fault> Faults()
    {
        var guesser = Guesser();
        return [.. Costly.Take(MostListed).Select(name => Describe(name, guesser))];
    }

    /// <summary>The aliases that were given, and a guess for each name that needs one.</summary>
    public List<GuessedAlias> Guesses()
    {
        var guesser = Guesser();
        GuessedAlias Guess(UnmatchedName name)
        {
            var (station, isLikely) = guesser.Nearest(name.Name, Candidates(name.Name));
            return new GuessedAlias(name.Name, network.Stations[station], isLikely, name.Passengers);
        }
        return [.. Costly.Where(name => name.Name != "").Select(Guess), .. Aliases];
    }

    private StationGuesser Guesser() => new(network.Stations, plain, taken: [.. codes.Values.Where(code => code >= 0)]);

    private Fault Describe(UnmatchedName name, StationGuesser guesser)
    {
        var affected = $"({name.Passengers:#,0.#} passengers)";
        if (name.Name == "")
        {
            return new Fault(
                name.Where,
                $"a station is blank {affected}",
                "These may be journeys without a tap at one end"
            )
            {
                Code = FaultCodes.BlankStation,
            };
        }
        if (Candidates(name.Name) is [_, _, ..] several)
        {
            return new Fault(
                name.Where,
                $"'{name.Name}' could be several stations {affected}",
                $"Give it an alias for one of {Names.Some(several.Select(one => network.Stations[one].Id))}"
            )
            {
                Code = FaultCodes.UnknownStation,
            };
        }

        var nearest = network.Stations[guesser.Nearest(name.Name, []).Station];
        return new Fault(
            name.Where,
            $"'{name.Name}' is not a station {affected}",
            $"The nearest is '{nearest.Name}' ({nearest.Id})"
        )
        {
            Code = FaultCodes.UnknownStation,
        };
    }

    private List<int> Candidates(string name)
    {
        var numbers = NumberedIds.Readings(name);
        string[] keys = numbers.Length > 0 ? numbers : [LooseKey(name)];
        var found = sources
            .Select(source => source.Exact[name])
            .Concat(sources.Select(source => keys.Where(key => key != "").SelectMany(key => source.Loose[key])))
            .Concat(sources.Select(source => numbers.Length > 0 ? [] : source.Plain[plain.Key(name)]));
        return [.. found.FirstOrDefault(stations => stations.Any())?.Distinct() ?? []];
    }

    /// <summary>Without case, accents or punctuation, but for a mark between two numbers: 1-2 is not 12.</summary>
    private static string LooseKey(string name)
    {
        if (NumberedIds.Readings(name) is [var number, ..])
            return number;
        var key = Names.Joined(Names.Words(name));
        return key.All(char.IsAsciiDigit) ? Names.Key(key) : key;
    }

    private void Add(IEnumerable<(string Name, int Station)> names, bool first = false)
    {
        var exact = names.ToLookup(name => name.Name, name => name.Station);
        var loose = names.ToLookup(name => LooseKey(name.Name), name => name.Station);
        var reduced = names
            .Where(name => Matrix.IsText(name.Name))
            .ToLookup(name => plain.Key(name.Name), name => name.Station);
        sources.Insert(first ? 0 : sources.Count, new NameIndex(exact, loose, reduced));
    }

    /// <summary>
    /// One file of aliases may serve several years' networks, so a station that this one lacks is only a warning.
    /// </summary>
    private List<(string, int)> ReadAliases(InputFile file, ReadOptions options)
    {
        using var row = TableReader.Open(file, GuessedAlias.Shape, options);
        var station = row.Column("station");
        var alias = row.Column("alias");
        var stationOf = new Dictionary<string, int>();
        var unknown = new List<string>();
        row.ForEachRow(() =>
        {
            // A guess that was too doubtful to be filled in.
            if (row.IsBlank(station))
                return;
            if (Candidates(row.Text(station)) is not [var known])
                unknown.Add(row.Text(station));
            else if (!stationOf.TryAdd(row.Text(alias), known) && stationOf[row.Text(alias)] != known)
                throw row.Invalid(alias, "stands for another station in an earlier row", "Keep one of the two");
        });
        if (unknown.Count > 0)
            options.Warn($"{file.Name}: the scenario has no station {Names.Some(unknown.Distinct())}.");
        return [.. stationOf.Select(pair => (pair.Key, pair.Value))];
    }

    /// <summary>Stations by a name as it is written, by its <see cref="LooseKey"/>, and by its plain key.</summary>
    private sealed record NameIndex(ILookup<string, int> Exact, ILookup<string, int> Loose, ILookup<string, int> Plain);

    /// <param name="Where">Its first row.</param>
    private sealed record UnmatchedName(string Name, Location Where, bool HasNoTrains)
    {
        public double Passengers { get; set; }
    }
}
