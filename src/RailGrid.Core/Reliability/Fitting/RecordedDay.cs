namespace RailGrid.Core;

/// <summary>One trip as it was planned, and how late it ran.</summary>
/// <param name="Leaving">By stop, but for the last: seconds late. Null where that was not recorded.</param>
/// <param name="AtEnd">The same on reaching its last stop.</param>
internal sealed record RecordedTrip(Trip Planned, int?[] Leaving, int? AtEnd);

/// <summary>One service day of an operator's records.</summary>
internal sealed record RecordedDay(RecordedTrip[] Trips, Turn[] Turns)
{
    /// <summary>Its timetable as the model runs it, once for each sample, with the same gaps in the records.</summary>
    public IEnumerable<RecordedDay> Simulated(Disturbance disturbance, int safetyHeadway)
    {
        var planned = Array.ConvertAll(Trips, trip => trip.Planned);
        var running = new LateRunning(disturbance, planned, Hop.InOrder(planned), safetyHeadway)
        {
            Turns = disturbance.KnocksOn ? Turns : [],
        };
        return running.Samples().Select(_ => this with { Trips = [.. Trips.Zip(running.Stops, AsRun)] });
    }

    private static RecordedTrip AsRun(RecordedTrip recorded, Call[] stops)
    {
        var planned = recorded.Planned.Calls;
        int? Leaving(int? known, int stop) => known is null ? null : stops[stop].Departure - planned[stop].Departure;
        return recorded with
        {
            Leaving = [.. recorded.Leaving.Select(Leaving)],
            AtEnd = recorded.AtEnd is null ? null : stops[^1].Arrival - planned[^1].Arrival,
        };
    }
}
