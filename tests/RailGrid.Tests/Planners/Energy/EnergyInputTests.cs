using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Energy;

namespace RailGrid.Tests.Energy;

public class EnergyInputTests
{
    [Theory]
    [InlineData("lines.csv", "105,60,3.9", "105,60,", "lines.csv:5: there is no distance from Station 3 to Station 4")]
    [InlineData(
        "lines.csv",
        "105,60,3.9",
        "105,60,2.1",
        "lines.csv:5: there is no distance from Station 3 to Station 4"
    )]
    [InlineData(
        "lines.csv",
        "105,60,3.9",
        "104,60,3.9",
        "lines.csv:5: no train can run the 1700 m from Station 3 to Station 4 in 104 s: it needs 104.3 s"
    )]
    [InlineData(
        "state_trains.csv",
        "2,1,0,3",
        "2,1,0,9",
        "state_trains.csv:3: train '2' does not stop at this station"
    )]
    [InlineData("state_trains.csv", "2,1,0,3", "1,1,0,3", "state_trains.csv:3: train '1' is already on line 2")]
    [InlineData("state_trains.csv", "2,1,0,3", "2,,,3", "state_trains.csv:3: train '2' has no line")]
    [InlineData("state_trains.csv", "00:42:30", "", "state_trains.csv:3: train '2' is under way, but has no arrival")]
    [InlineData(
        "state_trains.csv",
        "00:42:30",
        "02:00",
        "state_trains.csv:3: arrival '02:00' is not before period.end"
    )]
    [InlineData("state_on_board.csv", "1,5,130", "3,5,130", "state_on_board.csv:2: train '3' is not under way")]
    [InlineData(
        "state_on_board.csv",
        "1,5,130",
        "1,5,1501",
        "state_on_board.csv:2: train '1' now holds more than trains.capacity"
    )]
    [InlineData(
        "state_waiting.csv",
        "2,1,0,3",
        "2,2,0,3",
        "state_waiting.csv:2: destination '3' cannot be reached from this station on this line"
    )]
    public void A_faulty_row_is_named(string file, string old, string replacement, string message)
    {
        using var folder = TempFolder.CopyOf(Places.Example("two-loops"));
        folder.Edit(file, old, replacement);
        Assert.Contains(message, Assert.Throws<InputException>(() => Pose(folder)).Message);
    }

    [Theory]
    [InlineData("energy.services=30", "period.end")]
    [InlineData("energy.max_headway_s=100", "energy.max_headway_s")]
    public void Rules_that_no_plan_can_keep_are_named(string setting, string rule) =>
        Assert.Contains(
            rule,
            Assert.Throws<InfeasibleException>(() => new EnergyProblem(Scenarios.Example("two-loops", setting))).Message
        );

    [Fact]
    public void A_gradient_holds_both_ways_and_a_speed_limit_can_rule_a_running_time_out()
    {
        using var folder = Shuttle();
        folder.Write("track.csv", "from,to,gradient_permille\nA,B,10\n");
        var railway = Pose(folder).Railway;
        Assert.Equal(
            [("A to B", 0.01), ("B to A", -0.01), ("B to C", 0), ("C to B", 0)],
            railway
                .Runs.Where(run => run.IsPlanned)
                .Select(run =>
                    (railway.Scenario.Network.Describe(railway.SectionOf(run)), Math.Round(run.Profile!.Gradient, 9))
                )
                .Distinct()
                .Order()
        );

        folder.Write("track.csv", "from,to,max_speed_kmh\nB,C,30\n");
        Assert.Contains("1000 m from B to C in 80 s", Assert.Throws<InputException>(() => Pose(folder)).Message);
        folder.Write("track.csv", "from,to\nA,C\n");
        Assert.Contains(
            "track.csv:2: no line runs straight from A to C",
            Assert.Throws<InputException>(() => Pose(folder)).Message
        );
    }

