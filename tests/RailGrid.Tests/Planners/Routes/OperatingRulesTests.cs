using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Routes;

namespace RailGrid.Tests.Routes;

/// <summary>On a synthetic railway A–B–C, with a slow line S and a fast one F on a track of its own.</summary>
public sealed class OperatingRulesTests : IDisposable
{
    private const string Limits = "line,min_headway_s,max_headway_s,days\n";
    private const string FleetColumns = "fleet,lines,capacity,turnaround_s,per_train_minute,trainsets\n";
    private readonly TempFolder folder = new();

    public OperatingRulesTests()
    {
        folder.Write(
            "scenario.toml",
            """
            [period]
            start = "08:00"
            end = "08:20"
            day = "Tue"
            [trains]
            capacity = 20
            safety_headway_s = 200
            turnaround_s = 0
            [cost]
            per_train_minute = 10
            [routes]
            min_headway_s = 300
            max_headway_s = 600
            step_s = 300
            tail_s = 600
            [search]
            evaluations = 2000
            """
        );
        folder.Write("stations.csv", "station,turnback\nA,1\nB,1\nC,1");
        folder.Write(
            "lines.csv",
            """
            line,direction,station,run_s,dwell_s,track
            S,0,A,0,0,
            S,0,B,150,0,
            S,0,C,150,0,
            S,1,C,0,0,
            S,1,B,150,0,
            S,1,A,150,0,
            F,0,A,0,0,
            F,0,B,120,0,fast
            F,0,C,120,0,fast
            F,1,C,0,0,
            F,1,B,120,0,fast
            F,1,A,120,0,fast
            """
        );
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,400");
    }

