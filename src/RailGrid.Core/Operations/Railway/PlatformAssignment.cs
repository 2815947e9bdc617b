namespace RailGrid.Core;

/// <summary>
/// Gives each train at a station a platform: its line's usual one if that is free. Taken in order of arrival, trains
/// all find one if there are never too many at once.
/// </summary>
internal sealed class PlatformAssignment(Scenario scenario, StationPlatforms station)
{
    private readonly Dictionary<LineWay, string[]> ranked = [];

    /// <summary>The platform is null for a train that finds none free.</summary>
    public IEnumerable<(Visit Visit, string? Platform)> Of(List<Visit> visits)
    {
        var atPlatforms = station.Sidings > 0 ? WithFewestShunted(visits) : visits;
        var freeFrom = new int[station.Count];
        Array.Fill(freeFrom, Stay.Dawn);
        var lanes = new List<(Visit Visit, int Lane)>();
        foreach (var visit in atPlatforms)
        {
            var lane = Choices(visit)
                .Select(name => Array.IndexOf(station.Names, name))
                .FirstOrDefault(own => freeFrom[own] <= visit.From, -1);
            if (lane >= 0 && visit.Stays.Length == 0)
                lane = MakeWayForWorks(lanes, freeFrom, lane, visit.From);
            if (lane >= 0)
                freeFrom[lane] = visit.Until;
            lanes.Add((visit, lane));
        }
        return lanes.Select(own => (own.Visit, station.Names.ElementAtOrDefault(own.Lane)));
    }

    /// <summary>
    /// Works need one certain platform. If a train is on it, it changes places with a free one, and so do the trains
    /// before it, back to when both were empty.
    /// </summary>
    private int MakeWayForWorks(List<(Visit Visit, int Lane)> lanes, int[] freeFrom, int free, int time)
    {
        var wanted = Array.IndexOf(station.Names, station.Outage!.Value.Platform);
        for (var at = lanes.Count - 1; at >= 0 && wanted != free; at--)
        {
            var (visit, lane) = lanes[at];
            var overlaps = lanes
                .Take(at + 1)
                .Any(own => (own.Lane == wanted || own.Lane == free) && own.Visit.Until > time);
            if (!overlaps)
                break;
            if (lane != wanted && lane != free)
                continue;
            lanes[at] = (visit, wanted + free - lane);
            time = visit.From;
        }
        freeFrom[free] = freeFrom[wanted];
        return wanted;
    }

    /// <summary>
    /// A trainset goes to a siding only when its platform is needed: the one that would stand longest.
    /// </summary>
    private List<Visit> WithFewestShunted(List<Visit> visits)
    {
        var coming = new PriorityQueue<Visit, (int, int)>(
            visits.Select((visit, index) => (visit, (visit.From, index)))
        );
        var done = new List<Visit>();
        var present = new List<Visit>();
        while (coming.TryDequeue(out var visit, out var place))
        {
            done.AddRange(present.Where(other => other.Until <= visit.From));
            present.RemoveAll(other => other.Until <= visit.From);
            present.Add(visit);
            var idle = present.Where(other =>
                other.Spare() is var (from, until) && from <= visit.From && visit.From < until
            );
            if (present.Count <= station.Count || idle.MaxBy(other => other.Until) is not { } longest)
                continue;

            present.Remove(longest);
            done.AddRange(longest.Shunted().Where(piece => piece.Until <= visit.From));
            coming.EnqueueRange(
                longest
                    .Shunted()
                    .Where(piece => piece.Until > visit.From)
                    .Select(piece => (piece, (piece.From, place.Item2)))
            );
        }
        return [.. done.Concat(present).OrderBy(visit => visit.From)];
    }

    private IEnumerable<string> Choices(Visit visit)
    {
        if (visit.Stays.Length == 0)
            return station.Names.Prepend(station.Outage!.Value.Platform);
        if (visit.Stays.Select(stay => stay.Goes ?? stay.Came).FirstOrDefault(run => run is not null) is not { } run)
            return station.Names.Reverse();

        var way = run.IsEmptyRun ? WayOfEmptyRun(run) : LineWay.Of(run);
        if (!ranked.ContainsKey(way))
            ranked[way] = scenario.Operating.Platforms.Usual.Ranked(station, way);
        return ranked[way];
    }

    /// <summary>That of a line that goes over the same section here.</summary>
    private LineWay WayOfEmptyRun(Trip run)
    {
        var call = Math.Min(Array.FindIndex(run.Calls, own => own.Station == station.Station), run.Calls.Length - 2);
        int[] section = [run.Calls[call].Station, run.Calls[call + 1].Station];
        var line = Array.Find(scenario.Network.Patterns, pattern => pattern.IndexOf(section) >= 0);
        return line is null ? LineWay.Of(run) : LineWay.Of(line);
    }
}
