using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Tests.Core;

public class JudgeTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(40);

    [Theory]
    [InlineData("bart-thursday")]
    [InlineData("bengaluru-week")]
    public void Real_timetables_have_their_expected_figures(string name)
    {
        var actual = InProcess.RailGrid("evaluate", Places.Shared("data", name), "--json").Succeeded().Json;
        foreach (
            var (key, expected) in JsonNode
                .Parse(File.ReadAllText(Places.Shared("data", name, "expected.json")))!
                .AsObject()
        )
        {
            Scenarios.AssertClose((double)expected!, (double)actual[key]!);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Random_networks_agree_with_the_reference(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 4 + seed % 9, lines: 2 + seed % 5);
        network.AddTimetable();
        var scenario = network.Read();
        var actual = new Judgement(scenario, new PassengerModel(scenario), scenario.Today()).Figures();
        foreach (
            var (key, expected) in RunningProgram.Reference("judge.py", network.Folder.Root).Succeeded().Json.AsObject()
        )
        {
            Scenarios.AssertClose((double)expected!, actual[key], 1e-7);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Passengers_are_conserved_and_no_train_is_over_capacity(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 8, lines: 4);
        var trips = network.AddTimetable();
        var model = new PassengerModel(network.Read());
        var loading = model.Load(trips);

        Assert.InRange(loading.Served, 0, loading.Passengers + 1e-9);
        Scenarios.AssertClose(loading.Served + loading.Transfers, loading.Loads.Sum(load => load.Boarded));
        Assert.All(loading.Loads, load =>
            Assert.InRange(load.Riding, load.Boarded - 1e-9, model.Rules.Capacity + 1e-9)
        );
        Assert.All(loading.Loads.Where(load => load.LeftBehind > 1e-9), load =>
            Scenarios.AssertClose(model.Rules.Capacity, load.Riding)
        );

        // With room for all, whoever sets out arrives.
        var roomy = new PassengerModel(network.Read("trains.capacity=1000000")).Load(trips);
        Scenarios.AssertClose(
            roomy.Served,
            roomy.Loads.Sum(load => load.Boarded) - roomy.Changes.Sum(change => change.Passengers)
        );
        Assert.True(roomy.Served >= loading.Served - 1e-9);
    }

    [Theory]
    [InlineData("", 120, 0)]
    [InlineData("B,In,Fast,120", 120, 0)]
    [InlineData("B,In,Fast,60", 60, 60)]
    [InlineData("B,In,Fast,121", 120, 180)]
    [InlineData("B,Fast,In,500", 120, 0)]
    [InlineData("B,In,Fast,121\nB,In,Slow,301", 121, 479)]
    public void The_walk_between_two_lines_decides_which_connection_is_caught(string transfers, int walk, int wait)
    {
        using var folder = new TempFolder();
        folder.Write("scenario.toml", "[period]\nstart = \"08:00\"\nend = \"08:01\"");
        folder.Write("stations.csv", "station\nA\nB\nC");
        folder.Write(
            "lines.csv",
            "line,direction,station,run_s,dwell_s\nIn,0,A,0,0\nIn,0,B,240,0\nFast,0,B,0,0\nFast,0,C,180,0\n"
                + "Slow,0,B,0,0\nSlow,0,C,240,0"
        );
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,1");
        folder.Write("transfers.csv", "station,from_line,to_line,walk_s\n" + transfers);
        var scenario = Scenarios.Read(folder.Root);
        Trip At(string line, int minutes) => scenario.Network.Find(line, 0)!.TripAt(8 * 3600 + 60 * minutes);

        var loading = new PassengerModel(scenario).Load([At("In", 1), At("Fast", 7), At("Slow", 10), At("Fast", 15)]);

        Assert.Equal([1, walk, wait], [loading.Served, loading.Walk, loading.TransferWait], (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Equal_walks_for_every_pair_of_lines_are_the_same_as_one_walk(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 7, lines: 4);
        var trips = network.AddTimetable();
        var plain = network.Read();
        var lines = plain.Network.Lines();
        network.Folder.Write(
            "transfers.csv",
            "station,from_line,to_line,walk_s\n"
                + string.Concat(
                    from station in plain.Network.Stations
                    from a in lines
                    from b in lines
                    select $"{station.Id},{a},{b},{station.Walk}\n"
                )
        );
        network.Folder.Write(
            "stations.csv",
            "station,walk_s\n"
                + string.Concat(plain.Network.Stations.Select(station => $"{station.Id},{network.Random.Below(600)}\n"))
        );

        Scenarios.AssertClose(
            new PassengerModel(plain).Load(trips).PassengerMinutes,
            new PassengerModel(network.Read()).Load(trips).PassengerMinutes
        );
    }
}
