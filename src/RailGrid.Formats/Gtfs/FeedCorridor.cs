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

    public List<(FeedRun Run, int Direction)> Runs { get; } = [];

    /// <param name="runs">None may stop at a station twice.</param>
    public static List<FeedCorridor> Find(IEnumerable<FeedRun> runs, Station[] stations)
    {
        var corridors = new List<FeedCorridor>();
        foreach (var pattern in StopPattern.Of(runs).OrderByDescending(pattern => pattern.Stations.Length))
        {
            var likeliestFirst = corridors.OrderByDescending(corridor =>
                pattern.Stations.Count(corridor.Stations.Contains)
            );
            if (likeliestFirst.Any(corridor => corridor.TryTake(pattern, stations)))
                continue;
            var direction = pattern.Runs[0].Source.Direction ?? 0;
            var own = new FeedCorridor(Facing(pattern.Stations, direction));
            own.AddRuns(pattern, direction);
            corridors.Add(own);
        }
        return corridors;
    }

    public static List<int> Facing(IEnumerable<int> stations, int direction) =>
        [.. direction == 0 ? stations : stations.Reverse()];

    /// <summary>As the crow flies; null without coordinates.</summary>
    public static double? Metres(Station from, Station to) =>
        Place.Of(from) is { } here && Place.Of(to) is { } there ? here.MetresTo(there) : null;

    /// <summary>The stations between two shared ones, or beyond the last. Null where the two patterns branch.</summary>
    /// <param name="before">Null at the corridor's start, as <paramref name="after"/> is at its end.</param>
    private static List<int>? Interleave(int? before, List<int> own, List<int> theirs, int? after, Station[] stations)
    {
        if (own.Count == 0 || theirs.Count == 0)
            return [.. own, .. theirs];

        // Without coordinates every length is NaN, which fails the test of the detour.
        double Apart(int from, int to) => Metres(stations[from], stations[to]) ?? double.NaN;
        double Progress(int station) => before is { } start ? Apart(start, station) : -Apart(station, after!.Value);
        double Length(List<int> between)
        {
            List<int> way = [.. between];
            if (before is not null)
                way.Insert(0, before.Value);
            if (after is not null)
                way.Add(after.Value);
            return way.Zip(way.Skip(1), Apart).Sum();
        }

        List<int> both = [.. own.Concat(theirs).OrderBy(Progress)];
        bool KeepsOrderOf(List<int> some) => both.Where(some.Contains).SequenceEqual(some);
        var isOneTrack = Length(both) <= Detour * Math.Max(Length(own), Length(theirs));
        return isOneTrack && KeepsOrderOf(own) && KeepsOrderOf(theirs) ? both : null;
    }

    private void AddRuns(StopPattern pattern, int direction) =>
        Runs.AddRange(pattern.Runs.Select(run => (run, direction)));

    /// <summary>Adds the pattern's stations and runs, if it lies along this corridor.</summary>
    private bool TryTake(StopPattern pattern, Station[] stations)
    {
        var shared = pattern.Stations.Where(Stations.Contains).ToList();
        if (shared.Count < 2)
            return false;
        var direction = Stations.IndexOf(shared[0]) < Stations.IndexOf(shared[1]) ? 0 : 1;
        shared = Facing(shared, direction);
        var isInOrder = Stations.Where(shared.Contains).SequenceEqual(shared);
        if (!isInOrder || MergedWith(Facing(pattern.Stations, direction), shared, stations) is not { } merged)
            return false;
        Stations = merged;
        AddRuns(pattern, direction);
        return true;
    }

    /// <summary>
    /// Merges two lists of stations from one shared station to the next. Null if they branch anywhere.
    /// </summary>
    private List<int>? MergedWith(List<int> theirs, List<int> shared, Station[] stations)
    {
        static List<int> Between(List<int> list, int? before, int? after)
        {
            var start = before is null ? 0 : list.IndexOf(before.Value) + 1;
            var end = after is null ? list.Count : list.IndexOf(after.Value);
            return list[start..end];
        }

        var merged = new List<int>();
        int?[] bounds = [null, .. shared, null];
        foreach (var (before, after) in bounds.Zip(bounds.Skip(1)))
        {
            var between = Interleave(
                before,
                Between(Stations, before, after),
                Between(theirs, before, after),
                after,
                stations
            );
            if (between is null)
                return null;
            merged.AddRange(between);
            if (after is not null)
                merged.Add(after.Value);
        }
        return merged;
    }
}
