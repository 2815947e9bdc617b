using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Gathers a feed's stops into stations. Passengers change trains only within a station, so an interchange must become
/// one.
/// </summary>
internal sealed class StationGrouping
{
    /// <summary>Metres within which namesakes are one station even if a train serves them in turn.</summary>
    private const double Adjoining = 150;

    /// <summary>Metres within which stops are one station if their names are only alike.</summary>
    private const double Near = 250;

    /// <summary>Metres between any two stops of a station.</summary>
    private const double Widest = 750;

    /// <summary>Far more than stations have on average, even where no platform has a parent.</summary>
    private const int MostStopsPerStation = 4;

    /// <summary>Both are by a stop's <see cref="FeedStop.Top"/>.</summary>
    private readonly Dictionary<FeedStop, StopGroup> groupOf = [];
    private readonly Dictionary<FeedStop, int> indexOf = [];

    public StationGrouping(FeedService service, List<FeedTransfer> transfers, Action<Phrase> note)
    {
        var used = GroupByParent(service.Trips);

        // Refused before any stop is compared with another.
        if (groupOf.Count > MostStopsPerStation * Limits.Stations)
            throw TooMany();
        if (!service.IsPlanned)
        {
            var links = Links(transfers);
            var parents = used.Where(stop => stop.Parent is not null).Select(stop => stop.Top).ToHashSet();
            JoinByName(parents, feedHasLinks: links.Count > 0, note);
            JoinLinked(links, note);
        }

        var groups = groupOf.Values.Distinct().OrderBy(group => group.Leader.Id, StringComparer.Ordinal).ToList();
        if (groups.Count > Limits.Stations)
            throw TooMany();
        Stations = [.. groups.Select(ToStation)];
        foreach (var (station, group) in groups.Index())
            group.Tops.ForEach(top => indexOf[top] = station);
        var members = used.Union(groupOf.Keys);
        Members = [.. members.OrderBy(stop => this[stop]).ThenBy(stop => stop.Id, StringComparer.Ordinal)];
    }

    public Station[] Stations { get; }

    /// <summary>Every stop that trains call at, and every parent of one.</summary>
    public FeedStop[] Members { get; }

    /// <summary>The stop's station; -1 if no imported trip calls there.</summary>
    public int this[FeedStop stop] => indexOf.GetValueOrDefault(stop.Top, -1);

    /// <summary>By station: that of a network which has the id of one of its stops, or -1.</summary>
    public int[] In(Network network)
    {
        var byId = network.Stations.Index().ToDictionary(station => station.Item.Id, station => station.Index);
        var stations = Array.ConvertAll(Stations, station => byId.GetValueOrDefault(station.Id, -1));
        foreach (var stop in Members.Where(stop => stations[this[stop]] < 0))
            stations[this[stop]] = byId.GetValueOrDefault(stop.Id, -1);
        return stations;
    }

    private static InputException TooMany() =>
        new(
            new("stops.txt"),
            $"the trips call at more than {Limits.Stations:N0} stations",
            $"Import one part with {FeedOption.Route.Named} or {FeedOption.RouteType.Named}"
        );

    private static Station ToStation(StopGroup group)
    {
        var leader = group.Leader;
        var name = group.Tops.Count == 1 ? leader.Name : Names.WithoutPlatform(leader.Name);
        return new Station(leader.Id, name, Walk: 0)
        {
            WalkIsDefault = true,
            Latitude = leader.Place?.Latitude,
            Longitude = leader.Place?.Longitude,
        };
    }

    /// <summary>With a space at each end, so that one name is found in another only as whole words.</summary>
    private static string WordsOf(FeedStop stop) =>
        $" {string.Join(' ', Names.Words(Names.WithoutPlatform(stop.Name)))} ";

    /// <summary>Returns the stops that the trips call at.</summary>
    private HashSet<FeedStop> GroupByParent(List<FeedTrip> trips)
    {
        var used = new HashSet<FeedStop>();
        foreach (var (index, trip) in trips.Index())
        {
            foreach (var call in trip.Calls)
            {
                var top = call.Stop.Top;
                if (used.Add(call.Stop))
                    groupOf.TryAdd(top, new StopGroup([top], []));
                groupOf[top].Trips.Add(index);
            }
        }
        return used;
    }

    /// <summary>The walks that <c>transfers.txt</c> has from one group to another, shortest first.</summary>
    private List<(FeedStop From, FeedStop To)> Links(List<FeedTransfer> transfers) =>
        transfers
            .Where(transfer => transfer.Seconds != Transfer.Forbidden)
            .Select(transfer => (From: transfer.From.Top, To: transfer.To.Top))
            .Distinct()
            .Where(link => link.From != link.To && groupOf.ContainsKey(link.From) && groupOf.ContainsKey(link.To))
            .OrderBy(link => link.From.MetresTo(link.To))
            .ToList();

