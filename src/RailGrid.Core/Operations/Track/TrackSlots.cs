namespace RailGrid.Core;

/// <summary>
/// When a further train could enter each track without a conflict: the form of the track's rules for fitting
/// trains in.
/// </summary>
/// <param name="recurrence">If the trains recur, the same ones a day earlier and later are in the way too.</param>
internal sealed class TrackSlots(TrackLayout layout, Headways safety, Recurrence recurrence)
{
    /// <summary>
    /// By station and the two tracks: when each train that comes by one and goes by the other stands there, in order.
    /// </summary>
    private readonly Dictionary<(Track CameBy, Track Track), List<TimeRange>> stands = [];

    /// <summary>A second at least, since the order of trains that enter together depends on their names.</summary>
    private readonly Headways headways = new(Math.Max(1, safety.Entering), safety.Leaving);
    private readonly int[] dayShifts = recurrence == Recurrence.Once ? [0] : [-Clock.Day, 0, Clock.Day];
    private readonly Dictionary<Track, List<Passage>> tracks = [];

    /// <summary>By track and running time, with how many trains there were when it was found.</summary>
    private readonly Dictionary<(Track Track, int Seconds), (TimeRange[] Barred, int Trains)> known = [];

    private static readonly Comparer<TimeRange> ByArrival = Comparer<TimeRange>.Create(
        (one, other) => one.From.CompareTo(other.From)
    );

    /// <summary>The least seconds between two like trains.</summary>
    public int Spacing => Math.Max(headways.Entering, headways.Leaving);

    public SingleSection[] SingleSections { get; init; } = [];

    /// <summary>Null if trains may pass anywhere.</summary>
    public PassingPlaces? PassingPlaces { get; init; }

    public void Add(IEnumerable<Trip> trains)
    {
        foreach (var train in trains)
            Add(train);
    }

    public void Add(Trip train)
    {
        foreach (var passage in layout.PassagesOf(train))
        {
            UseOf(passage.Track).Add(passage);
            if (passage.CameBy is not { } cameBy || PassingPlaces?.HasPassingTrack(passage.Section.From) != false)
                continue;
            stands.TryAdd((cameBy, passage.Track), []);
            var own = stands[(cameBy, passage.Track)];
            own.Insert(PlaceOf(own, passage.DrawsUp), new TimeRange(passage.DrawsUp, passage.Enters));
        }
    }

    /// <summary>
    /// Whether an empty run may stand between two of its hops: not at a halt, and not while another train passes it or
    /// is passed.
    /// </summary>
    public bool MayStand(Track cameBy, Track goesBy, TimeRange times)
    {
        if (times.Seconds > 0 && Array.Exists(SingleSections, single => single.IsHalt(goesBy.Section.From)))
            return false;
        if (stands.Count == 0 || !stands.TryGetValue((Beneath(cameBy)[^1], Beneath(goesBy)[0]), out var own))
            return true;
        foreach (var shift in dayShifts)
        {
            if (!KeepsOrder(own, times.Shifted(shift)))
                return false;
        }
        return true;
    }

    /// <summary>The times at which a train that takes some seconds over a track may not enter it.</summary>
    public TimeRange[] Barred(Track track, int seconds)
    {
        var run = RunOver(track, seconds);
        var trains = run.Sum(passage => UseOf(passage.Track).Count + UseOf(Opposite(passage.Track)).Count);
        if (!known.TryGetValue((track, seconds), out var own) || own.Trains != trains)
            known[(track, seconds)] = (TimeRanges.Merge(run.SelectMany(BarredFor)), trains);
        return known[(track, seconds)].Barred;
    }

    /// <summary>
    /// The seconds by which a whole trip cannot be moved, as far as some limit either way. It fits as it is unless 0 is
    /// among them.
    /// </summary>
    public TimeRange[] BarredShifts(Trip trip, int within)
    {
        var barred = layout.PassagesOf(trip).SelectMany(BarredFor);
        return TimeRanges.Merge(barred.Where(range => range.From <= within && range.To >= -within));
    }

    public bool Fits(Trip trip) => BarredShifts(trip, within: 0).Length == 0;

    private static Track Opposite(Track track) => track with { Section = new(track.Section.To, track.Section.From) };

    private static bool KeepsOrder(List<TimeRange> stands, TimeRange times)
    {
        var next = PlaceOf(stands, times.From);
        return (next == 0 || stands[next - 1].To < times.To) && (next == stands.Count || stands[next].To > times.To);
    }

    private static int PlaceOf(List<TimeRange> stands, int arrival)
    {
        var found = stands.BinarySearch(new TimeRange(arrival, arrival), ByArrival);
        return found < 0 ? ~found : found;
    }

    /// <summary>A train that enters at time 0. An express's section may lie over several.</summary>
    private List<Passage> RunOver(Track track, int seconds)
    {
        Call[] calls = [new(track.Section.From, 0, 0), new(track.Section.To, seconds, seconds)];
        return layout.PassagesOf(new Trip("", "", 0, calls) { Tracks = ["", track.Name] });
    }

    private Track[] Beneath(Track track) =>
        layout.SkipsStations(track) ? [.. RunOver(track, Clock.Hour).Select(passage => passage.Track)] : [track];

    /// <summary>The seconds by which a train on a section cannot be moved.</summary>
    private IEnumerable<TimeRange> BarredFor(Passage ours)
    {
        var singles = Array.FindAll(SingleSections, single => single.Covers(ours.Track));
        foreach (var shift in dayShifts)
        {
            foreach (var train in UseOf(ours.Track))
                yield return headways.Forbidden(train.Enters - ours.Enters, train.Leaves - ours.Leaves).Shifted(shift);
            foreach (var single in singles)
            {
                foreach (var train in UseOf(Opposite(ours.Track)).Where(train => single.Concerns(train.Later(shift))))
                    yield return single.Forbidden(ours, train).Shifted(shift);
            }
        }
    }

    private List<Passage> UseOf(Track track)
    {
        tracks.TryAdd(track, []);
        return tracks[track];
    }
}
