namespace RailGrid.Core;

/// <summary>
/// When a further train could enter each track without a conflict: the form of <see cref="HeadwayRule"/> for fitting
/// trains in.
/// </summary>
/// <param name="recurrence">If the trains recur, the same ones a day earlier and later are in the way too.</param>
internal sealed class TrackSlots(TrackLayout layout, Headways safety, Recurrence recurrence)
{
    /// <summary>A second at least, since the order of trains that enter together depends on their names.</summary>
    private readonly Headways headways = new(Math.Max(1, safety.Entering), safety.Leaving);
    private readonly int[] dayShifts = recurrence == Recurrence.Once ? [0] : [-Clock.Day, 0, Clock.Day];
    private readonly Dictionary<Track, TrackUse> tracks = [];

    /// <summary>The least seconds between two like trains.</summary>
    public int Spacing => Math.Max(headways.Entering, headways.Leaving);

    public void Add(IEnumerable<Trip> trains)
    {
        foreach (var train in trains)
            Add(train);
    }

    public void Add(Trip train)
    {
        foreach (var passage in layout.PassagesOf(train))
        {
            var use = UseOf(passage.Track);
            use.Trains.Add(new TimeRange(passage.Enters, passage.Leaves));
            foreach (var (seconds, barred) in use.BarredByRunningTime.ToList())
            {
                use.BarredByRunningTime[seconds] = TimeRanges.Merge(
                    barred.Concat(BarredBy([use.Trains[^1]], 0, seconds))
                );
            }
        }
    }

    /// <summary>The times at which a train that takes some seconds over a track may not enter it.</summary>
    public TimeRange[] Barred(Track track, int seconds)
    {
        var use = UseOf(track);
        if (!use.BarredByRunningTime.TryGetValue(seconds, out var barred))
        {
            barred = TimeRanges.Merge(BarredBy(use.Trains, 0, seconds));
            use.BarredByRunningTime[seconds] = barred;
        }
        return barred;
    }

    /// <summary>
    /// The seconds by which a whole trip cannot be moved, as far as some limit either way. It fits as it is unless 0 is
    /// among them.
    /// </summary>
    public TimeRange[] BarredShifts(Trip trip, int within)
    {
        var barred = layout
            .PassagesOf(trip)
            .SelectMany(passage => BarredBy(UseOf(passage.Track).Trains, passage.Enters, passage.Leaves));
        return TimeRanges.Merge(barred.Where(range => range.From <= within && range.To >= -within));
    }

    public bool Fits(Trip trip) => BarredShifts(trip, within: 0).Length == 0;

    private IEnumerable<TimeRange> BarredBy(List<TimeRange> trains, int enters, int leaves)
    {
        foreach (var shift in dayShifts)
        {
            foreach (var train in trains)
                yield return headways.Forbidden(train.From - enters, train.To - leaves).Shifted(shift);
        }
    }

    private TrackUse UseOf(Track track)
    {
        if (!tracks.TryGetValue(track, out var use))
        {
            use = new TrackUse([], []);
            tracks[track] = use;
        }
        return use;
    }

    /// <param name="Trains">When each enters and leaves.</param>
    private sealed record TrackUse(List<TimeRange> Trains, Dictionary<int, TimeRange[]> BarredByRunningTime);
}
