using System.IO.Compression;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Tests;

/// <summary>
/// The example with through trains, an express, a single track and a one-platform terminus, under every planner.
/// </summary>
public sealed class SuburbanTests : IDisposable
{
    private const string Example = "suburban";

    private static readonly string[] Quick = ["search.evaluations=150000", "day.max_plans=2", "reliability.samples=2"];
    private static readonly string[] Peak = ["period.start=08:00", "period.end=09:00", "reliability.samples=2"];

    private readonly TempFolder folder = TempFolder.CopyOf(Places.Example(Example));

    public static TheoryData<int> Seeds => Scenarios.Seeds(3);

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Seeds))]
    public void Its_plan_beats_today_in_both(int seed)
    {
        var scenario = Scenarios.Example(Example, [.. Quick, "search.evaluations=400000"]);
        Assert.Empty(new TimetableAudit(scenario, scenario.Timetable, null).Violations());

        var solution = Scenarios.Solve("day", scenario, seed);
        var figures = solution.Plans[solution.Recommended].Figures;
        Assert.InRange(figures.Number("cost_change_pct"), -100, -1);
        Assert.InRange(figures.Number("expected_passenger_min_change_pct"), -100, -1);
    }

    [Fact]
    public async Task Platforms_reach_the_workbook_the_feed_and_the_report()
    {
        Thorough.Require();
        var plan = Solve("day", Quick);
        var uses = ReportReader.Sheet(Path.Combine(plan, "platform_use.csv"));
        Assert.Equal(["1"], uses.Where(use => use["station"] == "EAS").Select(use => use["platform"]).Distinct());

        InProcess
            .RailGrid("export", "gtfs", folder["out"], "--plan", Path.GetFileName(plan), "--out", folder["feed.zip"])
            .Succeeded();
        ZipFile.ExtractToDirectory(folder["feed.zip"], folder["feed"]);
        var codeOf = ReportReader
            .Sheet(folder["feed/stops.txt"])
            .Where(stop => stop["parent_station"] == "CEN")
            .ToDictionary(stop => stop["stop_id"], stop => stop["platform_code"]);
        var exported = ReportReader
            .Sheet(folder["feed/stop_times.txt"])
            .Where(call => codeOf.ContainsKey(call["stop_id"]))
            .Select(call => (call["trip_id"], codeOf[call["stop_id"]]));
        var planned = uses.Where(use => use["station"] == "CEN")
            .SelectMany(use =>
                new[] { (Trip: use["arrives_as"], use["platform"]), (Trip: use["leaves_as"], use["platform"]) }
            );
        Assert.Equal(
            planned.Where(own => own.Trip != "" && !own.Trip.StartsWith("empty", StringComparison.Ordinal)).ToHashSet(),
            exported.ToHashSet()
        );

        var stored = new StoredPlan(
            folder["out"],
            Path.GetFileName(plan),
            ReadOptions.From(Settings.Defaults, Hearing.Nothing)
        );
        var east = new LineTable([.. stored.Trips.Where(trip => LineWay.Of(trip) == new LineWay("East", 0))]);
        Assert.Equal(uses.Length + 1, PlatformPage.Of(stored).Single().Rows.Count());
        Assert.Equal(
            ["plat", "1"],
            LinePages.Of(east, stored, new TrainNumbers([east], [])).Single().Rows.Last().Cells.Skip(1).Distinct()
        );

        await using var browser = await ReportReader.OpenReport(folder["out/report.html"]);
        await browser.Page.Choose("Station", "Central");
        await browser.Page.Choose("Line", "Branch");
        Assert.Equal(
            uses.Count(use => use["station"] == "CEN"),
            await browser.Page.Locator("#platforms .visit").CountAsync()
        );
        Assert.Equal(3, await browser.Page.Locator("#diagram .single-track").CountAsync());
        Assert.Equal(1, await browser.Page.Locator("#diagram .passing-place").CountAsync());
        await browser.AssertTidy("suburban");
    }

    [Theory]
    [InlineData("single track", "what_if.single_line_from=Docks", "what_if.single_line_to=FAR")]
    [InlineData("platforms", "what_if.platform_out_at=Loom Cross", "what_if.platform_out=1")]
    public void A_plan_gets_round_engineering_works_that_today_runs_into(string rule, params string[] works)
    {
        Thorough.Require();
        string[] settings = [.. works, "what_if.works_start=10:00", "what_if.works_end=14:00"];
        var scenario = Scenarios.Read(folder.Root, settings);
        folder.Edit("line_limits.csv", "21:20,2400", "21:20,3600");
        var todays = new TimetableAudit(scenario, scenario.Timetable, null).Violations();
        Assert.NotEmpty(todays);
        Assert.All(todays, violation => Assert.Equal(rule, violation.Rule));
        Assert.All(todays, violation => Assert.InRange(violation.Time!.Value, 9.9 * Clock.Hour, 14 * Clock.Hour));

        var plan = Solve("day", [.. Quick, .. settings]);
        Assert.Contains("cannot be run during the works", folder.Read("out/result.json"));
        InProcess
            .RailGrid([
                "check",
                folder.Root,
                "--timetable",
                Path.Combine(plan, "timetable.csv"),
                .. settings.Select(setting => $"--set={setting}"),
            ])
            .Succeeded();
    }

    [Theory]
    [InlineData("does not say how many platforms DOC has", "what_if.platform_out_at=Docks")]
    [InlineData("has no platform '7'", "what_if.platform_out_at=CEN", "what_if.platform_out=7")]
    [InlineData("no line runs from Eastcliff to Torside", "what_if.single_line_from=EAS", "what_if.single_line_to=TOR")]
    [InlineData("no track or platform is out of use", "what_if.works_start=10:00")]
    [InlineData("no time within the period", "what_if.platform_out_at=CEN", "what_if.works_end=04:00")]
    public void Works_that_make_no_sense_are_refused(string said, params string[] settings) =>
        Assert.Contains(said, Assert.Throws<InputException>(() => Scenarios.Read(folder.Root, settings)).Message);

    [Fact]
    public void A_closure_keeps_the_links_and_the_single_track_that_are_left()
    {
        folder.Edit("stations.csv", "Loom Cross,0", "Loom Cross,1");
        folder.Edit("stations.csv", "Hatch Junction,0", "Hatch Junction,1");
        var shorter = Scenarios.Read(folder.Root, "what_if.closed_from=LOO", "what_if.closed_to=TOR");
        var cut = Scenarios.Read(folder.Root, "what_if.closed_from=HAT", "what_if.closed_to=CRO");

        Assert.Equal(2, shorter.Operating.SingleSections.Length);
        Assert.Equal(2, cut.Network.Through.Links.Count);
        Assert.Equal(132, cut.Timetable.Length - cut.Network.Through.Join(cut.Timetable).Count);
    }

    [Fact]
    public void Locked_through_trains_stay_one_train_and_a_week_of_days_keeps_every_rule()
    {
        var rows = folder.Read("timetable.csv").Split('\n');
        string[] kept = ["trip,", "West-0-08:00:00", "East-0-08:18:00"];
        folder.Write(
            "locked_trips.csv",
            string.Join('\n', rows.Where(row => kept.Any(start => row.StartsWith(start, StringComparison.Ordinal))))
        );
        Solve("day", [.. Quick, "day.days=[\"Mon\"]"]);

        Assert.Contains("Mon-West-0-08:00:00,CEN,Mon-East-0-08:18:00", folder.Read("out/through_trains.csv"));
        Assert.Contains(",Mon", folder.Read("out/platform_use.csv"));
        InProcess
            .RailGrid("check", folder.Root, "--timetable", folder["out/timetable.csv"], "--set", "period.day=Mon")
            .Succeeded();
    }

    [Theory]
    [InlineData("routes")]
    [InlineData("first-train")]
    public void A_planner_that_cannot_keep_through_trains_says_so(string planner)
    {
        var refusal = Assert.Throws<InfeasibleException>(() =>
            PlannerCatalogue.Named(planner).Pose(Scenarios.Read(folder.Root))
        );
        Assert.Contains("through_running.csv:2", refusal.Message);
        Assert.Contains("West/0 runs through as East/0 at Central", refusal.Message);
    }

    [Theory]
    [InlineData(
        "routes",
        "routes.method=evolve",
        "routes.max_routings=4",
        "routes.min_headway_s=600",
        "routes.max_headway_s=1800",
        "search.evaluations=3000"
    )]
    [InlineData(
        "first-train",
        "period.start=05:00",
        "period.end=07:30",
        "first_train.max_headway_s=1800",
        "search.evaluations=3000"
    )]
    public void Without_them_it_keeps_the_track_and_the_platforms(string planner, params string[] settings)
    {
        File.Delete(folder["through_running.csv"]);
        folder.Edit("platforms.csv", "CEN,4", "CEN,8");
        var scenario = Scenarios.Read(folder.Root, [.. Peak, .. settings]);
        var plans = Scenarios.Solve(planner, scenario).Plans;
        Assert.NotEmpty(plans);
        Assert.All(plans, plan =>
            Assert.Empty(
                TimetableChecker.For(scenario).Check(new Operation(scenario.Network, plan.Timetable, Recurrence.Once))
            )
        );
    }

    [Fact]
    public void An_energy_plan_keeps_the_whole_railway()
    {
        folder.Write("lines.csv", WithKilometres(folder.Read("lines.csv")));
        var plan = Solve("energy", [.. Peak, "period.end=08:30", "energy.max_speed_kmh=120"]);
        var scenario = Scenarios.Read(folder.Root);
        var day = TimetableSource.Read(Path.Combine(plan, "whole_day.csv"), scenario, ReadOptions.Quiet).Trips;

        Assert.DoesNotContain(new TimetableAudit(scenario, day, null).Violations(), Unplannable.IsOfTheRailway);
        Assert.Equal(132, day.Length - scenario.Network.Through.Join(day).Count);
        Assert.Contains(day, trip =>
            !trip.Calls.SequenceEqual(scenario.Timetable.Single(own => own.Name == trip.Name).Calls)
        );
    }

    /// <summary>As if trains ran at 54 km/h.</summary>
    private static string WithKilometres(string lines)
    {
        double km = 0;
        string Measured(string row)
        {
            var seconds = int.Parse(row.Split(',')[3]);
            km = seconds == 0 ? 0 : km + 0.015 * seconds;
            return $"{row},{km:0.000}\n";
        }
        var rows = lines.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return $"{rows[0]},km\n{string.Concat(rows[1..].Select(Measured))}";
    }

    /// <summary>Returns the folder of the recommended plan, or else of the first.</summary>
    private string Solve(string planner, string[] settings)
    {
        InProcess
            .RailGrid([
                "solve",
                planner,
                folder.Root,
                "--out",
                folder["out"],
                .. settings.Select(setting => $"--set={setting}"),
            ])
            .Succeeded();
        return folder[$"out/plans/{ResultFolder.SummaryIn(folder["out"])!["recommended"] ?? "p001"}"];
    }
}
