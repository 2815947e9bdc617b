namespace RailGrid.Core;

/// <summary>What makes today's timetable a doubtful thing to compare a plan with.</summary>
internal static class TimetableDoubts
{
    /// <summary>Null if every station sends out as many trips as it takes in.</summary>
    public static string? Imbalance(Network network, IReadOnlyList<Trip> trips)
    {
        var moves = trips.SelectMany(trip =>
            new[] { (trip.Origin.Station, Change: -1), (trip.Destination.Station, Change: 1) }
        );
        var gains = moves
            .AggregateBy(move => move.Station, 0, (sum, move) => sum + move.Change)
            .Where(station => station.Value > 0)
            .ToList();
        if (gains.Count == 0)
            return null;
        var places = Names.Some(
            gains
                .OrderByDescending(station => station.Value)
                .Select(station => $"{station.Value} at {network.Stations[station.Key].Name}")
        );
        return $"Today's trips do not balance: more end than begin by {places}. "
            + "If trips are missing from the timetable, today's fleet and empty runs are overstated, "
            + "and so is any gain.";
    }

    /// <summary>Null if lines join every station that they call at.</summary>
    public static string? Parts(Network network)
    {
        var backwards = network.Patterns.Select(pattern => pattern with { Calls = [.. pattern.Calls.Reverse()] });
        var graph = new TrackGraph(network.Patterns.Concat(backwards));
        var parts = new List<HashSet<int>>();
        foreach (var station in network.Patterns.Select(pattern => pattern.Calls[0].Station))
        {
            if (!parts.Exists(part => part.Contains(station)))
                parts.Add(graph.Reach(station));
        }
        if (parts.Count == 1)
            return null;
        var smaller = parts.OrderByDescending(part => part.Count).Skip(1).ToList();
        var lines = network
            .Patterns.Where(pattern => smaller.Exists(part => part.Contains(pattern.Calls[0].Station)))
            .Select(pattern => pattern.Line);
        return $"The network is in {parts.Count} parts: no station joins {Names.Some(lines.Distinct())} to the rest. "
            + $"{NearestPair(network, parts)}If passengers do change there, make the two stops one station.";
    }

    /// <summary>A sentence on where two parts come closest. Empty without coordinates.</summary>
    private static string NearestPair(Network network, List<HashSet<int>> parts)
    {
        var placed = parts
            .SelectMany(
                (part, number) => part.Order().Select(station => (Part: number, Station: network.Stations[station]))
            )
            .Where(member => Place.Of(member.Station) is not null)
            .ToList();
        var pairs =
            from one in placed
            from other in placed
            where one.Part < other.Part
            select (
                One: one.Station,
                Other: other.Station,
                Metres: Place.Of(one.Station)!.Value.MetresTo(Place.Of(other.Station)!.Value)
            );
        if (!pairs.Any())
            return "";
        var (first, second, metres) = pairs.MinBy(pair => pair.Metres);
        return $"The nearest stations are {first.Name} ({first.Id}) and {second.Name} ({second.Id}), "
            + $"{metres:N0} m apart. ";
    }
}
