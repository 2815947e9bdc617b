using RailGrid.Core;

namespace RailGrid.Tests.Operations;

public class FleetTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(30);

    [Theory, MemberData(nameof(Seeds))]
    public void The_fleet_is_the_trips_less_a_maximum_matching_and_every_duty_can_be_worked(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 5, lines: 5);
        var trips = network.AddTimetable();
        var patterns = network.Read().Network.Patterns;
        var turnaround = 30 * (seed % 7);
        bool CanFollow(Trip a, Trip b) =>
            a.Calls[^1].Station == b.Calls[0].Station && a.Calls[^1].Arrival + turnaround <= b.Calls[0].Departure;

        var duties = Circulation.Fewest(trips, turnaround).Duties;

        Assert.Equal(trips.Length - MaximumMatching(trips, CanFollow), duties.Count);
        Assert.Equal(
            trips.Select(trip => trip.Name).Order(),
            duties.SelectMany(duty => duty).Select(trip => trip.Name).Order()
        );
        Assert.All(duties.SelectMany(duty => duty.Zip(duty.Skip(1))), pair =>
            Assert.True(CanFollow(pair.First, pair.Second))
        );
        Departure[] departures =
        [
            .. trips.Select(trip => new Departure(
                Array.FindIndex(patterns, pattern => (pattern.Line, pattern.Direction) == (trip.Line, trip.Direction)),
                trip.Calls[0].Departure
            )),
        ];
        Assert.Equal(duties.Count, new FleetCounter(patterns, turnaround).Count(departures));
    }

    /// <summary>By OR-Tools' maximum flow, which shares nothing with the fleet count.</summary>
    private static long MaximumMatching(Trip[] trips, Func<Trip, Trip, bool> canFollow)
    {
        using var flow = new Google.OrTools.Graph.MaxFlow();
        var source = 2 * trips.Length;
        var sink = 2 * trips.Length + 1;
        for (var a = 0; a < trips.Length; a++)
        {
            flow.AddArcWithCapacity(source, a, 1);
            flow.AddArcWithCapacity(trips.Length + a, sink, 1);
            foreach (var b in Enumerable.Range(0, trips.Length).Where(b => canFollow(trips[a], trips[b])))
                flow.AddArcWithCapacity(a, trips.Length + b, 1);
        }
        Assert.Equal(Google.OrTools.Graph.MaxFlow.Status.OPTIMAL, flow.Solve(source, sink));
        return flow.OptimalFlow();
    }
}
