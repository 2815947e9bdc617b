using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Search;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

public sealed class FewChangesTests(NearToday day) : IClassFixture<NearToday>
{
    private TempFolder City => day.City;

    [Fact]
    public void Every_plan_keeps_the_limit_as_the_reference_counts_it()
    {
        foreach (var plan in Sheet(City["out/front.csv"]))
        {
            var timetable = City[$"out/plans/{plan["plan"]}/timetable.csv"];
            var expected = (int)
                RunningProgram.Reference("publishable.py", City.Root, timetable).Succeeded().Json["changed_trips"]!;
            Assert.InRange(expected, 1, NearToday.MostChanged);
            Assert.Equal(expected, int.Parse(plan["changed_trips"]));
            Assert.Equal(expected, (int)day.Evaluate(timetable)["changed_trips"]!);
            InProcess.RailGrid("check", City.Root, "--timetable", timetable).Succeeded();
        }
    }

    [Fact]
    public void Each_proposal_alone_gives_the_figures_that_it_promises()
    {
        Thorough.Require();
        // Today's trips, with their empty runs on the track as a plan's are.
        var today = day.Run("unchanged", ["solve", "day"], "day.given=today")["plans"]![0]!;
        var proposals = StoredProposals.Rows(new StoredPlan(City["out"], null, ReadOptions.Quiet));
        Assert.True(proposals.Count > 1, "the plan is one step");
        foreach (var proposal in proposals.Take(3))
        {
            InProcess
                .RailGrid("accept", City["out"], $"--proposals={proposal.Proposal}", "--out", City["one"])
                .Succeeded();
            InProcess.RailGrid("check", City.Root, "--timetable", City["one"]).Succeeded();
            var judged = day.Evaluate(City["one"]);
            Assert.Equal(proposal.Trips, (int)judged["changed_trips"]!);
            Assert.Equal(proposal.CostChange, (double)judged["cost"]! - (double)today["cost"]!, 0.1);
            Assert.Equal(
                proposal.PassengerMinChange,
                (double)judged["passenger_min"]! - (double)today["passenger_min"]!,
                0.1
            );
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Any_proposals_keep_the_rules_or_name_one_that_they_need(int seed)
    {
        var plan = new OpenPlan(City["out"], null, ReadOptions.Quiet);
        var all = StoredProposals
            .Rows(new StoredPlan(City["out"], null, ReadOptions.Quiet))
            .Select(row => row.Proposal)
            .ToList();
        var random = new RandomStream(seed);
        var ticked = random.Shuffled(all)[..random.Between(1, all.Count)];

        WorkingTimetable? taken = null;
        var refusal = Record.Exception(() =>
        {
            taken = plan.Take(ticked, new("proposals"));
        });

        if (taken is null)
            Assert.Matches(@"needs? proposals? \d", refusal!.Message);
        else
            Assert.Empty(plan.Try(taken).Broken);
    }

    public static TheoryData<int> Seeds() => Scenarios.Seeds(12);

    [Fact]
    public void All_proposals_together_are_the_plan()
    {
        var plan = new OpenPlan(City["out"], null, ReadOptions.Quiet);
        var all = StoredProposals
            .Rows(new StoredPlan(City["out"], null, ReadOptions.Quiet))
            .ConvertAll(row => row.Proposal);
        Assert.Equal(0, new ChangedTrips(plan.Timetable.Trips, plan.Take(all, new("proposals")).Trips).Count);
    }

    [Fact]
    public void A_proposal_that_the_plan_has_not_is_refused()
    {
        var outcome = InProcess.RailGrid("accept", City["out"], "--proposals=999", "--out", City["none"]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("999", outcome.Error);
    }

    [Fact]
    public void Conflicts_that_today_has_are_listed_and_no_changed_train_has_one()
    {
        Thorough.Require();
        const string Stricter = "trains.safety_headway_s=181";
        var result = day.Run("strict", ["solve", "day"], Stricter, "day.max_changed_trips=20");
        var folder = City[$"strict/plans/{result["plans"]![0]!["plan"]}"];
        var scenario = Scenarios.Read(City.Root, Stricter);
        var trips = TimetableSource.Read(folder, scenario, ReadOptions.Quiet).Trips;
        var changed = trips.Except(scenario.Today(), ChangedTrips.AsPublished).Select(trip => trip.Name).ToHashSet();
        var conflicts = scenario.Conflicts(trips);

        Assert.NotEmpty(changed);
        Assert.NotEmpty(conflicts);
        Assert.DoesNotContain(conflicts, conflict => conflict.Trips.Any(changed.Contains));
        Assert.Equal(
            (int)result["plans"]![0]!["inherited_conflicts"]!,
            File.ReadLines(Path.Combine(folder, "inherited_conflicts.csv")).Count() - 1
        );
        Assert.True((int)result["plans"]![0]!["inherited_conflicts"]! >= conflicts.Count);
    }

    [Fact]
    public void Locked_trips_may_be_as_close_as_they_are_today()
    {
        Thorough.Require();
        const string Stricter = "trains.safety_headway_s=181";
        using var locked = new NearToday();
        var scenario = Scenarios.Read(locked.City.Root, Stricter);
        var close = scenario.Conflicts(scenario.Today())[0].Trips;
        var trips = scenario.Today().Where(trip => close.Contains(trip.Name)).ToArray();
        File.WriteAllBytes(
            locked.City["locked_trips.csv"],
            CsvWriter.ToBytes(TimetableSheet.Of(trips, scenario.Network))
        );

        var plan = locked.Run("locked", ["solve", "day"], Stricter)["plans"]![0]!;

        var planned = TimetableSource
            .Read(locked.City[$"locked/plans/{plan["plan"]}"], scenario, ReadOptions.Quiet)
            .Trips;
        Assert.Empty(trips.Except(planned, ChangedTrips.AsPublished));
        Assert.InRange((int)plan["inherited_conflicts"]!, 1, 100);
    }

    [Fact]
    public void A_plan_that_starts_from_another_counts_its_changes_against_that()
    {
        Thorough.Require();
        var result = day.Run("next", ["solve", "day"], $"day.start_from={City["out"]}", "day.max_changed_trips=10");
        var scenario = Scenarios.Read(City.Root);
        var start = TimetableSource.Read(day.Plan, scenario, ReadOptions.Quiet).Trips;
        foreach (var plan in result["plans"]!.AsArray())
        {
            var trips = TimetableSource.Read(City[$"next/plans/{plan!["plan"]}"], scenario, ReadOptions.Quiet).Trips;
            Assert.Equal(new ChangedTrips(start, trips).Count, (int)plan["changed_trips"]!);
            Assert.InRange((int)plan["changed_trips"]!, 0, 10);
        }
        Assert.Equal((double)day.Result["today"]!["cost"]!, (double)result["today"]!["cost"]!);
    }

    [Fact]
    public void The_fewest_changes_save_what_was_asked()
    {
        Thorough.Require();
        var result = day.Run("fewest", ["ask", "fewest-changes", "--save=1"]);
        var plan = NearToday.Recommended(result);
        Assert.InRange((double)plan["cost_change_pct"]!, -100, -1);
        Assert.InRange((double)plan["expected_passenger_min_change_pct"]!, -100, 0);
        Assert.InRange((int)plan["changed_trips"]!, 1, NearToday.MostChanged);
        Assert.Contains($"{plan["changed_trips"]} ", Reply(result));
    }

    [Fact]
    public void The_best_plan_at_todays_cost_has_the_least_time_lost_of_those_that_cost_no_more()
    {
        var result = day.Run("same-cost", ["ask", "todays-cost"]);
        var affordable = result["plans"]!
            .AsArray()
            .Where(plan => (double)plan!["cost"]! <= (double)result["today"]!["cost"]!);
        Assert.Same(affordable.MinBy(plan => (double)plan!["expected_passenger_min"]!), NearToday.Recommended(result));
        Assert.InRange((double)NearToday.Recommended(result)["expected_passenger_min_change_pct"]!, -100, -1);
    }

    [Fact]
    public void Further_trainsets_are_told_one_by_one_with_their_lines_and_hours()
    {
        Thorough.Require();
        var result = day.Run("further", ["ask", "further-trainsets", "--more=2"]);
        var today = (int)result["today"]!["trainsets"]!;
        Assert.Contains(result["plans"]!.AsArray(), plan => (int)plan!["trainsets"]! == today + 1);
        Assert.All(result["plans"]!.AsArray(), plan => Assert.InRange((int)plan!["trainsets"]!, 1, today + 2));
        Assert.Matches(@"(Red|Blue|Green).*\d\d:\d\d to \d\d:\d\d", Reply(result));
    }

    [Fact]
    public async Task The_report_lists_the_proposals_and_colours_trains_by_their_worth()
    {
        await using var browser = await OpenReport(City["out/report.html"]);
        var proposals = StoredProposals.Rows(new StoredPlan(City["out"], null, ReadOptions.Quiet));
        Assert.Equal(proposals.Select(row => row.Text), (await browser.Page.Rows("#proposals")).Select(row => row[1]));

        await browser.Page.Choose("Colour by", "worth");
        Assert.Contains("Worth for its cost", await browser.Page.InnerHTMLAsync("#diagram"));
        await browser.Page.FocusAsync("#diagram svg");
        await browser.Page.Keyboard.PressAsync("ArrowDown");
        Assert.Matches(
            @"costs [\d,.]+ EUR and saves [\d,.]+ passenger-min",
            await browser.Page.InnerTextAsync("#diagram .readout")
        );
        await browser.AssertTidy("proposals");
    }

    private static string Reply(JsonNode result) => string.Join(' ', result["reply"]!["summary"]!.AsArray());
}
