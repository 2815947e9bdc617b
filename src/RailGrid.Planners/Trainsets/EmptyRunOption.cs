using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>An empty run that a circulation may use.</summary>
/// <param name="Times">Its departure and arrival.</param>
/// <param name="IsJustInTime">It is timed back from a departure, and not on from an arrival.</param>
internal sealed record EmptyRunOption(EmptyWay Way, TimeRange Times, bool IsJustInTime)
{
    /// <summary>It already has its slots, and the other options keep clear of it.</summary>
    public Trip? Booked { get; init; }

    /// <summary>
    /// From each arrival of a fleet's trips, a run that leaves at once for every other place; and to each departure,
    /// one that comes just in time.
    /// </summary>
    /// <param name="spacing">Between two runs on one way. 0 if any number may go together.</param>
    public static List<EmptyRunOption> Around(
        IReadOnlyList<Trip> trips,
        IEnumerable<EmptyWay> ways,
        int turnaround,
        int spacing,
        TimeRange hours
    )
    {
        var readyAt = trips.ToLookup(trip => trip.Destination.Station, trip => trip.Destination.Arrival + turnaround);
        var neededAt = trips.ToLookup(trip => trip.Origin.Station, trip => trip.Origin.Departure - turnaround);
        var options = new List<EmptyRunOption>();
        foreach (var way in ways)
        {
            var notBefore = 0;
            foreach (var ready in readyAt[way.From].Order())
            {
                var run = way.Earliest(Math.Max(ready, notBefore));
                notBefore = run.From + spacing;
                options.Add(new EmptyRunOption(way, run, IsJustInTime: false));
            }
            var notAfter = Clock.Latest;
            foreach (var needed in neededAt[way.To].OrderDescending())
            {
                var run = way.Latest(Math.Min(needed, notAfter));
                notAfter = run.To - spacing;
                options.Add(new EmptyRunOption(way, run, IsJustInTime: true));
            }
        }
        return options.FindAll(option => option.Way.IsUsable(option.Times, hours));
    }
}
