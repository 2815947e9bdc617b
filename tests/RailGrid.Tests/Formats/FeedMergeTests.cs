using System.IO.Compression;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Plans put back into the feeds that they came from, as an independent reader sees them.</summary>
public sealed class FeedMergeTests : IDisposable
{
    /// <summary>Prints each date's trips, with all that a passenger is told of them.</summary>
    private const string Reader = """
        const gtfs = await import(process.argv[1]);
        await gtfs.importGtfs({ agencies: [{ path: process.argv[2] }], verbose: false });
        const shapes = new Set(gtfs.getShapes({}, ['shape_id']).map((point) => point.shape_id));
        const calls = new Map();
        for (const call of gtfs.getStoptimes({}, [], [['stop_sequence', 'ASC']]))
          calls.set(call.trip_id, [...(calls.get(call.trip_id) ?? []), `${call.stop_id}@${call.departure_time}`]);
        const repeats = gtfs.getFrequencies();
        const on = (date) => {
          const services = new Set(gtfs.getServiceIdsByDate(Number(date)));
          return gtfs.getTrips().filter((trip) => services.has(trip.service_id)).map((trip) =>
            [trip.trip_id, trip.route_id, trip.trip_headsign, shapes.has(trip.shape_id) ? trip.shape_id : '',
              calls.get(trip.trip_id).join(' '),
              repeats.filter((row) => row.trip_id === trip.trip_id).length].join('|'));
        };
        console.log(JSON.stringify(process.argv.slice(3).map(on)));
        """;
    private static readonly ReadOptions Quiet = ReadOptions.Quiet;
    private readonly SyntheticFeed feed = SyntheticFeed.Simple().Shuttle("r3", "E F", "06:00", 3);

    public void Dispose() => feed.Dispose();

    [Theory]
    [InlineData("feeds/hyderabad-2026.zip", "20260106", "20260107", "20260110")]
    [InlineData("bart/gtfs-2016.zip", "20160216", "20160217", "20160220")]
    public void A_real_feed_has_the_plan_on_its_day_and_is_as_it_was_on_the_others(string name, params string[] dates)
    {
        Thorough.Require();
        var original = Places.Shared("data", "raw", name);
        new FeedImport(original, new FeedRequest(), Settings.Defaults, _ => { }).Write(feed["metro"], _ => { });
        var scenario = Scenarios.Read(feed["metro"], "period.day=Tue");

        // Today's trips a little later, and every third cut short, stand in for a plan.
        Trip Changed(Trip trip, int index) =>
            trip.Shifted(20) with
            {
                Calls = trip.Shifted(20).Calls[(index % 3 == 0 && trip.Calls.Length > 4 ? 2 : 0)..],
            };
        var plan = feed.Store(scenario, "day", [.. scenario.Today().Select(Changed)]);
        new FeedMerge(plan, new FeedFacts(), Quiet).Write(original, feed["new.zip"]);

        var before = Read(original, dates);
        var after = Read(feed["new.zip"], dates);
        Assert.Equal(before[1..], after[1..]);
        Assert.Equal(plan.Trips.Length, after[0].Length);
        var platforms = before.SelectMany(day => day).SelectMany(Stops).ToHashSet();
        Assert.All(after[0], trip => Assert.DoesNotContain("", trip.Split('|')));
        Assert.Empty(after[0].SelectMany(Stops).Except(platforms));
        Assert.All(["stops.txt", "routes.txt", "fare_rules.txt", "agency.txt"], file =>
            Assert.Equal(Bytes(original, file), Bytes(feed["new.zip"], file))
        );
    }

