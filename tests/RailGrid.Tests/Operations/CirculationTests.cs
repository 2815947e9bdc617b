using RailGrid.Core;
using RailGrid.Planners;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>The cheapest circulation with stabling and empty runs.</summary>
public class CirculationTests
{
    private const int Turnaround = 180;

    /// <summary>Seconds from the first of four stations in a row.</summary>
    private static readonly int[] Distances = [0, 240, 600, 720];

    public static TheoryData<int> Seeds => Scenarios.Seeds(40);

    [Theory, MemberData(nameof(Seeds))]
    public void With_room_to_spare_it_equals_brute_force(int seed)
    {
        var random = new RandomStream(seed);
        var places = random.Shuffled(Enumerable.Range(0, Distances.Length))[..random.Between(1, 2)];
        var perTrainset = random.Pick([0, 5, 300]);
        using var folder = Railway(places, room: 9, berths: 9, perTrainset);
        var scenario = Scenarios.Read(folder.Root);
        var trips = RandomTrips(scenario, random);

        var circulation = new Circulator(scenario).Excused(trips);

        var bill = new Bill(scenario, circulation);
        Scenarios.AssertClose(Cheapest(trips, places, perTrainset), bill.Cost - bill.TrainMinutes);
        Assert.Empty(TimetableAudit.OfTrainsets(scenario).Check(OperationOf(scenario, trips, circulation)));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void On_busy_track_with_one_berth_it_keeps_every_rule(int seed)
    {
        var random = new RandomStream(seed);
        int[] places = [random.Below(Distances.Length)];
        using var folder = Railway(places, room: 9, berths: 1, perTrainset: 300);
        var scenario = Scenarios.Read(folder.Root, "trains.safety_headway_s=120");

        // Far enough apart that one berth can do.
        var patterns = scenario.Network.Patterns;
        Trip[] trips = [.. Enumerable.Range(0, 6).Select(n => random.Pick(patterns).TripAt(8 * Clock.Hour + 1200 * n))];

        var circulation = new Circulator(scenario).OnTrack(trips);

        var bill = new Bill(scenario, circulation);
        Assert.Empty(TimetableChecker.ForWholeDay(scenario).Check(OperationOf(scenario, trips, circulation)));
        Assert.InRange(bill.Cost - bill.TrainMinutes, Cheapest(trips, places, 300) - 1e-6, double.MaxValue);
    }

    [Theory]
    [InlineData("bengaluru-operations", "Tue", 489_479, 59)]
    [InlineData("bengaluru-operations", "Sun", 342_775, 38)]
    [InlineData("bart-operations", "Thu", 628_793, 67)]
    public void Today_costs_what_an_integer_flow_model_gives(string name, string day, double cost, int trainsets)
    {
        var judged = InProcess
            .RailGrid("evaluate", Places.Shared("data", name), "--set", $"period.day={day}", "--json")
            .Succeeded()
            .Json;

        Assert.Equal(cost, (double)judged["cost"]!, 1.0);
        Assert.Equal(trainsets, (int)judged["trainsets"]!);
    }

    private static Operation OperationOf(Scenario scenario, Trip[] trips, Circulation circulation) =>
        new(scenario.Network, trips, Recurrence.Once)
        {
            Circulation = circulation,
            EmptyRuns = [.. circulation.EmptyRuns],
        };

    private static Trip[] RandomTrips(Scenario scenario, RandomStream random)
    {
        Trip AnyTrip(int _) => random.Pick(scenario.Network.Patterns).TripAt(8 * Clock.Hour + 60 * random.Below(70));
        return [.. Enumerable.Range(0, random.Between(1, 7)).Select(AnyTrip).DistinctBy(trip => trip.Name)];
    }

    /// <summary>
    /// Every way of giving each trip a successor: on the same day, or after a night at a stabling place.
    /// </summary>
    private static double Cheapest(Trip[] trips, int[] places, int perTrainset)
    {
        static int Run(int from, int to) => Math.Abs(Distances[from] - Distances[to]);
        double Link(Trip earlier, Trip later)
        {
            var from = earlier.Destination.Station;
            var to = later.Origin.Station;
            var overnight = perTrainset + places.Min(place => Run(from, place) + Run(place, to)) / 60.0;
            var ready = earlier.Destination.Arrival + Turnaround + (from == to ? 0 : Run(from, to) + Turnaround);
            return ready <= later.Origin.Departure ? Run(from, to) / 60.0 : overnight;
        }
        double Best(int index, List<Trip> left) =>
            index == trips.Length
                ? 0
                : left.Min(next => Link(trips[index], next) + Best(index + 1, left.FindAll(other => other != next)));
        return Best(0, [.. trips]);
    }

    private static TempFolder Railway(int[] places, int room, int berths, int perTrainset)
    {
        var folder = new TempFolder();
        folder.Write(
            "scenario.toml",
            $"""
            [period]
            start = "06:00"
            end = "12:00"
            [trains]
            safety_headway_s = 0
            turnaround_s = {Turnaround}
            turnback_berths = {berths}
            [cost]
            per_train_minute = 1
            per_trainset = {perTrainset}
            """
        );
        folder.Write("stations.csv", "station\nS0\nS1\nS2\nS3");
        folder.Write(
            "lines.csv",
            """
            line,direction,station,run_s,dwell_s
            Long,0,S0,0,0
            Long,0,S1,240,0
            Long,0,S2,360,0
            Long,0,S3,120,0
            Long,1,S3,0,0
            Long,1,S2,120,0
            Long,1,S1,360,0
            Long,1,S0,240,0
            Short,0,S1,0,0
            Short,0,S2,360,0
            Short,1,S2,0,0
            Short,1,S1,360,0
            """
        );
        folder.Write("demand.csv", "origin,destination,passengers\nS0,S3,10");
        folder.Write(
            "stabling.csv",
            "station,trainsets\n" + string.Concat(places.Select(place => $"S{place},{room}\n"))
        );
        return folder;
    }
}