    [Fact]
    public void Todays_timetable_gives_the_starting_state_and_stated_facts_replace_it()
    {
        using var folder = Shuttle();

        // One passenger a second goes from A to C. The train of 07:59 took five minutes' worth, and is due at B at
        // 08:00:20.
        var crowd = Pose(folder).Crowd;
        Assert.Equal(
            (60, 300),
            (
                Math.Round(crowd.Waiting.Sum(queue => queue.Sum()), 6),
                Math.Round(crowd.Riding.Sum(riders => riders.ByDestination.Sum()), 6)
            )
        );

        folder.Write("state_trains.csv", "train,station,arrival\nout3,B,08:02:00\n");
        folder.Write("state_on_board.csv", "train,destination,passengers\nout3,B,40\nout3,C,2\n");
        folder.Write("state_waiting.csv", "station,destination,passengers\nA,B,700\n");
        Assert.Equal(742, Pose(folder).Crowd.Count(), 1e-6);
        var plan = Scenarios.Solve("energy", Scenarios.Read(folder.Root, "energy.front=[]", "energy.starts=1")).Best();
        Assert.Equal("08:02:00", Clock.Format(plan.Timetable.Single(trip => trip.Name == "out3").Calls[0].Arrival));
        Assert.Equal("40.00", plan.Rows("loads.csv").Single(row => row["trip"] == "out3")["alighted"]);

        folder.Write("state_trains.csv", "train,station,arrival\nout99,B,08:02:00\n");
        Assert.Contains(
            "state_trains.csv:2: train 'out99' is not a trip",
            Assert.Throws<InputException>(() => Pose(folder)).Message
        );
    }

    [Theory, InlineData("sqp"), InlineData("ga"), InlineData("fixed-headway")]
    public void Windows_without_trains_are_passed_over(string method)
    {
        using var folder = Shuttle();
        var scenario = Scenarios.Read(
            folder.Root,
            $"energy.method={method}",
            "period.start=06:00",
            "period.end=10:00",
            "energy.starts=2",
            "search.evaluations=2000"
        );
        var plan = Scenarios.Solve("energy", scenario).Best();
        plan.AssertKeepsRules(scenario);
        Assert.Equal(20, plan.Timetable.Count);
    }

    [Theory, InlineData("B,08:00:10"), InlineData("B,08:03:00"), InlineData("C,08:01:00")]
    public void Another_trainset_has_taken_the_next_trip_of_a_train_that_is_stated_to_be_late(string position)
    {
        // The trainset of back2 is to work out3 next, which has already left.
        using var folder = Shuttle();
        folder.Write("state_trains.csv", $"train,station,arrival\nback2,{position}\n");
        var scenario = Scenarios.Read(folder.Root, "trains.turnaround_s=60", "energy.front=[]", "energy.starts=1");

        var duties = Scenarios.Solve("energy", scenario).Best().Rows("circulation.csv");

        string TrainsetOf(string trip) => duties.Single(row => row["trip"] == trip)["trainset"];
        Assert.NotEqual(TrainsetOf("back2"), TrainsetOf("out3"));
    }

    [Fact]
    public void A_trainset_on_two_trips_at_once_breaks_a_rule()
    {
        using var folder = Shuttle();
        folder.Write("state_trains.csv", "train,station,arrival\nback2,B,08:00:10\n");
        var problem = new EnergyProblem(Scenarios.Read(folder.Root, "trains.turnaround_s=60"));
        var figures = problem.Simulate(problem.Whole(problem.Reference)).ByRun;
        var workings = problem.Railway.Workings;
        var late = Array.FindIndex(workings, working => working.Train == "back2");
        var spare = workings[late + 1].Trainset;
        foreach (var (index, working) in workings.Index().Where(own => own.Item.Trainset == spare))
            workings[index] = working with { Trainset = workings[late].Trainset };

        var violations = new EnergyRules(problem.Railway, problem.Reference, figures).Check();

        Assert.NotEmpty(violations);
        Assert.All(violations, violation => Assert.Equal("one trip at a time", violation.Rule));
    }

    private static EnergyProblem Pose(TempFolder folder) => new(Scenarios.Read(folder.Root));

    /// <summary>Three stations a kilometre apart, with a train each way every five minutes from 07:44.</summary>
    private static TempFolder Shuttle()
    {
        var folder = new TempFolder();
        folder.Write("scenario.toml", "format = 1\n[period]\nstart = \"08:00\"\nend = \"08:20\"\n");
        folder.Write("stations.csv", "station\nA\nB\nC\n");
        folder.Write(
            "lines.csv",
            """
            line,direction,station,run_s,dwell_s,km
            L,0,A,0,0,0
            L,0,B,80,30,1
            L,0,C,80,0,2
            L,1,C,0,0,0
            L,1,B,80,30,1
            L,1,A,80,0,2
            """
        );
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,1200\n");
        var network = Scenarios.Read(folder.Root).Network;
        Trip[] trips =
        [
            .. network.Patterns.SelectMany(pattern =>
                Enumerable
                    .Range(0, 10)
                    .Select(k =>
                        pattern.TripAt(27_840 + 300 * k) with
                        {
                            Name = $"{(pattern.Direction == 0 ? "out" : "back")}{k}",
                        }
                    )
            ),
        ];
        File.WriteAllBytes(folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));
        return folder;
    }
}
