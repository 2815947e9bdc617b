using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>What the judge and the checker make of the railway's tables.</summary>
public sealed class RailwayRuleTests : IDisposable
{
    private const string Through = "from_line,from_direction,station,to_line,to_direction\n";

    private readonly TempFolder folder = new();

    /// <summary>
    /// Red runs from A to D and back, and Blue on from there. Fast runs A to C without a stop, and Tip leaves Red at C.
    /// </summary>
    public RailwayRuleTests()
    {
        folder.Write("scenario.toml", "[period]\nstart = \"06:00\"\nend = \"12:00\"\n");
        folder.Write("stations.csv", "station\nA\nB\nC\nD\nE\nF\n");
        string[] lines = ["Red,0 A B C D", "Red,1 D C B A", "Blue,0 D E", "Blue,1 E D", "Fast,0 A C", "Tip,0 A B C F"];
        var rows = lines
            .Select(line => line.Split(' '))
            .SelectMany(words =>
                words
                    .Skip(1)
                    .Select(
                        (stop, call) => $"{words[0]},{stop},{(call == 0 ? 0 : words[0] == "Fast,0" ? 400 : 300)},60\n"
                    )
            );
        folder.Write("lines.csv", "line,direction,station,run_s,dwell_s\n" + string.Concat(rows));
        folder.Write("demand.csv", "origin,destination,passengers,start,end\nA,E,60,07:50,08:00\n");
    }

