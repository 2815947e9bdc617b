using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.Day;

namespace RailGrid.Tests.Day;

/// <summary>Days on which lines share track, and today's timetable is a good one.</summary>
public class SharedTrackTests
{
    private const string Example = "shared-trunk";

    private static readonly string[] Quick = ["search.evaluations=40000", "day.max_plans=2", "reliability.samples=1"];

    public static TheoryData<int> Networks => Scenarios.Seeds(16);

    public static TheoryData<int> Seeds => Scenarios.Seeds(3);

    [Theory, MemberData(nameof(Seeds))]
    public void The_example_is_beaten_in_both_with_even_headways_and_honest_times(int seed)
    {
        var scenario = Scenarios.Example(
            Example,
            "search.evaluations=250000",
            "day.max_plans=2",
            "reliability.samples=4"
        );
        Assert.Empty(new RailGrid.Planners.TimetableAudit(scenario, scenario.Timetable, null).Violations());
        var solution = Scenarios.Solve("day", scenario, seed);
        var plan = solution.Plans[solution.Recommended];
        Assert.InRange(plan.Figures.Number("cost_change_pct"), -100, -2);
        Assert.InRange(plan.Figures.Number("expected_passenger_min_change_pct"), -100, -2);
        Assert.InRange(plan.Figures.Number("roughness"), 0, 0.1);
        Assert.Empty(scenario.Conflicts(plan.Timetable));

        // On the trunk the peaks take 10 s more a section.
        Assert.All(plan.Timetable, trip =>
        {
            var line = scenario.Network.Find(trip.Line, trip.Direction)!;
            var held = 0;
            foreach (var (from, to) in trip.Calls.Zip(trip.Calls.Skip(1)))
            {
                var usual = line.RunningTimeFrom(line.IndexOf([from.Station, to.Station]));
                var isTrunk = new[] { from, to }.All(call => scenario.Network.Stations[call.Station].Id[0] == 'T');
                var isPeak = from.Departure / Clock.Hour is 7 or 8 or 16 or 17;
                Assert.Equal(usual + (isTrunk && isPeak ? 10 : 0), to.Arrival - from.Departure);
                held += to == trip.Calls[^1] ? 0 : to.Departure - to.Arrival - 30;
            }
            Assert.InRange(held, 0, 180);
        });
    }

    /// <summary>Its Green line needs a third set at Stadium in the peaks, where only two may stand.</summary>
    [Theory, MemberData(nameof(Seeds))]
    public void The_readmes_example_is_beaten_in_both(int seed)
    {
        Thorough.Require();
        using var city = TempFolder.QuickRiverton();
        var solution = Scenarios.Solve("day", Scenarios.Read(city.Root, "day.max_plans=2"), seed);

        var figures = solution.Plans[solution.Recommended].Figures;
        Assert.InRange(figures.Number("cost_change_pct"), -100, -4);
        Assert.InRange(figures.Number("expected_passenger_min_change_pct"), -100, -4);
    }

    [Theory, MemberData(nameof(Networks))]
    public void Where_today_keeps_the_rules_a_plan_is_found_that_keeps_them_too(int seed)
    {
        Thorough.Require();
        using var network = new BranchingNetwork(seed);
        var scenario = network.Read("search.evaluations=50000", "day.max_plans=3");
        var problem = new DayProblem(scenario);
        Assert.Empty(TodaysReview.Of(problem, problem.Today!).Broken);
        var solution = Scenarios.Solve("day", scenario, seed);
        Assert.DoesNotContain(solution.Notes, note => note.Contains("no plan that keeps every rule"));
        Assert.Contains(solution.Plans, plan => !plan.Timetable.SequenceEqual(scenario.Today()));
        Assert.All(solution.Plans, plan =>
            Assert.Empty(
                problem.Days[0].Checker.Check(new Operation(scenario.Network, plan.Timetable, Recurrence.Weekly))
            )
        );
        var figures = solution.Plans[solution.Recommended].Figures;
        var worse = Math.Max(figures.Number("cost_change_pct"), figures.Number($"{solution.Second.Column}_change_pct"));
        Assert.True(worse <= 0 || solution.RecommendedId is null);
    }

    [Fact]
    public void If_no_plan_keeps_the_rules_today_is_kept_and_the_dearest_rule_is_named()
    {
        Thorough.Require();
        // Today's trains follow at 180 s, and could not in a plan.
        var scenario = Scenarios.Example(Example, [.. Quick, "trains.safety_headway_s=390"]);

        var solution = Scenarios.Solve("day", scenario);

        Assert.Contains("keep today's timetable", solution.Answer()[^1]);
        Assert.Contains("The rule that costs most is the headway rule", string.Join(' ', solution.Notes));
    }

