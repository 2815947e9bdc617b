using RailGrid.Core;

namespace RailGrid.Tests.Core;

public class WhatIfTests
{
    private static readonly string[] MarketClosed = ["what_if.closed_from=MAR", "what_if.closed_to=Central"];

    [Theory]
    [InlineData(25)]
    [InlineData(-40)]
    public void Growth_scales_every_journey_alike(int percent)
    {
        var usual = Scenarios.Example("riverton").Demand.On(Days.Tue);

        var grown = Scenarios.Example("riverton", $"what_if.demand_growth_pct={percent}").Demand.On(Days.Tue);

        Assert.Equal(usual.Length, grown.Length);
        Assert.All(usual.Zip(grown), pair =>
            Scenarios.AssertClose(pair.First.Passengers * (100 + percent) / 100, pair.Second.Passengers)
        );
    }

    [Theory]
    [InlineData("leaving")]
    [InlineData("arriving")]
    public void A_surge_adds_its_passengers_at_its_station_in_its_hours(string way)
    {
        var usual = Scenarios.Example("riverton").Demand.On(Days.Tue);
        var scenario = Scenarios.Example(
            "riverton",
            "what_if.surge_station=Stadium",
            "what_if.surge_passengers=6000",
            $"what_if.surge_way={way}",
            "what_if.surge_start=21:30",
            "what_if.surge_end=22:30"
        );
        var surged = scenario.Demand.On(Days.Tue);

        var extra = surged.Except(usual).ToList();
        Scenarios.AssertClose(6000, surged.Sum(flow => flow.Passengers) - usual.Sum(flow => flow.Passengers));
        Assert.All(extra, flow =>
        {
            var station = scenario.Network.Stations[way == "leaving" ? flow.Origin : flow.Destination];
            Assert.Equal(("STA", 21 * 3600 + 1800, 22 * 3600 + 1800), (station.Id, flow.Start, flow.End));
        });
    }

    [Fact]
    public void Those_whom_a_closure_cuts_off_are_counted_apart_and_carry_no_penalty()
    {
        var open = Scenarios.Example("riverton");
        var closed = Scenarios.Example("riverton", "what_if.closed_from=Northfield", "what_if.closed_to=University");
        string[] idle = ["Northfield", "Mill Lane"];
        bool IsIdle(int station) => idle.Contains(open.Network.Stations[station].Name);
        var theirs = open.Flows()
            .Where(flow => IsIdle(flow.Origin) || IsIdle(flow.Destination))
            .Sum(flow => flow.Passengers);

        Assert.Equal(theirs, closed.CutOffPassengers([]), 6);
        Assert.Equal(0, new PassengerModel(closed).Load(closed.Today()).Unserved, 6);
        Assert.Contains(closed.DemandNotes(), note =>
            note.StartsWith($"{theirs:N0} passengers then have no way", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Trains_turn_at_the_nearest_turnback_on_each_side_of_a_closure()
    {
        var scenario = Scenarios.Example("riverton", MarketClosed);

        var ends = scenario
            .Network.Patterns.Where(pattern => pattern.Direction == 0 && pattern.Line.StartsWith("Red-"))
            .Select(pattern => $"{IdOf(scenario, pattern.Calls[0])} {IdOf(scenario, pattern.Calls[^1])}");
        Assert.Equal(["FOU HAR", "NOR UNI"], ends.Order());
        Assert.Contains("No train calls at", Assert.Single(scenario.WhatIfs));
        Assert.Equal(TripsOf(Scenarios.Example("riverton"), "Green"), TripsOf(scenario, "Green"));
    }

    [Theory]
    [InlineData("day", "search.evaluations=5000")]
    [InlineData("routes", "search.evaluations=300", "period.start=08:00", "period.end=08:30")]
    [InlineData("first-train", "search.evaluations=2000")]
    public void No_plan_runs_over_closed_track(string planner, params string[] settings)
    {
        var scenario = Scenarios.Example("riverton", [.. MarketClosed, .. settings, "reliability.samples=2"]);

        var plans = Scenarios.Solve(planner, scenario).Plans;

        var planned = plans.SelectMany(plan => plan.Timetable).ToList();
        Assert.NotEmpty(planned);
        var called = planned.Concat(scenario.Timetable).SelectMany(trip => trip.Calls);
        Assert.DoesNotContain("MAR", called.Select(call => IdOf(scenario, call)).Distinct());
    }

    [Theory]
    [InlineData("is set without what_if.closed_to", "what_if.closed_from=MAR")]
    [InlineData("is set without what_if.surge_station", "what_if.surge_start=20:00")]
    [InlineData("Market", "what_if.closed_from=Markt", "what_if.closed_to=CEN")]
    [InlineData("no line runs between", "what_if.closed_from=MAR", "what_if.closed_to=WES")]
    [InlineData("no time within", "what_if.surge_station=STA", "what_if.surge_passengers=9", "what_if.surge_end=03:00")]
    public void Half_a_question_is_refused(string expected, params string[] settings)
    {
        var refusal = Assert.Throws<InputException>(() => Scenarios.Example("riverton", settings));

        Assert.Contains(expected, refusal.Message);
    }

    [Fact]
    public async Task A_what_if_is_applied_once_on_a_laptop_in_a_sweep_and_on_a_farm()
    {
        using var folder = new TempFolder();
        await using var server = await new TestServer().Start();
        using var scenario = TempFolder.CopyOf(Places.Example("four-stations"));
        File.AppendAllText(scenario["scenario.toml"], "\n[what_if]\ndemand_growth_pct = 50\n");
        string[] routes = ["routes", scenario.Root];

        InProcess.RailGrid(["solve", .. routes, "--out", folder["laptop"]]).Succeeded();
        InProcess.RailGrid(["solve", .. routes, "--out", folder["farm"], "--farm", server.Url]).Succeeded();
        InProcess
            .RailGrid(["sweep", .. routes, "--vary", "what_if.demand_growth_pct=0,50", "--out", folder["sweep"]])
            .Succeeded();

        Assert.Equal(Scenarios.RepeatableFiles(folder["laptop"]), Scenarios.RepeatableFiles(folder["farm"]));
        Assert.Equal(folder.Read("laptop/front.csv"), folder.Read("sweep/points/002/front.csv"));
        Assert.NotEqual(folder.Read("laptop/front.csv"), folder.Read("sweep/points/001/front.csv"));
    }

    private static string IdOf(Scenario scenario, Call call) => scenario.Network.Stations[call.Station].Id;

    private static Call[] TripsOf(Scenario scenario, string line) =>
        [.. scenario.Timetable.Where(trip => trip.Line == line).SelectMany(trip => trip.Calls)];
}