    private void JoinByName(HashSet<FeedStop> parents, bool feedHasLinks, Action<Phrase> note)
    {
        var words = groupOf.Keys.ToDictionary(stop => stop, WordsOf);
        var keys = groupOf.Keys.ToDictionary(stop => stop, stop => Names.Joined(StationNames.Shortened(words[stop])));
        var joined = new List<string>();
        foreach (var (a, b, metres) in Neighbours(keys))
        {
            // A feed that lists both its stations and the walks between them has said all there is: its namesakes are
            // different stations.
            var bothAreStations = parents.Contains(a) && parents.Contains(b);
            if (bothAreStations && feedHasLinks)
                continue;
            var areNamesakes = keys[a] == keys[b];
            var areAlike = areNamesakes || words[a].Contains(words[b]) || words[b].Contains(words[a]);
            var areTwinPlatforms = areNamesakes && !bothAreStations;
            if (!areAlike || metres > (areTwinPlatforms ? Widest : Near))
                continue;
            if (Join(a, b, evenIfServedInTurn: areTwinPlatforms && metres <= Adjoining))
                joined.Add($"{a.Id}+{b.Id}");
        }
        if (joined.Count > 0)
            note($"Joined {joined.Count} neighbouring stops by their names: {Names.Some(joined, 4)}.");
    }

    private void JoinLinked(List<(FeedStop From, FeedStop To)> links, Action<Phrase> note)
    {
        var joined = 0;
        foreach (var (from, to) in links)
        {
            if (Join(from, to, evenIfServedInTurn: false))
                joined++;
        }
        if (joined > 0)
            note($"Joined {joined} stations to others that transfers.txt links them with.");

        var apart = links.FindAll(link => groupOf[link.From] != groupOf[link.To]);
        if (apart.Count == 0)
            return;
        var walks = Names.Some(apart.Select(link => $"{link.From.Id} to {link.To.Id}"), 4);
        note(
            $"Left out walks between stations that are over {Widest} m apart, "
                + $"or that one train serves in turn: {walks}."
        );
    }

    /// <summary>Pairs of stops, nearest first. Without coordinates, only namesakes.</summary>
    private IEnumerable<StopPair> Neighbours(Dictionary<FeedStop, string> keys)
    {
        var pairs = new List<StopPair>();

        // From south to north, so that each stop is compared only with those in a narrow band.
        var placed = groupOf
            .Keys.Where(stop => stop.Place is not null)
            .OrderBy(stop => stop.Place!.Value.Latitude)
            .ToList();
        foreach (var (index, a) in placed.Index())
        {
            var here = a.Place!.Value;
            var band = placed.Skip(index + 1).TakeWhile(b => here.OffsetOf(b.Place!.Value).North <= Widest);
            var measured = band.Select(b => new StopPair(a, b, here.MetresTo(b.Place!.Value)));
            pairs.AddRange(measured.Where(pair => pair.Metres <= Widest));
        }
        foreach (var namesakes in groupOf.Keys.Except(placed).GroupBy(stop => keys[stop]))
            pairs.AddRange(namesakes.Skip(1).Select(b => new StopPair(namesakes.First(), b, Near)));
        return pairs.OrderBy(pair => pair.Metres);
    }

    /// <summary>Returns whether two groups became one.</summary>
    private bool Join(FeedStop a, FeedStop b, bool evenIfServedInTurn)
    {
        var ours = groupOf[a];
        var theirs = groupOf[b];
        if (ours == theirs || (!evenIfServedInTurn && ours.Trips.Overlaps(theirs.Trips)))
            return false;
        if (ours.Tops.Exists(one => theirs.Tops.Exists(other => one.MetresTo(other) > Widest)))
            return false;
        ours.Tops.AddRange(theirs.Tops);
        ours.Trips.UnionWith(theirs.Trips);
        theirs.Tops.ForEach(top => groupOf[top] = ours);
        return true;
    }

    private readonly record struct StopPair(FeedStop A, FeedStop B, double Metres);

    /// <summary>A station in the making.</summary>
    /// <param name="Trips">The indices of those that call there.</param>
    private sealed record StopGroup(List<FeedStop> Tops, HashSet<int> Trips)
    {
        /// <summary>The stop with the shortest id, which the station takes.</summary>
        public FeedStop Leader =>
            Tops.OrderBy(top => top.Id.Length).ThenBy(top => top.Id, StringComparer.Ordinal).First();
    }
}
