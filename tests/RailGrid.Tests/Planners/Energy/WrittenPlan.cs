using RailGrid.Core;

namespace RailGrid.Tests.Energy;

/// <summary>Checks a plan from its files and the scenario alone. For the default train on level track.</summary>
internal static class WrittenPlan
{
    public static List<Dictionary<string, string>> Rows(this Plan plan, string file) =>
        plan.Csv(file).Trim().Split('\n').Select(row => row.Split(',')).ToList() is [var header, .. var rows]
            ? rows.ConvertAll(row => header.Zip(row).ToDictionary())
            : [];

    public static Plan Best(this Solution solution) => solution.Plans[solution.Recommended];

    public static void AssertKeepsRules(this Plan plan, Scenario scenario)
    {
        var hops = plan
            .Timetable.SelectMany(trip =>
                trip.Calls.Zip(trip.Calls.Skip(1), (from, to) => new WrittenRun(trip, from, to))
            )
            .ToList();
        AssertRunsAndDwells(plan, hops, scenario);
        AssertHeadways(hops, scenario);
        AssertTurnarounds(plan, scenario);
        var energy = plan.Rows("runs.csv").Sum(run => double.Parse(run["energy_kwh"]));
        Assert.Equal(plan.Figures.Number("energy_kwh"), energy, 0.01);
    }

    private static void AssertRunsAndDwells(Plan plan, List<WrittenRun> hops, Scenario scenario)
    {
        var loads = plan.Rows("loads.csv");
        var runs = plan.Rows("runs.csv");
        Assert.Equal((hops.Count, hops.Count), (loads.Count, runs.Count));
        var limit = scenario.Get(EnergySettings.MaxSpeed) / 3.6;
        var longestDwell = scenario.Get(EnergySettings.MaxDwell);
        var doors = scenario.Get(EnergySettings.Doors);
        foreach (var ((trip, from, to), load, run) in hops.Zip(loads, runs))
        {
            double Cell(string column) => double.Parse(load.GetValueOrDefault(column) ?? run[column]);
            var pattern = scenario.Network.Find(trip.Line, trip.Direction)!;
            var seconds = to.Arrival - from.Departure;
            var speed = Cell("top_speed_kmh") / 3.6;
            var call = pattern.Sections().ToList().IndexOf(new(from.Station, to.Station));
            var metres = 1000 * (pattern.Km![call + 1] - pattern.Km[call])!.Value;
            var scheduled = pattern.Calls[call + 1].Arrival - pattern.Calls[call].Departure;
            var shortest = metres >= limit * limit / 0.8 ? metres / limit + limit / 0.8 : 2 * Math.Sqrt(metres / 0.8);
            Assert.Equal(
                (trip.Name, Clock.Format(from.Departure), seconds),
                (run["trip"], run["departure"], (int)Cell("run_s"))
            );
            Assert.InRange(
                seconds,
                shortest - 1e-6,
                Math.Max(scheduled, 1.2 * Math.Max(shortest, 0.9 * scheduled)) + 1e-6
            );
            Assert.Equal(
                metres,
                speed * (Cell("hold_s") + (Cell("accelerate_s") + Cell("brake_s")) / 2),
                0.001 * metres
            );
            Assert.InRange(Cell("load"), 0, scenario.Get(ScenarioSettings.Capacity));
            Assert.InRange(
                from.Departure,
                scenario.Start,
                scenario.Timetable.Length > 0 ? int.MaxValue : scenario.End - seconds
            );
            if (call == 0)
                continue;

            var need =
                4.002
                + 0.047 * Cell("alighted")
                + Cell("boarded")
                    * (
                        scenario.Get(EnergySettings.DwellBoarding)
                        + 1e-6 * Math.Pow((Cell("boarded") + Cell("left_behind")) / doors, 3)
                    );
            Assert.InRange(from.Departure - from.Arrival, Math.Clamp(need - 0.02, 30, longestDwell), longestDwell);
        }
    }

    private static void AssertHeadways(List<WrittenRun> hops, Scenario scenario)
    {
        var tracks = hops.OrderBy(hop => hop.From.Departure).GroupBy(hop => (hop.From.Station, hop.To.Station));
        foreach (var (ahead, behind) in tracks.SelectMany(track => track.Zip(track.Skip(1))))
        {
            Assert.True(
                behind.From.Arrival < scenario.Start
                    || behind.From.Arrival - ahead.From.Departure >= scenario.Get(EnergySettings.MinHeadway)
            );
            Assert.InRange(
                behind.From.Departure - ahead.From.Departure,
                scenario.Get(ScenarioSettings.SafetyHeadway),
                scenario.Get(EnergySettings.MaxHeadway) ?? int.MaxValue
            );
        }
    }

    private static void AssertTurnarounds(Plan plan, Scenario scenario)
    {
        var named = plan.Timetable.ToDictionary(trip => trip.Name);
        Assert.All(
            plan.Rows("circulation.csv")
                .GroupBy(row => row["trainset"], row => named[row["trip"]])
                .SelectMany(duty => duty.Zip(duty.Skip(1))),
            pair =>
                Assert.True(
                    pair.Second.Calls[0].Departure - pair.First.Calls[^1].Arrival
                        >= scenario.Get(ScenarioSettings.Turnaround)
                )
        );
    }

    private sealed record WrittenRun(Trip Trip, Call From, Call To);
}
