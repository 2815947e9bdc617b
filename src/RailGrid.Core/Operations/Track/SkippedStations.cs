namespace RailGrid.Core;

/// <summary>
/// Finds the stations that an express passes between two of its stops: those at which another line calls on its way
/// between the two, on a track of the same name.
/// </summary>
internal sealed class SkippedStations
{
    /// <summary>
    /// A way that takes longer than this many times the express's is another railway, or the far side of a ring.
    /// </summary>
    private const double MostSlower = 2.5;

    private readonly Dictionary<Track, int> quickest = [];
    private readonly Dictionary<Track, (int Station, int Seconds)[]> ways = [];

    public SkippedStations(Pattern[] patterns)
    {
        var tracksOf = Array.ConvertAll(patterns, pattern =>
            pattern.Sections().Select((section, call) => new Track(section, pattern.Tracks?[call + 1] ?? "")).ToArray()
        );
        foreach (var (pattern, tracks) in patterns.Zip(tracksOf))
        {
            foreach (var (call, track) in tracks.Index())
            {
                quickest[track] = Math.Min(
                    pattern.RunningTimeFrom(call),
                    quickest.GetValueOrDefault(track, int.MaxValue)
                );
            }
        }

        // Shorter sections first, since an express may skip the stops of a train that skips some itself.
        var leaving = tracksOf
            .SelectMany(tracks => tracks.Select((_, call) => new ArraySegment<Track>(tracks)[call..]))
            .ToLookup(rest => rest[0].Section.From);
        foreach (var (track, seconds) in quickest.OrderBy(own => own.Value))
        {
            var stopping = leaving[track.Section.From]
                .Select(rest => StoppingWay(rest, track, seconds))
                .MaxBy(way => way.Length);
            if (stopping is [_, _, ..])
                ways[track] = stopping;
        }
    }

    /// <summary>
    /// Each station after the first, with the running time to it from the one before. Null if it skips none.
    /// </summary>
    public (int Station, int Seconds)[]? On(Track track) => ways.GetValueOrDefault(track);

    private (int Station, int Seconds)[] StoppingWay(IEnumerable<Track> rest, Track express, int seconds)
    {
        var way = new List<(int Station, int Seconds)>();
        var running = 0;
        foreach (var track in rest.TakeWhile(track => track.Name == express.Name && quickest[track] < seconds))
        {
            running += quickest[track];
            way.AddRange(On(track) ?? [(track.Section.To, quickest[track])]);
            if (track.Section.To == express.Section.To)
                return running <= MostSlower * seconds ? [.. way] : [];
        }
        return [];
    }
}
