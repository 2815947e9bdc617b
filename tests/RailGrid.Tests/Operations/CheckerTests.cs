using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Tests.Operations;

public class CheckerTests
{
    private const string Header = "trip,line,direction,station,arrival,departure,days,stops\n";
    private const string Local =
        "loc,L,0,A,08:00:00,08:00:00,,1\nloc,L,0,B,08:05:00,08:05:30,,1\nloc,L,0,C,08:10:30,08:10:30,,1\n";

    public static TheoryData<int> Seeds => Scenarios.Seeds(40);

    [Theory]
    [InlineData("exp,L,0,B,08:04:00,08:04:00,,0\n")]
    [InlineData("")]
    public void A_train_holds_the_track_where_it_passes_whether_or_not_the_timetable_lists_the_station(string passing)
    {
        using var scenario = ThreeStations(
            $"{Local}exp,L,0,A,08:00:10,08:00:10,,1\n{passing}exp,L,0,C,08:08:00,08:08:00,,1\n"
        );

        var check = InProcess.RailGrid("check", scenario.Root, "--json");

        Assert.Equal(1, check.ExitCode);
        var conflict = check.Json["conflicts"]![0]!;
        Assert.Equal("A to B at 08:00:00: loc and exp swap places", (string?)conflict["description"]);
        Assert.Equal("headway", (string?)conflict["rule"]);
    }