    [Fact]
    public void Buses_and_holidays_stay_and_a_trip_with_no_date_left_goes()
    {
        feed.Files["calendar_dates.txt"] = "service_id,date,exception_type\nwork,20250812,2\nrest,20250812,1\n";
        feed.Files["transfers.txt"] =
            "from_stop_id,to_stop_id,from_trip_id,transfer_type\nD,D,r1-work-ABCD-06:00-0,1\nB,B,,2\n";
        var scenario = feed.Import();
        var plan = feed.Store(
            scenario.OnDay(Days.Tue),
            "day",
            [Trip("short", 7 * 3600, 1, 2, 3)],
            Days.All & ~(Days.Sat | Days.Sun)
        );
        var merge = new FeedMerge(plan, new FeedFacts(), Quiet);
        merge.Write(feed.Zip(), feed["new.zip"]);

        string[] dates = ["20250805", "20250812", "20250816"];
        var before = Read(feed.Zip(), dates);
        var after = Read(feed["new.zip"], dates);
        Assert.Equal(before[1..], after[1..]);
        Assert.Equal(
            [
                .. before[0].Where(trip => trip.Contains("|r3|")),
                "plan-short|r1|Damson||B@07:00:00 C@07:02:00 D@07:04:00|0",
            ],
            after[0]
        );
        Assert.Equal(
            "from_stop_id,to_stop_id,from_trip_id,transfer_type\nB,B,,2\n"u8.ToArray(),
            Bytes(feed["new.zip"], "transfers.txt")
        );
        Assert.Contains(merge.Notes, note => $"{note}".Contains("keep the feed's timetable: 2025-08-12"));
    }

    [Fact]
    public void A_plan_of_some_hours_leaves_the_rest_of_the_day_even_of_a_frequency()
    {
        feed.Trip("often", "r1", "A B C D", 0);
        feed.Files["frequencies.txt"] = "trip_id,start_time,end_time,headway_secs\noften,07:35:00,08:36:00,1800\n";
        feed.Import();
        var scenario = Scenarios.Read(feed.Folder, "period.day=Tue", "period.start=07:00", "period.end=07:59");
        var warnings = new List<string>();
        new FeedMerge(
            feed.Store(scenario, "routes", [Trip("peak", 7 * 3600, 0, 1, 2, 3)]),
            new FeedFacts(),
            Quiet with
            {
                Warn = warnings.Hear,
            }
        ).Write(feed.Zip(), feed["new.zip"]);

        string[] dates = ["20250805", "20250806"];
        var after = Read(feed["new.zip"], dates);
        Assert.Equal(Read(feed.Zip(), dates)[1], after[1]);
        var starts = after[0].Select(trip => trip.Split('|')[4][..7]).Where(start => start[0] == 'A');
        Assert.Equal(
            ["06:50", "07:00", "08:00", "08:05", "08:10", "08:20", "08:30", "08:35", "08:40"],
            starts.Select(start => start[2..]).Order().Skip(5).Take(9)
        );
        Assert.Contains(warnings, warning => warning.Contains("not checked where the two meet"));
    }

    [Fact]
    public void Another_feed_is_refused_and_the_original_is_never_written_over()
    {
        var merge = new FeedMerge(
            feed.Store(feed.Import(), "day", [Trip("one", 7 * 3600, 0, 1)]),
            new FeedFacts(),
            Quiet
        );
        Assert.Contains(
            "would be lost",
            Assert.Throws<InputException>(() => merge.Write(feed.Zip(), feed.Zip())).Message
        );
        feed.Files["routes.txt"] = feed.Files["routes.txt"].Replace("r1,", "other,");
        Assert.Contains(
            "it has no route r1",
            Assert.Throws<InputException>(() => merge.Write(feed.Zip(), feed["new.zip"])).Message
        );
    }

    private static Trip Trip(string name, int start, params int[] stations) =>
        new(
            name,
            "Red",
            0,
            [.. stations.Select((station, at) => new Call(station, start + 120 * at, start + 120 * at))]
        );

    private static IEnumerable<string> Stops(string trip) =>
        trip.Split('|')[4].Split(' ').Select(call => call.Split('@')[0]);

    private static byte[] Bytes(string path, string name)
    {
        using var zip = ZipFile.OpenRead(path);
        using var bytes = new MemoryStream();
        using (var entry = zip.GetEntry(name)!.Open())
            entry.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static string[][] Read(string path, string[] dates)
    {
        var printed = RunningProgram.GtfsReader(Reader, [path, .. dates]).AsArray();
        return [.. printed.Select(day => day!.AsArray().GetValues<string>().ToArray())];
    }
}