    public static TheoryData<int> Seeds => Scenarios.Seeds(12);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(
        "single_track.csv",
        "from,to\nB,C",
        "Red/0 08:00, Red/1 08:02",
        "C to B at 08:08:00: Red-1-08:02:00 takes the single track 180 s before the opposite Red-0-08:00:00 "
            + "has cleared it"
    )]
    [InlineData("single_track.csv", "from,to\nB,C", "Red/0 08:00, Red/1 08:05", null)]
    [InlineData("single_track.csv", "from,to,margin_s\nB,C,30", "Red/0 08:00, Red/1 08:05", "30 s before the opposite")]
    [InlineData("single_track.csv", "from,to\nB,C", "Fast/0 08:04, Red/1 08:02", "before the opposite Fast-0-08:04:00")]
    [InlineData(
        "platforms.csv",
        "station,platforms\nD,1",
        "Red/0 08:00, Red/0 08:05, Red/1 08:25, Red/1 08:30",
        "D at 08:22:00: Red-0-08:05:00 comes 180 s before Red-0-08:00:00 has gone, and the station has 1 platform"
    )]
    [InlineData("platforms.csv", "station,platforms\nD,1", "Red/0 08:00, Red/0 08:08, Red/1 08:25, Red/1 08:30", null)]
    [InlineData(
        "platforms.csv",
        "station,platforms,sidings\nD,1,1",
        "Red/0 08:00, Red/0 08:05, Red/1 08:25, Red/1 08:30",
        null
    )]
    [InlineData(
        "platforms.csv",
        "station,platforms\nD,1",
        "Red/1 08:25, Red/1 08:30",
        "D overnight: the trainset of Red-1-08:30:00 stands beside the trainset of Red-1-08:25:00"
    )]
    [InlineData(
        "platforms.csv",
        "station,platforms\nB,1",
        "Red/0 08:06, Red/1 08:00",
        "B at 08:11:00: Red-0-08:06:00 comes 61 s before Red-1-08:00:00 has gone"
    )]
    [InlineData("passing_places.csv", "station\n", "Red/0 08:00, Fast/0 08:03", "Red-0-08:00:00 and Fast-0-08:03:00")]
    [InlineData(
        "passing_places.csv",
        "station\n",
        "Red/0 08:00+480, Tip/0 08:03",
        "B to C at 08:09:00: Tip-0-08:03:00 overtakes Red-0-08:00:00 at B, which has no passing track: "
            + "it comes 180 s later, and leaves 300 s sooner"
    )]
    [InlineData("passing_places.csv", "station\nB", "Red/0 08:00+480, Tip/0 08:03", null)]
    [InlineData("passing_places.csv", "station,opposite_only\nB,1", "Red/0 08:00+480, Tip/0 08:03", "no passing track")]
    [InlineData("portions.csv", "line,with_line,from,to\nRed,Tip,A,C", "Red/0 08:00, Tip/0 08:00", null)]
    [InlineData(
        "portions.csv",
        "line,with_line,from,to\nRed,Tip,A,C",
        "Red/0 08:00+30, Tip/0 08:00",
        "leave 0 s apart"
    )]
    [InlineData(
        "portions.csv",
        "line,with_line,from,to\nRed,Tip,A,B",
        "Red/0 08:00, Tip/0 08:00",
        "B to C at 08:06:00"
    )]
    [InlineData("through_running.csv", Through + "Red,0,D,Blue,0", "Red/0 08:00, Blue/0 08:18", null)]
    [InlineData(
        "through_running.csv",
        Through + "Red,0,D,Blue,0",
        "Red/0 08:00, Blue/0 08:30",
        "D at 08:17:00: Red-0-08:00:00 ends, and does not go on as Blue/0 (with Blue-0-08:30:00 it would "
            + "stand 780 s, and may 0 to 600 s)"
    )]
    public void A_broken_rule_names_its_trains_its_place_and_its_seconds(
        string file,
        string table,
        string trains,
        string? said
    )
    {
        folder.Write(file, table);
        var faults = Faults(trains);
        Assert.Equal(said is null, faults.Count == 0);
        Assert.True(said is null || faults.Exists(fault => fault.Contains(said)), string.Join('\n', faults));
    }

    [Theory]
    [InlineData("", "", true)]
    [InlineData("station\n", "", false)]
    [InlineData("station\nB\n", "", true)]
    [InlineData("station\n", "B,2", true)]
    public void Opposite_trains_meet_only_at_a_loop_or_at_two_platforms(string places, string platforms, bool mayMeet)
    {
        folder.Write("single_track.csv", "from,to\nA,B\nB,C\n");
        folder.Write("platforms.csv", $"station,platforms\n{platforms}");
        if (places != "")
            folder.Write("passing_places.csv", places);
        Assert.Equal(
            mayMeet ? 0 : 1,
            Faults("Red/0 08:06, Red/1 08:00").Count(fault => fault.Contains("trains cannot meet at B"))
        );
    }

    [Fact]
    public void Coupled_portions_take_one_platform_and_are_late_together()
    {
        folder.Write("portions.csv", "line,with_line,from,to\nTip,Red,C,A");
        folder.Write("platforms.csv", "station,platforms\nA,1\nB,1\nC,1");
        Assert.Empty(Faults("Red/0 08:00, Tip/0 08:00"));

        var scenario = Scenarios.Read(folder.Root);
        var trips = Trips(scenario, "Red/0 08:00, Tip/0 08:00");
        var running = new LateRunning(scenario, Disturbance.Of(scenario), trips, Hop.InOrder(trips));
        Assert.All(running.Samples(), _ => Assert.Equal(running.Stops[0][..2], running.Stops[1][..2]));
    }

    [Fact]
    public void A_through_train_keeps_its_trainset_and_its_passengers_however_late_it_is()
    {
        folder.Write("through_running.csv", Through + "Red,0,D,Blue,0");
        var scenario = Scenarios.Read(folder.Root, "reliability.start_delay_s=600");
        var trips = Trips(scenario, "Red/0 08:00, Blue/0 08:18");
        var judged = new Judgement(scenario, new PassengerModel(scenario), trips);
        Assert.Equal(
            (1, 0, 60),
            (judged.Circulation.Trainsets, judged.Loading.Transfers, Math.Round(judged.Loading.Served))
        );

        // All that a late day adds is the wait at the start.
        Assert.InRange(judged.Expected.Mean() / 60, 13, 17);
        var apart = new Operation(scenario.Network, trips, Recurrence.Once)
        {
            Circulation = new Circulation([
                [trips[0]],
                [trips[1]],
            ]),
        };
        Assert.Contains("but its trainset does not", TimetableChecker.For(scenario).Check(apart).Single().Description);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Trips_that_run_through_are_judged_as_the_reference_judges_one_trip(int seed)
    {
        using var railway = new RandomRailway(seed);
        railway.Folder.Edit("scenario.toml", "capacity = 100000", "capacity = 40");
        railway.Folder.Edit("scenario.toml", "excess_ride_weight = 1", "ride_weight = 1");
        var trips = railway.AddTimetable();
        var scenario = railway.Read();
        var trains = scenario.Network.Through.Join(trips);
        Assert.True(trains.Count < trips.Length);
        File.WriteAllBytes(
            railway.Folder["timetable.csv"],
            CsvWriter.ToBytes(TimetableFile.ToSheet(trains, scenario.Network))
        );

        var expected = RunningProgram.Reference("judge.py", railway.Folder.Root).Succeeded().Json;
        var figures = new Judgement(scenario, new PassengerModel(scenario), trips).FiguresOnPaper();
        Assert.All(["passenger_min", "transfers", "unserved", "left_behind"], (string name) =>
            Scenarios.AssertClose((double)expected[name]!, figures[name], 1e-6)
        );
    }

    [Theory]
    [InlineData("through_running.csv", Through + "Red,1,D,Blue,0", "is not reached by Red/1")]
    [InlineData("through_running.csv", Through + "Red,0,D,Blue,1", "is not left by Blue/1")]
    [InlineData("through_running.csv", Through + "Red,0,D,Bleu,0", "Blue")]
    [InlineData("portions.csv", "line,with_line,from,to\nRed,Blue,A,C", "'Blue' does not run between A and C")]
    [InlineData("portions.csv", "line,with_line,from,to\nRed,Fast,A,C", "different stops")]
    [InlineData("single_track.csv", "from,to\nE,F", "no line runs from E to F")]
    [InlineData("platforms.csv", "station,platforms\nD,0", "Use 1 or more")]
    [InlineData("passing_places.csv", "station\nQ", "is not in stations.csv")]
    [InlineData("transfers.csv", "station,from_line,to_line,allowed\nD,Red,Blue,1", "walk_s is blank")]
    public void A_faulty_row_is_named(string file, string table, string said)
    {
        folder.Write(file, table);
        var fault = Assert.Throws<InputException>(() => Scenarios.Read(folder.Root)).Faults.Single();
        Assert.Equal(new Location(file, 2), fault.Where);
        Assert.Contains(said, $"{fault}");
    }

    /// <param name="trains">As in "Red/0 08:00+480", which is held for so many seconds at its second call.</param>
    private static Trip[] Trips(Scenario scenario, string trains)
    {
        Trip Parse(string train)
        {
            var words = train.Split('/', ' ', '+');
            var trip = scenario.Network.Find(words[0], int.Parse(words[1]))!.TripAt(SyntheticFeed.At(words[2]));
            var held = int.Parse(words.ElementAtOrDefault(3) ?? "0");
            var later = trip.Shifted(held).Calls;
            return trip with
            {
                Calls = [trip.Calls[0], later[1] with { Arrival = trip.Calls[1].Arrival }, .. later[2..]],
            };
        }
        return Array.ConvertAll(trains.Split(", "), Parse);
    }

    private List<string> Faults(string trains)
    {
        var scenario = Scenarios.Read(folder.Root);
        var circulation = Circulation.Fewest(Trips(scenario, trains), scenario.Network, scenario.Operating.Fleets);
        return TimetableChecker
            .ForWholeDay(scenario)
            .Check(circulation.AsOperation(scenario.Network))
            .ConvertAll(violation => violation.Description);
    }
}
