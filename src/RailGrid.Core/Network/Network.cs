namespace RailGrid.Core;

/// <summary>The seconds it takes to get from one line's platform to another's.</summary>
internal sealed record Transfer(int Station, string FromLine, string ToLine, int Walk)
{
    /// <summary>The walk of a change that may not be made: longer than any timetable.</summary>
    public const int Forbidden = 1 << 20;
}

/// <summary>The stations, the lines that trains may run on, and the walks between them.</summary>
internal sealed class Network(Station[] stations, Pattern[] patterns, Transfer[] transfers)
{
    private readonly Dictionary<string, int> indexOf = stations
        .Index()
        .ToDictionary(station => station.Item.Id, station => station.Index);
    private readonly Dictionary<(int, string, string), int> walks = transfers.ToDictionary(
        t => (t.Station, t.FromLine, t.ToLine),
        t => t.Walk
    );
    private readonly HashSet<int> uneven =
    [
        .. transfers.Where(t => t.Walk != stations[t.Station].Walk).Select(t => t.Station),
    ];

    public Station[] Stations { get; } = stations;

    /// <summary>In the order of <c>lines.csv</c>.</summary>
    public Pattern[] Patterns { get; } = patterns;

    public Transfer[] Transfers { get; } = transfers;

    public ThroughRunning Through { get; init; } = ThroughRunning.None;

    public Portions Portions { get; init; } = Portions.None;

    /// <summary>
    /// An express runs on the track of the stopping trains, unless its own has another name. That holds once a scenario
    /// says where trains can pass or meet.
    /// </summary>
    public bool ExpressesShareTrack { get; init; }

    public TrackLayout Track => field ??= new TrackLayout(Patterns, ExpressesShareTrack);

    public string[] Lines() => [.. Patterns.Select(pattern => pattern.Line).Distinct()];

    public Pattern? Find(string line, int direction) =>
        Array.Find(Patterns, pattern => pattern.Line == line && pattern.Direction == direction);

    /// <summary>
    /// From one station to another and both included, on the line with the fewest stops that joins them either way.
    /// Null if none does.
    /// </summary>
    /// <param name="line">Null for any.</param>
    public int[]? StationsBetween(int one, int other, string? line = null)
    {
        static int[] From(int[] stations, int start, int end)
        {
            var first = Array.IndexOf(stations, start);
            var last = first < 0 || start == end ? -1 : Array.IndexOf(stations, end, first);
            return last < 0 ? [] : stations[first..(last + 1)];
        }

        var lines = Patterns
            .Where(pattern => (line ?? pattern.Line) == pattern.Line)
            .Select(pattern => pattern.Stations());
        var ways = lines.SelectMany(stations => new[] { From(stations, one, other), From(stations, other, one) });
        return ways.Where(way => way.Length > 0).MinBy(way => way.Length);
    }

    /// <summary>The one that a train over some stations shares most sections with. Null if it shares none.</summary>
    /// <param name="isLikely">Such lines come before all others.</param>
    public Pattern? PatternLike(int[] stations, Func<string, bool> isLikely)
    {
        var way = new Trip("", "", 0, Array.ConvertAll(stations, station => new Call(station, 0, 0)));
        var sections = Track.PassagesOf(way).Select(passage => passage.Section).ToHashSet();
        int Shared(Pattern pattern) =>
            Track.PassagesOf(pattern.TripAt(0)).Count(passage => sections.Contains(passage.Section));
        return Patterns
            .Where(pattern => Shared(pattern) > 0)
            .MaxBy(pattern => (isLikely(pattern.Line), pattern.IsRunBy(way), Shared(pattern), pattern.Calls.Length));
    }

    private ILookup<string, int> Numbered => field ??= NumberedIds.Index(indexOf.Values, index => Stations[index].Id);

    /// <summary>By its id, or else as the one station whose id is the same number.</summary>
    public bool TryFindStation(ReadOnlySpan<char> id, out int station)
    {
        if (indexOf.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out station))
            return true;
        var matches = Numbered.Matching(id);
        station = matches.FirstOrDefault();
        return matches.Count == 1;
    }

    public int Walk(int station, string fromLine, string toLine) =>
        uneven.Count == 0
            ? Stations[station].Walk
            : walks.GetValueOrDefault((station, fromLine, toLine), Stations[station].Walk);

    /// <summary>Whether the walk at a station depends on the pair of lines.</summary>
    public bool HasUnevenWalks(int station) => uneven.Contains(station);

    /// <summary>Whether it does at any.</summary>
    public bool HasUnevenWalks() => uneven.Count > 0;

    /// <summary>The same network, with every walk a function of its present length.</summary>
    public Network WithWalks(Func<int, int> paced) =>
        new(
            Array.ConvertAll(Stations, station => station with { Walk = paced(station.Walk) }),
            Patterns,
            Array.ConvertAll(Transfers, transfer =>
                transfer.Walk == Transfer.Forbidden ? transfer : transfer with { Walk = paced(transfer.Walk) }
            )
        )
        {
            Through = Through,
            Portions = Portions,
            ExpressesShareTrack = ExpressesShareTrack,
        };

    /// <summary>The same network under the tables that say what its trains are.</summary>
    public Network Under(IReadOnlyDictionary<string, Table> tables, Settings settings) =>
        new(Stations, Patterns, Transfers)
        {
            Through = tables.Read(ThroughReader.Shape, row => new ThroughReader(row, this).Read())
                ?? ThroughRunning.None,
            Portions = tables.Read(Portions.Shape, row => Portions.Read(row, this)) ?? Portions.None,
            ExpressesShareTrack =
                tables.ContainsKey(PassingPlaces.Shape.File)
                || tables.ContainsKey(SingleTrack.Shape.File)
                || Works.TakeATrack(settings),
        };

    public string Describe(Section section) => $"{Stations[section.From].Name} to {Stations[section.To].Name}";
}
