using RailGrid.Core;

namespace RailGrid.Tests.Core;

public class KernelTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(120);

    [Theory, MemberData(nameof(Seeds))]
    public void The_kernel_stays_well_inside_its_tolerance_of_the_judge(int seed)
    {
        // The larger networks need several vectors, and two words of bits, a row.
        using var network = new RandomNetwork(
            seed,
            stations: seed % 4 == 0 ? 15 + seed * 3 / 4 : 3 + seed % 10,
            lines: 2 + seed % 6
        );
        var model = new PassengerModel(network.Read());
        var patterns = network.Read().Network.Patterns;
        var kernel = new PassengerKernel(new ArrivalTable(model), patterns);
        for (var timetable = 0; timetable < 4; timetable++)
        {
            var trips = network.AddTimetable();
            var actual = kernel.PassengerMinutes(Departures(trips, patterns));
            Assert.Equal(model.Load(trips).PassengerMinutes, actual, kernel.Tolerance / 4);
        }
    }

    [Theory]
    [InlineData("bart-thursday")]
    [InlineData("bengaluru-week")]
    public void The_kernel_stays_inside_its_tolerance_over_a_real_day(string name)
    {
        var scenario = Scenarios.Shared(name);
        Trip[] trips = [.. scenario.Today().OrderBy(trip => trip.Name, StringComparer.Ordinal)];
        var model = new PassengerModel(scenario);
        var kernel = new PassengerKernel(
            new ArrivalTable(model),
            [.. trips.Select(trip => new Pattern(trip.Line, trip.Direction, trip.Stops()))]
        );
        var actual = kernel.PassengerMinutes([.. trips.Select((_, index) => new Departure(index, 0))]);
        Assert.Equal(model.Load(trips).PassengerMinutes, actual, kernel.Tolerance / 4);
    }

    [Fact]
    public void An_evaluation_allocates_nothing()
    {
        var problem = new Planners.Routes.RoutesProblem(
            Scenarios.Example("guangzhou-line3", "routes.max_trainsets=50")
        );
        Planners.Routes.Service[] services = [new(14, 240, 60), new(6, 180, 120), new(7, 180, 60), new(15, 240, 240)];
        var allocated = problem.Scorers.Use(scorer =>
        {
            long Evaluate()
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                scorer.Lay(services);
                _ =
                    scorer.PassengerMinutes()
                    + scorer.ExcessTrainsets()
                    + scorer.Tolerance
                    + problem.Rules.TrainMinutes(services);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            }
            return (First: Evaluate(), Second: Evaluate());
        });
        Assert.True(allocated.First > 0);
        Assert.Equal(0, allocated.Second);
    }

    private static Departure[] Departures(Trip[] trips, Pattern[] patterns) =>
        [
            .. trips
                .OrderBy(trip => trip.Name, StringComparer.Ordinal)
                .Select(trip => new Departure(
                    Array.FindIndex(patterns, pattern =>
                        (pattern.Line, pattern.Direction) == (trip.Line, trip.Direction)
                    ),
                    trip.Calls[0].Departure
                )),
        ];
}