    public static TheoryData<string> Methods => ["enumerate", "evolve", "staged", "milp"];

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Methods))]
    public void Lines_on_their_own_tracks_both_run_at_the_shortest_headway(string method) =>
        Assert.Equal(["F:300", "S:300"], Headways(BestForPassengers(method)));

    [Theory, MemberData(nameof(Methods))]
    public void The_fleet_with_room_for_all_runs_although_it_is_dearer(string method)
    {
        folder.Write("fleets.csv", $"{FleetColumns}big,S,500,,30,\nsmall,F,5,,1,");

        var plan = Recommended(Solve($"routes.method={method}", "routes.max_routings=1", "routes.weights=[0.1,1]"));

        Assert.Equal(["S:300"], Headways(plan));
        Assert.Equal(30 * 8 * 5, plan.Figures.Number("cost"));
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_fleet_too_small_for_its_turnaround_leaves_the_work_to_another(string method)
    {
        folder.Write("fleets.csv", $"{FleetColumns}slow,S,,,,2\nfast,F,,900,,2");
        Assert.Equal(["S:300"], Headways(BestForPassengers(method)));
    }

    [Theory]
    [InlineData("enumerate")]
    [InlineData("evolve")]
    [InlineData("milp")]
    public void The_overall_cap_is_on_the_sum_of_the_fleets(string method)
    {
        folder.Write("fleets.csv", $"{FleetColumns}slow,S,,,,\nfast,F,,,,");
        var plan = BestForPassengers(method, "routes.max_trainsets=3");
        Assert.InRange(plan.Figures.Number("trainsets"), 2, 3);
        Assert.True(BestForPassengers(method).Figures.Number("trainsets") > 3);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Fleets_too_small_for_any_plan_are_named(string method)
    {
        folder.Write("fleets.csv", $"{FleetColumns}all,S F,,900,,1");
        var fault = Assert.Throws<InfeasibleException>(() => Solve($"routes.method={method}")).Fault;
        Assert.Equal(new Location("fleets.csv", 2), fault.Where);
        Assert.Contains("trainsets = 1 for fleet 'all'", $"{fault.Cause}");
    }

    [Fact]
    public void Units_are_reused_at_another_price_only_if_the_fleets_prices_keep_their_ratio()
    {
        byte[] FirstUnit(int price)
        {
            var problem = new RoutesProblem(Read($"cost.per_train_minute={price}"));
            return problem.Begin(seed: 1).Rounds().First().Units[0].Input;
        }

        Assert.Equal(FirstUnit(10), FirstUnit(20));
        folder.Write("fleets.csv", $"{FleetColumns}slow,S,,,15,\nfast,F,,,,");
        Assert.NotEqual(FirstUnit(10), FirstUnit(20));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Own_headways_replace_the_settings_and_a_note_says_so(string method)
    {
        folder.Write("line_limits.csv", $"{Limits}S,900,1000,\nF,450,450,");

        var solution = Solve($"routes.method={method}", "routes.weights=[0,1]");

        Assert.Equal(["F:450", "S:900"], Headways(Recommended(solution)));
        Assert.Contains(LineLimits.NoteOn(["S", "F"]), solution.ForAnyPlan);
    }

    [Theory]
    [InlineData("420,", "has no train")]
    [InlineData(",70", "% full")]
    public void Every_plan_for_a_peak_keeps_the_standards(string limits, string breach)
    {
        using var city = TempFolder.QuickRiverton();
        string[] peak = ["period.start=08:00", "period.end=09:00", "search.evaluations=3000", "routes.method=evolve"];
        city.Write("standards.csv", "start,end,max_gap_s,max_load_pct\n07:00,10:00,3600,\n");
        var unheld = Scenarios.Solve("routes", Scenarios.Read(city.Root, peak));
        city.Write("standards.csv", $"start,end,max_gap_s,max_load_pct\n07:00,10:00,{limits}\n");
        var scenario = Scenarios.Read(city.Root, peak);
        var model = new PassengerModel(scenario);
        string? Breach(Plan plan) =>
            new PeriodStandards(scenario).FirstBreach(new(scenario, model, [.. plan.Timetable]));

        var held = Scenarios.Solve("routes", scenario);

        Assert.Contains(breach, Breach(unheld.Plans[0]));
        Assert.All(held.Plans, plan => Assert.Null(Breach(plan)));
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_line_of_other_days_is_not_offered_and_its_sections_need_no_cover(string method)
    {
        folder.Write("stations.csv", "station\nA\nB\nC\nD");
        folder.Write("lines.csv", folder.Read("lines.csv") + "\nX,0,C,0,0,\nX,0,D,100,0,");
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,400\nA,D,10");
        folder.Write("line_limits.csv", $"{Limits}X,,,Sun\nF,,,Sat");
        Assert.Equal(["S:300"], Headways(BestForPassengers(method)));
    }

    [Theory]
    [InlineData("250,700", new[] { 300, 600 })]
    [InlineData("1,", new[] { 300, 600 })]
    [InlineData(",86400", new[] { 300, 600, 900, 1200 })]
    [InlineData("7000,9000", new[] { 7200 })]
    [InlineData("310,590", new[] { 590 })]
    public void Own_headways_keep_to_the_grid_and_the_period(string limits, int[] expected)
    {
        folder.Write("line_limits.csv", $"{Limits}S,{limits},");
        Assert.Equal(expected, new HeadwayGrid(Read()).Of("S"));
    }

    [Fact]
    public void A_limit_of_hours_adds_a_few_round_headways()
    {
        folder.Write("line_limits.csv", $"{Limits}S,,7200,");
        var grid = new HeadwayGrid(Read("routes.step_s=60", "period.end=09:00"));
        Assert.Equal([.. grid.Usual, .. Departures.Until(900, 300, 3600).Times()], grid.Of("S"));
    }

    [Theory]
    [InlineData("900,", "above routes.max_headway_s (600)")]
    [InlineData(",200", "below routes.min_headway_s (300)")]
    [InlineData("100,200", "below routes.step_s (300)")]
    public void Contradictory_limits_are_refused_at_their_row(string limits, string cause)
    {
        folder.Write("line_limits.csv", $"{Limits}F,,,\nS,{limits},");
        var fault = Assert.Throws<InputException>(() => Solve()).Faults.Single();
        Assert.Equal(new Location("line_limits.csv", 3), fault.Where);
        Assert.Contains(cause, $"{fault.Cause}");
    }

    [Fact]
    public void A_short_turn_has_its_parents_limits_and_the_checker_names_a_breach()
    {
        folder.Write("line_limits.csv", $"{Limits}F,600,900,");
        var problem = new RoutesProblem(Read("routes.generate=true"));
        var rules = problem.Rules;
        var line = Array.FindIndex(rules.Offered, offered => offered.Name == "F-A-B");
        Service[] tooOften = [new(rules.Lines[line][0], Headway: 300, Offset: 300)];
        var operation = new Operation(problem.Scenario.Network, [.. rules.Trips(tooOften)], Recurrence.Once);

        var violations = RoutesJudge.Checker(problem, tooOften).Check(operation);

        Assert.Equal([600, 900], rules.HeadwaysOf[line]);
        Assert.Contains(violations, violation => violation.Rule == "line limits");
    }

    [Fact]
    public void Short_turns_keep_their_parents_tracks_and_fleet_when_read_back()
    {
        folder.Write("fleets.csv", $"{FleetColumns}slow,S,,,,\nfast,F,,,,");
        var rules = new ServiceRules(Read("routes.generate=true"));
        Service Outward(string name) =>
            new(rules.Lines[Array.FindIndex(rules.Offered, line => line.Name == name)][0], Headway: 300, Offset: 300);
        WriteTimetable([.. rules.Trips([Outward("S-A-B"), Outward("F-A-B")])]);

        var scenario = Read();

        Assert.Empty(scenario.Conflicts(scenario.Timetable));
        var fleets = scenario.Timetable.Select(trip => scenario.Operating.Fleets.Of(trip).Name);
        Assert.Equal(["fast", "slow"], fleets.Distinct().Order());
    }

    [Fact]
    public void What_changes_is_said_of_the_trips_that_leave_within_the_period()
    {
        var patterns = Read().Network.Patterns;
        var allMorning = Departures.Until(6 * Clock.Hour + 60, 300, 10 * Clock.Hour).Times();
        WriteTimetable([.. patterns.SelectMany(pattern => allMorning.Select(pattern.TripAt))]);
        folder.Write("line_limits.csv", $"{Limits}S,600,600,\nF,,,Sun");

        var solution = Solve();

        Assert.Contains("Lines withdrawn: F.", solution.Notes);
        Assert.Contains(solution.Notes, note =>
            note.StartsWith("Longest gaps that grow: S 10 min", StringComparison.Ordinal)
        );
        var slow = solution.Changes!["lines"]![0]!;
        Assert.Equal(4, (int)slow["today_trips"]!);
        Assert.InRange((int)slow["trips"]!, 2, 3);
        Assert.All(solution.Plans, plan => Assert.Contains("F,0,0,4,", plan.Csv("line_changes.csv")));
    }

    private static Plan Recommended(Solution solution) => solution.Plans[solution.Recommended];

    /// <summary>Each line and its headway, as <c>S:300</c>.</summary>
    private static IEnumerable<string> Headways(Plan plan)
    {
        var services = $"{plan.Figures["services"]}".Split(' ').Select(service => service.Split('/', ':', '+'));
        return services.Select(words => $"{words[0]}:{words[2]}").Distinct().Order();
    }

    private Scenario Read(params string[] settings) => Scenarios.Read(folder.Root, settings);

    private Solution Solve(params string[] settings) => Scenarios.Solve("routes", Read(settings));

    private Plan BestForPassengers(string method, params string[] settings) =>
        Recommended(Solve([$"routes.method={method}", "routes.weights=[0,1]", .. settings]));

    private void WriteTimetable(Trip[] trips) =>
        File.WriteAllBytes(folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, Read().Network)));
}
