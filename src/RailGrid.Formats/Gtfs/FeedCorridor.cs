using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// A railway with all its stations in order, and the runs on it. A feed lists only where each train stops, but a weekly
/// timetable must know what it passes. So stop patterns are merged, the longest first, for as long as they lie along
/// one track.
/// </summary>
internal sealed class FeedCorridor(List<int> stations)
{
    /// <summary>
    /// Stations that only one of two patterns has are on one track if taking in both is no more than this much further.
    /// </summary>
    private const double Detour = 1.15;

    /// <summary>In direction 0.</summary>
    public List<int> Stations { get; private set; } = stations;

    public List<(Run Run, int Direction)> Runs { get; } = [];

    /// <param name="runs">None may stop at a station twice.</param>
    public static List<FeedCorridor> Find(IEnumerable<Run> runs, Station[] stations)
    {
        var corridors = new List<FeedCorridor>();
        foreach (var pattern in StopPattern.Of(runs).OrderByDescending(pattern => pattern.Stations.Length))
        {
            if (
                corridors
                    .OrderByDescending(corridor => pattern.Stations.Count(corridor.Stations.Contains))
                    .Any(corridor => corridor.Take(pattern, stations))
            )
            {
                continue;
            }
            var direction = pattern.Runs[0].Source.Direction ?? 0;
            corridors.Add(new FeedCorridor(Facing(pattern.Stations, direction)));
            corridors[^1].Runs.AddRange(pattern.Runs.Select(run => (run, direction)));
        }
        return corridors;
    }

    public static List<int> Facing(IEnumerable<int> stations, int direction) =>
        [.. direction == 0 ? stations : stations.Reverse()];

    /// <summary>As the crow flies; null without coordinates.</summary>
    public static double? Metres(Station from, Station to) =>
        (from, to) is ({ Latitude: { } a, Longitude: { } b }, { Latitude: { } c, Longitude: { } d })
            ? new Place(a, b).MetresTo(new Place(c, d))
            : null;

    private bool Take(StopPattern pattern, Station[] stations)
    {
        var shared = pattern.Stations.Select(station => Stations.IndexOf(station)).Where(place => place >= 0).ToList();
        if (shared.Count < 2)
            return false;
        var direction = shared[0] < shared[1] ? 0 : 1;
        var theirs = Facing(pattern.Stations, direction);
        var places = Facing(shared, direction);
        if (!places.SequenceEqual(places.Order()))
            return false;

        var merged = new List<int>();
        var own = 0;
        var other = 0;
        foreach (var place in places.Append(Stations.Count))
        {
            int? next = place < Stations.Count ? Stations[place] : null;
            var until = next is { } station ? theirs.IndexOf(station) : theirs.Count;
            if (
                Interleave(
                    merged.Count > 0 ? merged[^1] : null,
                    Stations[own..place],
                    theirs[other..until],
                    next,
                    stations
                )
                is not { } between
            )
            {
                return false;
            }
            merged.AddRange(next is null ? between : [.. between, next.Value]);
            own = place + 1;
            other = until + 1;
        }
        Stations = merged;
        Runs.AddRange(pattern.Runs.Select(run => (run, direction)));
        return true;
    }

    /// <summary>The stations between two shared ones, or beyond the last. Null where the two patterns branch.</summary>
    private static List<int>? Interleave(int? before, List<int> own, List<int> theirs, int? after, Station[] stations)
    {
        if (own.Count == 0 || theirs.Count == 0)
            return [.. own, .. theirs];
        double Apart(int from, int to) => Metres(stations[from], stations[to]) ?? double.NaN;
        double Length(List<int> between) =>
            between.Cast<int?>().Prepend(before).Append(after).OfType<int>().ToList() is var way
                ? way.Zip(way.Skip(1), Apart).Sum()
                : 0;
        List<int> both =
        [
            .. own.Concat(theirs)
                .OrderBy(station => before is { } start ? Apart(start, station) : -Apart(station, after!.Value)),
        ];
        var keepsOrder =
            both.Where(own.Contains).SequenceEqual(own) && both.Where(theirs.Contains).SequenceEqual(theirs);
        return keepsOrder && Length(both) <= Detour * Math.Max(Length(own), Length(theirs)) ? both : null;
    }
}
