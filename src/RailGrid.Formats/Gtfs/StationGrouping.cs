using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Gathers a feed's stops into stations. Passengers change trains only within a station, so an interchange must become
/// one.
/// </summary>
internal sealed class StationGrouping
{
    /// <summary>
    /// Metres: for namesakes that one train serves in turn, for names that are only alike, and for any station.
    /// </summary>
    private const double Adjoining = 150,
        Near = 250,
        Widest = 750;
    private readonly Dictionary<FeedStop, Group> groupOf = [];
    private readonly Dictionary<FeedStop, int> indexOf = [];

    public StationGrouping(FeedService service, List<FeedTransfer> transfers, Action<string> note)
    {
        var used = new HashSet<FeedStop>();
        foreach (var (index, trip) in service.Trips.Index())
        {
            foreach (var call in trip.Calls)
            {
                used.Add(call.Stop);
                if (!groupOf.TryGetValue(call.Stop.Top, out var group))
                    groupOf[call.Stop.Top] = group = new Group([call.Stop.Top], []);
                group.Trips.Add(index);
            }
        }
        // Before any is compared with another: no station has this many unparented platforms.
        if (groupOf.Count > 4 * Limits.Stations)
            throw TooMany();
        if (!service.IsPlanned)
        {
            JoinInterchanges(
                transfers,
                [.. used.Where(stop => stop.Parent is not null).Select(stop => stop.Top)],
                note
            );
        }

        var groups = groupOf
            .Values.Distinct()
            .Select(group =>
                group.Tops.OrderBy(top => top.Id.Length).ThenBy(top => top.Id, StringComparer.Ordinal).ToList()
            )
            .OrderBy(tops => tops[0].Id, StringComparer.Ordinal)
            .ToList();
        if (groups.Count > Limits.Stations)
            throw TooMany();
        Stations =
        [
            .. groups.Select(tops => new Station(
                tops[0].Id,
                tops.Count == 1 ? tops[0].Name : Names.WithoutPlatform(tops[0].Name),
                0
            )
            {
                WalkIsDefault = true,
                Latitude = tops[0].Place?.Latitude,
                Longitude = tops[0].Place?.Longitude,
            }),
        ];
        foreach (var (station, tops) in groups.Index())
            tops.ForEach(top => indexOf[top] = station);
        Members =
        [
            .. used.Concat(groupOf.Keys)
                .Distinct()
                .OrderBy(stop => this[stop])
                .ThenBy(stop => stop.Id, StringComparer.Ordinal),
        ];
    }

    public Station[] Stations { get; }

    /// <summary>Every stop that trains call at, and every parent of one.</summary>
    public FeedStop[] Members { get; }

    /// <summary>The stop's station; -1 if no imported trip calls there.</summary>
    public int this[FeedStop stop] => indexOf.GetValueOrDefault(stop.Top, -1);

    private static InputException TooMany() =>
        new(
            new("stops.txt"),
            $"the trips call at more than {Limits.Stations:N0} stations",
            "Import one part with --route or --route-type"
        );

    private void JoinInterchanges(List<FeedTransfer> transfers, HashSet<FeedStop> parents, Action<string> note)
    {
        var links = transfers
            .Select(transfer => (From: transfer.From.Top, To: transfer.To.Top))
            .Distinct()
            .Where(link => link.From != link.To && groupOf.ContainsKey(link.From) && groupOf.ContainsKey(link.To))
            .OrderBy(link => link.From.MetresTo(link.To))
            .ToList();
        var words = groupOf.Keys.ToDictionary(
            stop => stop,
            stop => $" {string.Join(' ', Names.Words(Names.WithoutPlatform(stop.Name)))} "
        );
        var byName = new List<string>();
        foreach (var (a, b, metres) in Neighbours(words))
        {
            // A feed that lists both its stations and the walks between them has said all there is: its namesakes are
            // different stations.
            var bothListed = parents.Contains(a) && parents.Contains(b);
            if (bothListed && links.Count > 0)
                continue;
            var same = words[a] == words[b];
            var alike = same || words[a].Contains(words[b]) || words[b].Contains(words[a]);
            if (
                metres <= (same && !bothListed ? Widest : Near)
                && alike
                && Join(a, b, evenIfServedInTurn: same && !bothListed && metres <= Adjoining)
            )
            {
                byName.Add($"{a.Id}+{b.Id}");
            }
        }
        if (byName.Count > 0)
            note($"Joined {byName.Count} neighbouring stops by their names: {Names.Some(byName, 4)}.");

        var joined = links.Count(link => Join(link.From, link.To, evenIfServedInTurn: false));
        if (joined > 0)
            note($"Joined {joined} stations to others that transfers.txt links them with.");
        if (
            links
                .Where(link => groupOf[link.From] != groupOf[link.To])
                .Select(link => $"{link.From.Id} to {link.To.Id}")
                .ToList()
            is [_, ..] apart
        )
        {
            note(
                $"Left out walks between stations that are over {Widest} m apart, or that one train serves in turn: {Names.Some(apart, 4)}."
            );
        }
    }

    /// <summary>Pairs of stops, nearest first. Without coordinates, only namesakes.</summary>
    private IEnumerable<(FeedStop, FeedStop, double)> Neighbours(Dictionary<FeedStop, string> words)
    {
        FeedStop[] placed =
        [
            .. groupOf.Keys.Where(stop => stop.Place is not null).OrderBy(stop => stop.Place!.Value.Latitude),
        ];
        var near = placed.SelectMany(
            (a, index) =>
                placed
                    .Skip(index + 1)
                    .TakeWhile(b => a.Place!.Value.OffsetOf(b.Place!.Value).North <= Widest)
                    .Select(b => (a, b, Metres: a.MetresTo(b)!.Value))
        );
        var unplaced = groupOf
            .Keys.Except(placed)
            .GroupBy(stop => words[stop])
            .SelectMany(stops => stops.Skip(1).Select(b => (stops.First(), b, Metres: Near)));
        return near.Concat(unplaced).Where(pair => pair.Metres <= Widest).OrderBy(pair => pair.Metres);
    }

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

    private sealed record Group(List<FeedStop> Tops, HashSet<int> Trips);
}