    [Fact]
    public void Two_trains_of_one_line_too_close_are_a_conflict_and_no_reason_to_refuse_today()
    {
        var scenario = Scenarios.Example(Example);
        var close = scenario.Timetable[40].Shifted(60) with { Name = "close behind" };
        var problem = new DayProblem(scenario with { Timetable = [.. scenario.Timetable, close] });

        var review = TodaysReview.Of(problem, problem.Today!);

        Assert.Contains(HeadwayRule.RuleName, review.Broken);
        Assert.True(review.CanStay, string.Join(' ', review.Caveats));
    }

    [Fact]
    public void If_no_plan_beats_today_none_is_recommended_and_a_week_keeps_todays_trips()
    {
        Thorough.Require();
        // Plans must crawl into the trunk, and today's trains follow too closely to be one.
        using var folder = TempFolder.CopyOf(Places.Example(Example));
        var slow =
            from line in Scenarios.Read(folder.Root).Network.Patterns
            select $"{line.Line},{line.Direction},T3,00:00,30:00,900\n";
        folder.Write("running_times.csv", "line,direction,station,start,end,run_s\n" + string.Concat(slow));
        string[] settings = [.. Quick, "trains.safety_headway_s=181", "day.days=[\"Mon\"]"];

        InProcess
            .RailGrid([
                "solve",
                "day",
                folder.Root,
                "--out",
                folder["out"],
                .. settings.Select(setting => $"--set={setting}"),
            ])
            .Succeeded();

        var monday = JsonNode.Parse(folder.Read("out/days/Mon/result.json"))!;
        Assert.Null(monday["recommended"]);
        Assert.Contains("keep today's timetable. The nearest is", (string?)monday["answer"]);
        static IEnumerable<string> Times(string path) =>
            ReportReader.Sheet(path).Select(call => $"{call["station"]} {call["departure"]}").Order();
        Assert.Equal(Times(folder["timetable.csv"]), Times(folder["out/timetable.csv"]));
    }

    [Fact]
    public void The_summary_counts_the_timed_changes_that_a_plan_gives_up()
    {
        // Red reaches C two minutes before Blue leaves it, every ten minutes.
        using var feed = new SyntheticFeed();
        for (var run = 0; run < 24; run++)
        {
            var start = SyntheticFeed.At("06:00") + 600 * run;
            feed.Trip($"red{run}", "r1", "A B C", start).Trip($"blue{run}", "r2", "C D E", start + 360);
        }
        feed.Import();
        File.WriteAllText(
            Path.Combine(feed.Folder, "demand.csv"),
            "origin,destination,passengers,start,end\nA,E,900,06:00,09:50"
        );
        var scenario = Scenarios.Read(feed.Folder);
        var today = scenario.Today();
        var timed = new TimedChanges(scenario.Network, new Judgement(scenario, new PassengerModel(scenario), today));
        Trip Late(Trip trip) =>
            trip.Line == "Blue" && trip.Origin.Departure > 9 * Clock.Hour ? trip.Shifted(300) : trip;
        Assert.Contains("as often as today", timed.Sentence(today));
        Assert.Contains("Red for Cèdre to Blue for Elm at Cèdre 18 (24)", timed.Sentence([.. today.Select(Late)]));
    }

    [Fact]
    public void The_checker_finds_a_trip_that_is_too_quick_for_its_hour_and_excuses_todays()
    {
        var scenario = Scenarios.Example(Example);
        var rule = new RunningTimeRule(scenario);
        var midday = scenario.Today().First(trip => trip.Origin.Departure > 12 * Clock.Hour);
        List<Violation> Check(params Trip[] trips) =>
            [.. rule.Check(new Operation(scenario.Network, trips, Recurrence.Once))];
        Assert.Empty(Check([.. scenario.Today(), midday.Shifted(Clock.Hour)]));
        var violations = Check(midday.Shifted(-5 * Clock.Hour));
        Assert.Equal(5, violations.Count);
        Assert.All(violations, violation => Assert.Contains("runs for 100 s, and needs 110 s", violation.Description));
    }

    [Theory, MemberData(nameof(Networks))]
    public void Roughness_agrees_with_the_reference(int seed)
    {
        Thorough.Require();
        using var network = new RandomNetwork(seed, stations: 7, lines: 4);
        var trips = network.AddTimetable();
        var expected = RunningProgram.Reference("publishable.py", network.Folder.Root).Succeeded().Json["roughness"]!;
        Scenarios.AssertClose((double)expected, Roughness.Of(network.Read().Network, trips));
    }
}
