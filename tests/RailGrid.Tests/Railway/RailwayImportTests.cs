using System.IO.Compression;
using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Tests;

/// <summary>What the import makes of other shapes of through trains, portions, expresses and platforms.</summary>
public sealed class RailwayImportTests : IDisposable
{
    private const int Trains = 12;

    private readonly SyntheticFeed feed = new();

    public void Dispose() => feed.Dispose();

    [Theory]
    [InlineData("C D E", null, true, 1)]
    [InlineData("C D E", 4, false, 1)]
    [InlineData("C D E", 5, true, 0)]
    [InlineData("C D E", null, false, 0)]
    [InlineData("C B F", null, true, 0)]
    [InlineData("C B F", 4, false, 1)]
    public void A_train_runs_through_if_the_feed_says_so_or_its_block_goes_straight_on(
        string onward,
        int? type,
        bool inBlocks,
        int links
    )
    {
        feed.Files["transfers.txt"] = "from_trip_id,to_trip_id,transfer_type\n";
        Each(train =>
        {
            feed.Trip($"red{train}", "r1", "A B C", Start(train))
                .Trip($"blue{train}", "r2", onward, Start(train) + 330);
            feed.Files["transfers.txt"] += type is null ? "" : $"red{train},blue{train},{type}\n";
        });
        if (inBlocks)
            PutInBlocks(trip => trip.TrimStart("redblue".ToCharArray()));

        var scenario = Imported();
        Assert.Equal(links, scenario.Network.Through.Links.Count);
        Assert.All(scenario.Network.Through.Links, link => Assert.Equal(90, link.Stand));
    }

    [Fact]
    public void Where_only_some_trains_go_on_a_plan_ends_no_larger_share()
    {
        Each(train =>
        {
            feed.Trip($"red{train}", "r1", "A B C", Start(train))
                .Trip($"back{train}", "r1", "C B A", Start(train) + 1170);
            if (train % 4 > 0)
            {
                feed.Trip($"blue{train}", "r2", "C D E", Start(train) + 300)
                    .Trip($"in{train}", "r2", "E D C", Start(train) + 870);
            }
        });
        PutInBlocks(trip => string.Concat(trip.Where(char.IsDigit)));
        var scenario = Imported("A,C,3000,06:00,08:30\nC,A,3000,06:30,08:30\nA,E,20,06:30,08:00");

        Assert.All(Scenarios.Solve("day", scenario).Plans, plan =>
        {
            var reaching = scenario
                .Network.Through.Join(plan.Timetable)
                .Where(train => LineWay.Of(train) == new LineWay("Red", 0))
                .ToList();
            Assert.InRange(reaching.Count(train => train.Legs is null), 0, Math.Ceiling(reaching.Count / 4.0));
        });
    }

    [Fact]
    public void Three_portions_that_part_one_after_another_start_a_search_as_they_are()
    {
        feed.Files["routes.txt"] += "r4,SYN,Green,1,\n";
        Each(train =>
            feed.Trip($"red{train}", "r1", "A B C D", Start(train))
                .Trip($"blue{train}", "r2", "A B C E", Start(train))
                .Trip($"green{train}", "r4", "A B F", Start(train))
        );
        var scenario = Imported("A,D,100,06:00,08:00");
        var problem = new RailGrid.Planners.Day.DayProblem(scenario);
        var start = problem.Rules.Trips(new RailGrid.Planners.Day.DayStart(problem).Usual());

        // Five sections of 90 s or, into a terminus, 120 s.
        Assert.Equal(3, scenario.Network.Portions.All.Count);
        Assert.All(new[] { scenario.Today(), start }, trips =>
        {
            var judged = new Judgement(scenario, problem.Model, trips);
            Assert.Equal(Trains * (2 * 1.5 + 3 * 2), judged.TrainMinutes);
            Assert.Empty(judged.Conflicts);
        });
    }

    [Fact]
    public void An_express_that_passes_between_stations_has_a_track_of_its_own()
    {
        Each(train =>
            feed.Trip($"local{train}", "r1", "A B C", Start(train)).Trip($"fast{train}", "r2", "A C", Start(train) + 60)
        );
        var network = Imported().Network;
        Assert.All(network.Track.PassagesOf(network.Find("Blue", 0)!.TripAt(0)), passage =>
            Assert.Equal("Alder to Cèdre", network.Describe(passage.Section))
        );
    }