    [Theory]
    [InlineData("Mon", "Tue", "Tue", true)]
    [InlineData("Mon", "Tue", "Mon", true)]
    [InlineData("Mon", "Tue", null, true)]
    [InlineData("Sun", "Mon", "Mon", true)]
    [InlineData("", "", null, true)]
    [InlineData("Mon", "Tue", "Thu", false)]
    [InlineData("Mon", "Mon", "Mon", false)]
    [InlineData("Tue", "Mon", null, false)]
    public void One_days_late_train_meets_the_next_days_early_one(string late, string early, string? day, bool meets)
    {
        using var scenario = ThreeStations(
            $"m,L,0,A,24:30:00,24:30:00,{late},1\nm,L,0,B,24:35:00,24:35:00,{late},1\n"
                + $"t,L,0,A,00:30:00,00:30:00,{early},1\nt,L,0,B,00:35:00,00:35:00,{early},1\n"
        );
        string[] options = day is null ? [] : ["--set", $"period.day={day}"];

        var check = InProcess.RailGrid(["check", scenario.Root, "--json", .. options]);

        Assert.Equal(meets ? 1 : 0, check.ExitCode);
        var named = check.Json["conflicts"]!.AsArray().SelectMany(conflict => conflict!["trips"]!.AsArray());
        Assert.Equal(meets ? ["m", "t"] : [], named.Select(trip => (string)trip!));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_checker_finds_the_sections_that_a_simulation_finds_unsafe(int seed)
    {
        using var random = new RandomNetwork(seed, stations: 7, lines: 3);
        var network = random.Read().Network;
        var trips = AroundMidnight(network, random.Random, isDated: seed % 4 > 0);
        var headways = new Headways(30 * (seed % 4), 30 * (seed % 3));
        var expected = SecondBySecond.UnsafeSections(trips, headways);

        foreach (var everyPair in new[] { false, true })
        {
            var checker = new TimetableChecker(new HeadwayRule(headways) { NamesEveryPair = everyPair });
            var found = checker.Check(new Operation(network, trips, Recurrence.Weekly));
            Assert.Equal(expected, found.Select(violation => violation.Section!.Value).ToHashSet());
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_searches_separations_forbid_just_what_the_checker_does(int seed)
    {
        using var random = new RandomNetwork(seed, stations: 5, lines: 3);
        var network = random.Read().Network;
        var safety = 30 * (seed % 4);
        var separation = new Separation(network.Patterns, safety, network.Track);
        var pairs =
            from a in network.Patterns.Index()
            from b in network.Patterns.Index()
            where a.Index < b.Index
            select (a, b);
        foreach (var (a, b) in pairs)
        {
            var forbidden = separation.Forbidden(a.Index, b.Index);
            var edges = forbidden.SelectMany(range => new[] { range.From - 1, range.From, range.To, range.To + 1 });
            foreach (var apart in edges.Concat(Enumerable.Range(-20, 41).Select(step => 30 * step)))
            {
                Trip[] trips = [a.Item.TripAt(30_000 + apart), b.Item.TripAt(30_000)];
                Assert.Equal(network.Conflicts(trips, safety).Count > 0, forbidden.Any(range => range.Contains(apart)));
            }
        }
    }

    [Fact]
    public void A_duty_that_cannot_be_worked_is_explained()
    {
        var network = Scenarios.Example("two-lines").Network;
        var there = network.Find("1", 0)!.TripAt(30_000);
        var again = network.Find("1", 0)!.TripAt(40_000);
        var back = network.Find("1", 1)!.TripAt(there.Destination.Arrival + 100);
        List<Violation> Check(int turnaround, params Trip[][] duties)
        {
            var operation = new Operation(network, [there, back, again], Recurrence.Once) { Circulation = new(duties) };
            return new TimetableChecker(new DutyRule(turnaround)).Check(operation);
        }

        Assert.Empty(Check(100, [there, back, again]));
        Assert.Contains("has 100 s to turn, and needs 101 s", Check(101, [there, back], [again]).Single().Description);
        Assert.Contains("its trainset is at", Check(100, [there, again], [back]).Single().Description);
        Assert.Contains("is worked by 0 trainsets", Check(100, [there, back]).Single().Description);
    }

    [Theory]
    [InlineData("24:00")]
    [InlineData("26:00")]
    public void A_plan_for_a_whole_day_or_more_can_be_run_day_after_day(string end)
    {
        using var folder = ThreeStations("");
        var scenario = Scenarios.Read(folder.Root, $"period.end={end}", "search.evaluations=3000", "day.max_plans=4");

        var plans = Scenarios.Solve("day", scenario).Plans;

        Assert.All(plans, plan =>
            Assert.Empty(SecondBySecond.UnsafeSections(plan.Timetable, Headways.Safety(scenario)))
        );
    }

    /// <summary>Trains of random pace that pass some stations, written both as 24:xx and as 00:xx.</summary>
    private static List<Trip> AroundMidnight(Network network, RandomStream random, bool isDated)
    {
        var trips = new List<Trip>();
        foreach (var number in Enumerable.Range(0, isDated ? 16 : 8))
        {
            var pattern = random.Pick(network.Patterns);
            var time = random.Pick([0, Clock.Day - 300]) + 30 * random.Below(40);
            var calls = new List<Call>();
            foreach (var (index, call) in pattern.Calls.Index())
            {
                var stops = index == 0 || index == pattern.Calls.Length - 1 || random.Chance(0.6);
                calls.Add(new Call(call.Station, time, time + (stops ? 30 * random.Below(3) : 0), stops));
                time = calls[^1].Departure + 30 * random.Between(1, 8);
            }
            var days = isDated ? random.Pick([Days.Sun, Days.Mon, Days.Mon | Days.Tue, Days.All]) : Days.All;
            trips.Add(new Trip($"t{number}", pattern.Line, pattern.Direction, [.. calls], days));
        }
        return trips;
    }

    private static TempFolder ThreeStations(string trips)
    {
        var folder = new TempFolder();
        folder.Write("scenario.toml", "format = 1\n[period]\nstart = \"00:00\"\nend = \"26:00\"\n");
        folder.Write("stations.csv", "station\nA\nB\nC\n");
        folder.Write("lines.csv", "line,direction,station,run_s,dwell_s\nL,0,A,0,0\nL,0,B,300,30\nL,0,C,300,0\n");
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,1000\n");
        folder.Write("timetable.csv", Header + trips);
        return folder;
    }
}
