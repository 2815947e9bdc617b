using System.IO.Compression;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>A synthetic feed taken through the commands, once for all the tests.</summary>
public sealed class ExportedPlan : IDisposable
{
    public ExportedPlan()
    {
        Feed.Files["stops.txt"] = Feed.Files["stops.txt"].Replace("Birch", "=Birch");
        File.WriteAllText(
            Feed["counts.csv"],
            "date,hour,origin,destination,trips\n2025-08-07,7,A,D,900\n2025-08-07,7,C,A,400\n"
        );
        InProcess.RailGrid("import", "gtfs", Feed.Zip(), "--out", Feed["metro"], "--week-of", "2025-08-06").Succeeded();
        InProcess.RailGrid("import", "demand", Feed["counts.csv"], "--into", Feed["metro"]).Succeeded();
        InProcess
            .RailGrid(
                "solve",
                "routes",
                Feed["metro"],
                "--out",
                Feed["result"],
                "--set",
                "period.start=07:00",
                "--set",
                "period.end=08:00"
            )
            .Succeeded();
        Assert.Equal(
            "",
            InProcess.RailGrid("export", "gtfs", Feed["result"], "--out", Feed["new.zip"]).Succeeded().Error
        );
    }

    internal SyntheticFeed Feed { get; } = SyntheticFeed.Simple();

    public void Dispose() => Feed.Dispose();
}

public class FeedExportTests(ExportedPlan exported) : IClassFixture<ExportedPlan>
{
    private static readonly ReadOptions Quiet = ReadOptions.From(Settings.Defaults, Hearing.Nothing);
    private readonly SyntheticFeed feed = exported.Feed;

    [Fact]
    public void Export_then_import_gives_back_the_same_timetable()
    {
        var plan = new StoredPlan(feed["result"], null, Quiet);
        var back = feed.Import(path: feed["new.zip"]);
        Assert.All(plan.Trips, trip => Assert.Equal(Days.Thu, trip.Days));
        Assert.Equal(Rows(plan.Trips, plan.Network), Rows(back.Timetable, back.Network));
        Assert.Equal("=Birch", back.Network.Stations[1].Name);
    }

    [Fact]
    public void The_feed_has_the_names_and_dates_of_its_source()
    {
        Assert.Equal(["Synthetic Metro,SYN,https://example.org,Europe/Paris,"], Table(feed["new.zip"], "agency.txt"));
        Assert.Equal(["r1,SYN,Red,,1,FF0000,"], Table(feed["new.zip"], "routes.txt"));
        Assert.Equal(["Thu,0,0,0,1,0,0,0,20250804,20251026"], Table(feed["new.zip"], "calendar.txt"));
        Assert.Contains("B,=Birch,48.01,2.0", Table(feed["new.zip"], "stops.txt"));
        Assert.Contains("B,'=Birch", File.ReadAllText(feed["result/network/stations.csv"]));
    }

    [Fact]
    public void An_independent_reader_finds_every_trip_and_call()
    {
        const string Script = """
            const gtfs = await import(process.argv[1]);
            await gtfs.importGtfs({ agencies: [{ path: process.argv[2] }], verbose: false });
            const calls = gtfs.getStoptimes();
            console.log(JSON.stringify([gtfs.getTrips({ route_id: 'r1' }).length, calls.length,
                calls.reduce((sum, call) => sum + call.departure_timestamp, 0)]));
            """;
        var read = RunningProgram.GtfsReader(Script, feed["new.zip"]);
        var trips = new StoredPlan(feed["result"], null, Quiet).Trips;
        Assert.Equal(
            [
                trips.Length,
                trips.Sum(trip => trip.Calls.Length),
                trips.SelectMany(trip => trip.Calls).Sum(call => call.Departure),
            ],
            read.AsArray().GetValues<int>()
        );
    }

    [Fact]
    public void Several_days_make_one_feed_which_says_what_it_lacks()
    {
        using var result = new TempFolder();
        result.Write(
            "result.json",
            new JsonObject
            {
                ["name"] = "Synthetic",
                ["settings"] = new JsonObject { ["period"] = new JsonObject { ["day"] = "Tue" } },
            }.ToJsonString()
        );
        result.Write("network/stations.csv", "station,name,lat,lon\nA,Same,1,1\nB,Same,1,1.0001\nC,Far,,\n");
        result.Write("circulation.csv", "trainset,trip\nset1,early\nset2,late\n");
        result.Write(
            "timetable.csv",
            "trip,line,direction,station,arrival,departure,days,stops\n"
                + "early,L,0,A,5:00,5:01,,1\nearly,L,0,B,5:05,5:05,,0\nearly,L,0,C,5:09,5:09,,1\n"
                + "late,L,1,C,24:50,24:50,Fri Sat,1\nlate,L,1,B,25:00,25:00,Fri Sat,1\n"
        );
        var plan = new StoredPlan(result.Root, null, Quiet);
        var warnings = new List<string>();
        new FeedExport(plan, new FeedFacts(), new DateOnly(2025, 8, 4), warnings.Hear).Write(result["feed.zip"]);

        Assert.Equal(
            ["L,Daily,early,Far,0,set1,L", "L,FriSat,late,Same,1,set2,L"],
            Table(result["feed.zip"], "trips.txt")
        );
        Assert.All(["coordinates are missing for C", "--agency-url", "--time-zone", "--from"], lack =>
            Assert.Contains(lack, string.Concat(warnings))
        );
        var back = new FeedImport(result["feed.zip"], new FeedRequest(), Settings.Defaults, warning =>
            Assert.Contains("do not balance", $"{warning}")
        );
        Assert.Equal(
            Rows([.. plan.Trips.Select(trip => trip with { Calls = trip.Stops() })], plan.Network),
            Rows(back.Timetable, back.Network)
        );
    }

    [Fact]
    public void An_unknown_plan_is_bad_input_and_leaves_the_old_feed()
    {
        var before = File.ReadAllBytes(feed["new.zip"]);
        var outcome = InProcess.RailGrid("export", "gtfs", feed["result"], "--plan", "p999", "--out", feed["new.zip"]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("there is no plan 'p999'. Give --plan one of p001", outcome.Error);
        Assert.Equal(before, File.ReadAllBytes(feed["new.zip"]));
    }

    internal static string[] Rows(Trip[] trips, Network network) =>
        [.. TimetableFile.ToSheet(trips, network).Rows.Select(row => string.Join(',', row)).Order()];

    private static string[] Table(string path, string name)
    {
        using var zip = ZipFile.OpenRead(path);
        using var reader = new StreamReader(zip.GetEntry(name)!.Open());
        return reader.ReadToEnd().TrimEnd().Split('\n')[1..];
    }
}
