namespace RailGrid.Core;

/// <summary>
/// Which trains are on each track, and when. A timetable that recurs is laid on one clock that comes round each week,
/// or each day if all days are alike. So one day's 24:30 is the next day's 00:30, and Monday follows Sunday. Coupled
/// portions are one train.
/// </summary>
internal sealed class Occupation
{
    private readonly Dictionary<Track, List<Passage>> tracks = [];
    private readonly Days reportedDay;

    /// <summary>The seconds after which the clock comes round, if it does.</summary>
    private readonly int? cycle;

    public Occupation(Network network, IReadOnlyList<Trip> trips, Recurrence recurrence, Days day)
    {
        var isDated = recurrence == Recurrence.Weekly && trips.Any(trip => trip.Days != Days.All);
        reportedDay = isDated ? day : Days.None;
        if (recurrence == Recurrence.Weekly)
            cycle = isDated ? Week.Each.Length * Clock.Day : Clock.Day;

        foreach (var (index, own) in isDated ? Week.Each.Index() : [(0, Days.None)])
        {
            var running = isDated ? [.. trips.Where(trip => trip.Days.Includes(own))] : trips;
            var couplings = network.Portions.CouplingsOf(running);
            foreach (var passage in network.Through.Join(running).SelectMany(network.Track.PassagesOf))
            {
                if (!couplings.IsCarried(passage.Trip, passage.Enters, passage.Leaves))
                    Add(passage.Later(index * Clock.Day) with { Day = own });
            }
        }
        foreach (var track in tracks.Values)
            track.Sort(InOrderOfEntry);
    }

    /// <summary>Each train with the next one to enter the same track.</summary>
    public IEnumerable<Encounter> Successive() => Encounters(tracks.Values, mostApart: 1, _ => true);

    /// <summary>
    /// Every two trains on a single track, of either direction, of which the second takes it before the first has given
    /// it up.
    /// </summary>
    public IEnumerable<Encounter> BothWays(SingleSection single)
    {
        var trains = tracks.Where(track => single.Covers(track.Key)).SelectMany(track => track.Value);
        List<Passage> inOrder =
        [
            .. trains
                .OrderBy(train => single.HeldBy(train).From)
                .ThenBy(train => train.Trip.Name, StringComparer.Ordinal),
        ];
        return Encounters([inOrder], int.MaxValue, pair =>
            single.HeldBy(pair.Second).From < single.HeldBy(pair.First).To
        );
    }

    /// <summary>
    /// Every two trains of which the second draws up less than some seconds after the first has left the section.
    /// </summary>
    public IEnumerable<Encounter> Within(int seconds)
    {
        var longestDwell = tracks.Values.SelectMany(track => track).Max(train => (int?)(train.Enters - train.DrawsUp))
            ?? 0;
        return Encounters(tracks.Values, int.MaxValue, pair =>
                pair.Second.Enters < pair.First.Leaves + seconds + longestDwell
            )
            .Where(pair => pair.Second.DrawsUp < pair.First.Leaves + seconds);
    }

    /// <summary>Trains that enter together are in the order of their names, as passengers meet them.</summary>
    private static int InOrderOfEntry(Passage a, Passage b) =>
        a.Enters != b.Enters ? a.Enters.CompareTo(b.Enters) : string.CompareOrdinal(a.Trip.Name, b.Trip.Name);

    private void Add(Passage passage)
    {
        if (cycle is { } length)
            passage = passage.Later(-passage.Enters / length * length);
        if (!tracks.TryGetValue(passage.Track, out var track))
        {
            track = [];
            tracks[passage.Track] = track;
        }
        track.Add(passage);
    }

    private IEnumerable<Encounter> Encounters(
        IEnumerable<List<Passage>> some,
        int mostApart,
        Func<Encounter, bool> isNear
    )
    {
        foreach (var track in some)
        {
            for (var first = 0; first < track.Count; first++)
            {
                // On a clock that comes round, the first trains also follow the last.
                var followers = cycle is null ? track.Count - first - 1 : track.Count - 1;
                for (var second = first + 1; second <= first + Math.Min(mostApart, followers); second++)
                {
                    var follower = second < track.Count ? track[second] : track[second - track.Count].Later(cycle ?? 0);
                    var encounter = new Encounter(track[first], follower);
                    if (!isNear(encounter))
                        break;
                    if (reportedDay == Days.None || reportedDay == track[first].Day || reportedDay == follower.Day)
                        yield return encounter;
                }
            }
        }
    }
}
