using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Day;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>A whole day under <c>day.clock_face</c>.</summary>
public sealed class ClockFaceDayTests
{
    private static readonly Pattern Line = new("A", 0, [new(0, 0, 0), new(1, 300, 330), new(2, 600, 600)]);

    [Fact]
    public void A_departure_repeats_if_its_line_leaves_that_station_just_an_hour_later()
    {
        Trip[] trips =
        [
            Line.TripAt(0),
            Line.TripAt(3600),
            Line.Part(1, 2).TripAt(7200 + 330),
            Line.TripAt(1800),
            Line.TripAt(5400 + 1),
            Line.TripAt(9000 + 1) with
            {
                Line = "B",
            },
        ];

        Assert.Equal(new HourlyRepeats(Repeating: 3, Departures: 11), HourlyRepeats.Of(trips));
    }

    [Theory]
    [InlineData(15, true)]
    [InlineData(60, true)]
    [InlineData(5, false)]
    [InlineData(14, false)]
    public void A_timetable_is_a_clock_face_if_its_minutes_repeat_and_trains_are_rare(int headway, bool isOne) =>
        Assert.Equal(
            isOne,
            HourlyRepeats.IsClockFace([.. Departures.Until(0, 60 * headway, 12 * 3600).Times().Select(Line.TripAt)])
        );

    [Theory]
    [InlineData("riverton")]
    [InlineData("suburban")]
    public void The_search_counts_repeats_as_the_checker_does_after_any_moves(string example)
    {
        var problem = new DayProblem(Scenarios.Example(example, "day.clock_face=true"));
        var start = Planners.Packed.Of(new DayStart(problem).Usual());
        var prices = Cooling.Cold.PricesFor(weight: 0.2, tripCost: 500, roughness: 0.1) with { Temperature = 200 };
        var draft = problem.Search.DraftOf(new PricedDay(start, start, prices, Leniency.None), DayPart.Whole);
        var annealer = new Annealer(draft);
        var stopsOfATrip = problem.Rules.Patterns.Average(pattern => pattern.Calls.Length - 1);
        var counts = new HashSet<HourlyRepeats>();

        for (var round = 0; round < 5; round++)
        {
            annealer.Walk(1500, prices, new RandomStream(round), CancellationToken.None);
            var repeats = HourlyRepeats.Of(problem.Rules.Trips(draft.Genes()));
            Assert.Equal(repeats.Departures - repeats.Repeating, draft.Total().Breaks * stopsOfATrip, 1e-6);
            counts.Add(repeats);
        }
        Assert.True(counts.Count > 2, "the walk changes what repeats");
    }

    [Theory]
    [InlineData("riverton")]
    [InlineData("shared-trunk")]
    public void The_recommended_day_repeats_as_much_as_today_and_beats_it(string example)
    {
        Thorough.Require();
        var scenario = Scenarios.Example(
            example,
            "day.clock_face=true",
            "search.evaluations=120000",
            "day.max_plans=2",
            "reliability.samples=3"
        );
        var solution = Scenarios.Solve("day", scenario);
        var plan = solution.Plans[solution.Recommended];

        var repeats = HourlyRepeats.Of(plan.Timetable);
        Assert.InRange(repeats.Repeating, HourlyRepeats.Of(scenario.Today()).Repeating, int.MaxValue);
        Assert.InRange(repeats.Share, 2.0 / 3, 1);
        Assert.All([solution.First, solution.Second], objective =>
            Assert.InRange(plan.Figures.Number(objective.Column), 0, solution.Today!.Number(objective.Column))
        );
    }

    [Fact]
    public void The_checker_refuses_a_day_whose_minutes_wander()
    {
        using var work = new TempFolder();
        var scenario = Scenarios.Example("riverton");
        var wandering = scenario.Today().Select(trip => trip.Shifted(trip.Origin.Departure / Clock.Hour)).ToList();
        File.WriteAllBytes(
            work["timetable.csv"],
            CsvWriter.ToBytes(TimetableFile.ToSheet(wandering, scenario.Network))
        );
        string[] check = ["check", Places.Example("riverton"), "--set", "day.clock_face=true"];

        Assert.DoesNotContain("clock face", InProcess.RailGrid(check).Output);
        Assert.Contains("clock face (1)", InProcess.RailGrid([.. check, "--timetable", work["timetable.csv"]]).Output);
    }

    [Theory]
    [InlineData("bart/gtfs-2016.zip", true)]
    [InlineData("feeds/caltrain-2017.zip", true)]
    [InlineData("feeds/hyderabad-2026.zip", false)]
    public void An_import_switches_it_on_where_today_is_a_clock_face(string feed, bool isOn)
    {
        using var work = new TempFolder();
        InProcess.RailGrid("import", "gtfs", Places.Shared("data", "raw", feed), "--out", work.Root).Succeeded();

        Assert.Equal(isOn, new ScenarioFolder(work.Root, [], _ => { }).Settings.Get(DaySettings.ClockFace));
    }
}
