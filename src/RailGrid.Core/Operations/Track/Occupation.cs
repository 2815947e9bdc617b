namespace RailGrid.Core;

/// <summary>
/// Which trains are on each track, and when. A timetable that recurs is laid on one clock that comes round each week,
/// or each day if all days are alike. So one day's 24:30 is the next day's 00:30, and Monday follows Sunday.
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

        foreach (var passage in trips.SelectMany(network.Track.PassagesOf))
        {
            if (isDated)
                AddOnEachDay(passage);
            else
                Add(passage);
        }
        foreach (var track in tracks.Values)
            track.Sort(InOrderOfEntry);
    }

    /// <summary>Each train with the next one to enter the same track.</summary>
    public IEnumerable<Encounter> Successive() => Encounters(mostApart: 1, _ => true);

    /// <summary>
    /// Every two trains of which the second draws up less than some seconds after the first has left the section.
    /// </summary>
    public IEnumerable<Encounter> Within(int seconds)
    {
        var longestDwell = tracks.Values.SelectMany(track => track).Max(train => (int?)(train.Enters - train.DrawsUp))
            ?? 0;
        return Encounters(int.MaxValue, pair => pair.Second.Enters < pair.First.Leaves + seconds + longestDwell)
            .Where(pair => pair.Second.DrawsUp < pair.First.Leaves + seconds);
    }

    /// <summary>Trains that enter together are in the order of their names, as passengers meet them.</summary>
    private static int InOrderOfEntry(Passage a, Passage b) =>
        a.Enters != b.Enters ? a.Enters.CompareTo(b.Enters) : string.CompareOrdinal(a.Trip.Name, b.Trip.Name);

    private void AddOnEachDay(Passage passage)
    {
        foreach (var (index, day) in Week.Each.Index())
        {
            if (passage.Trip.Days.Includes(day))
                Add(passage.Later(index * Clock.Day) with { Day = day });
        }
    }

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

    private IEnumerable<Encounter> Encounters(int mostApart, Func<Encounter, bool> isNear)
    {
        foreach (var track in tracks.Values)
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