    [Fact]
    public void The_feed_s_platforms_are_limits_where_today_fits_them_and_a_plan_goes_back_to_them()
    {
        feed.Files["stops.txt"] =
            "stop_id,stop_name,stop_lat,stop_lon,parent_station,platform_code\nA,Alder,48.00,2.0,,\n"
            + "B,Birch,48.01,2.0,,\nB1,Birch,48.01,2.0,B,North\nB2,Birch,48.01,2.0,B,South\n"
            + "C,Cedar,48.02,2.0,,\nC1,Cedar,48.02,2.0,C,1\nD,Damson,48.03,2.0,,\nD1,Damson,48.03,2.0,D,1\n";
        Each(train =>
            feed.Trip($"up{train}", "r1", "A B1 C1 D1", Start(train))
                .Trip($"down{train}", "r1", "D1 C1 B2 A", Start(train) + 1020)
        );
        Imported("A,D,900,06:00,08:30\nD,A,900,06:30,08:30");

        // At Cedar opposite trains call together.
        Assert.Equal(["B,2,0", "D,1,0"], File.ReadAllLines(Path.Combine(feed.Folder, "platforms.csv"))[1..]);
        Assert.Contains(feed.Said, note => note.Contains("more trains at once than the feed has platforms at C"));

        InProcess
            .RailGrid("solve", "day", feed.Folder, "--out", feed["out"], "--set", "search.evaluations=20000")
            .Succeeded();
        InProcess
            .RailGrid(
                "export",
                "gtfs",
                feed["out"],
                "--plan",
                "p001",
                "--into-feed",
                feed.Zip(),
                "--out",
                feed["new.zip"]
            )
            .Succeeded();
        ZipFile.ExtractToDirectory(feed["new.zip"], feed["new"]);
        var atBirch = ReportReader.Sheet(feed["new/stop_times.txt"]).Where(call => call["stop_id"][0] == 'B');
        Assert.Equal(
            [("B1", "2"), ("B2", "3")],
            atBirch.Select(call => (call["stop_id"], call["stop_sequence"])).Distinct().Order()
        );
    }

    [Theory]
    [InlineData("caltrain-2017.zip")]
    [InlineData("hyderabad-2026.zip")]
    [InlineData("madrid-metro.zip")]
    public void A_real_timetable_keeps_every_rule_that_was_taken_from_it(string name)
    {
        Thorough.Require();
        var scenario = feed.Import(path: Places.Shared("data", "raw", "feeds", name));
        Assert.DoesNotContain(
            new TimetableAudit(scenario, scenario.Timetable, null).Violations(),
            Unplannable.IsOfTheRailway
        );
        Assert.Equal(
            name.StartsWith("hyderabad", StringComparison.Ordinal),
            scenario.Operating.Platforms.All.Count > 50
        );
    }

    private static int Start(int train) => 6 * Clock.Hour + 900 * train;

    private static void Each(Action<int> add) => Enumerable.Range(0, Trains).ToList().ForEach(add);

    private void PutInBlocks(Func<string, string> blockOf)
    {
        var rows = feed.Files["trips.txt"].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        feed.Files["trips.txt"] =
            $"{rows[0]},block_id\n" + string.Concat(rows[1..].Select(row => $"{row},{blockOf(row.Split(',')[2])}\n"));
    }

    /// <summary>Today must keep every rule, but that the trains of a one-way feed never come home.</summary>
    private Scenario Imported(string demand = "")
    {
        feed.Import();
        File.WriteAllText(Path.Combine(feed.Folder, Demand.File), $"origin,destination,passengers,start,end\n{demand}");
        var scenario = Scenarios.Read(feed.Folder, "search.evaluations=30000", "reliability.samples=1");
        Assert.Empty(
            new TimetableAudit(scenario, scenario.Timetable, null)
                .Violations()
                .Where(violation => violation.Rule != StablingRule.RuleName)
                .Select(violation => violation.Description)
        );
        return scenario;
    }
}
