using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>Plans put into a feed that has every optional file of the GTFS reference.</summary>
public sealed class WholeFeedTests : IDisposable
{
    private const Days Weekdays = Days.All & ~(Days.Sat | Days.Sun);
    private static readonly DateOnly Tuesday = new(2025, 8, 5);

    /// <summary>Each column that names a row of another table, and the table and column of those.</summary>
    private static readonly string[] References =
    [
        "stop_times trip_id trips trip_id",
        "stop_times stop_id stops stop_id",
        "stop_times pickup_booking_rule_id booking_rules booking_rule_id",
        "trips route_id routes route_id",
        "trips shape_id shapes shape_id",
        "trips service_id calendar service_id",
        "calendar_dates service_id calendar service_id",
        "timeframes service_id calendar service_id",
        "booking_rules prior_notice_service_id calendar service_id",
        "frequencies trip_id trips trip_id",
        "transfers from_trip_id trips trip_id",
        "transfers to_trip_id trips trip_id",
        "attributions trip_id trips trip_id",
        "trips trip_id stop_times trip_id",
    ];

    /// <summary>No plan has anything to say of these.</summary>
    private static readonly Dictionary<string, string> Untouched = new()
    {
        ["timeframes.txt"] = "timeframe_group_id,service_id\npeak,work\n",
        ["booking_rules.txt"] =
            "booking_rule_id,booking_type,prior_notice_last_day,prior_notice_service_id\ncall,2,1,rest\n",
        ["fare_attributes.txt"] = "fare_id,price,currency_type,payment_method,transfers\none,2,EUR,1,\n",
        ["fare_rules.txt"] = "fare_id,route_id\none,r1\n",
        ["fare_media.txt"] = "fare_media_id,fare_media_type\ncard,2\n",
        ["rider_categories.txt"] = "rider_category_id,rider_category_name,is_default_fare_category\nall,All,1\n",
        ["fare_products.txt"] = "fare_product_id,amount,currency\nsingle,2,EUR\n",
        ["fare_leg_rules.txt"] =
            "leg_group_id,network_id,from_timeframe_group_id,fare_product_id\nleg,rail,peak,single\n",
        ["fare_leg_join_rules.txt"] = "from_network_id,to_network_id\nrail,rail\n",
        ["fare_transfer_rules.txt"] =
            "from_leg_group_id,to_leg_group_id,transfer_count,fare_transfer_type\nleg,leg,1,0\n",
        ["areas.txt"] = "area_id\ntown\n",
        ["stop_areas.txt"] = "area_id,stop_id\ntown,A\n",
        ["networks.txt"] = "network_id\nrail\n",
        ["route_networks.txt"] = "network_id,route_id\nrail,r1\n",
        ["levels.txt"] = "level_id,level_index\nground,0\n",
        ["pathways.txt"] = "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional\nwalk,E,F,1,1\n",
        ["location_groups.txt"] = "location_group_id\nhills\n",
        ["location_group_stops.txt"] = "location_group_id,stop_id\nhills,F\n",
        ["locations.geojson"] = """{"type": "FeatureCollection", "features": []}""",
    };
    private readonly SyntheticFeed feed = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Thorough.Seeds(48))];

    public void Dispose() => feed.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Nothing_dangles_and_nothing_changes_outside_the_planned_routes_and_dates(int seed)
    {
        var random = new RandomStream(seed);
        Fill(hasBlocks: random.Chance(0.7), busService: random.Pick(["work", "rest"]));
        var scenario = feed.Import().OnDay(Days.Tue);
        var today = scenario.Today();
        Trip[] trips = [.. today.SelectMany(trip => Changed(trip, random))];
        var days = random.Pick([Days.Tue, Weekdays]);
        var plan = feed.Store(scenario, "day", trips, days);
        var hasTrainsets = random.Chance(0.6);
        if (hasTrainsets)
            GiveTrainsets(plan);
        var facts = new FeedFacts(To: random.Chance(0.5) ? new DateOnly(2025, 8, 29) : null);
        new FeedMerge(plan, facts, ReadOptions.Quiet).Write(feed.Zip(), feed["new.zip"]);

        var before = new FeedTables(feed.Zip());
        var after = new FeedTables(feed["new.zip"]);
        AssertNothingDangles(after);
        Assert.All(Untouched.Keys.Concat(["stops.txt", "routes.txt"]), file =>
            Assert.Equal(before.Texts[file], after.Texts[file])
        );
        Assert.StartsWith("summer+plan-", after["feed_info"].Single()["feed_version"]);
        foreach (var date in new DateRange(new(2025, 8, 1), new(2025, 10, 31)).Each())
        {
            var isPlanned =
                days.HasFlag(Week.Of(date)) && before.ServicesOn(date).Contains("work") && !(date > facts.To);
            IEnumerable<string> Others(FeedTables own) =>
                own.TripsOn(date).Where(trip => !isPlanned || trip["route_id"] != "r1").Select(trip => Told(own, trip));
            Assert.Equal(Others(before), Others(after));
            Assert.Equal(before.ServicesOn(date), after.ServicesOn(date).Intersect(["work", "rest"]).ToHashSet());
            if (isPlanned)
                Assert.Equal(trips.Select(Timing).Order(), Runs(after, date).Order());
        }

        var running = after.TripsOn(Tuesday).FindAll(trip => trip["route_id"] == "r1");
        Assert.All(running, trip => Assert.Contains($"Nach {after.CallsOf(trip)[^1]["stop_id"]}", Told(after, trip)));
        Assert.All(running, trip => Assert.Contains("Operator", Told(after, trip)));
        Assert.All(running.SelectMany(trip => after.CallsOf(trip).Skip(1).SkipLast(1)), call =>
            Assert.Equal(call["stop_id"] == "B" ? "1" : "0", call["pickup_type"])
        );
        Assert.All(running.Select(after.CallsOf), calls =>
            Assert.Equal(("0", "0"), (calls[0]["pickup_type"], calls[^1]["drop_off_type"]))
        );
        if (hasTrainsets)
            after.AssertBlocksCanBeWorked(Tuesday);

        // Only another trainset, on some of its dates alone, makes an unchanged train another trip.
        var keepsEveryId =
            !hasTrainsets
            || (days == Weekdays && facts.To is null)
            || before["trips"].All(trip => trip["block_id"] == "");
        var unchanged = trips.Where(trip =>
            today.Contains(trip) && before["trips"].Exists(own => own["trip_id"] == trip.Name)
        );
        if (keepsEveryId)
            Assert.Empty(unchanged.Select(trip => trip.Name).Except(running.Select(trip => trip["trip_id"])));
    }

    [Fact]
    public void Todays_timetable_leaves_the_feed_as_it_is_and_dates_beyond_it_are_warned_of()
    {
        Fill(hasBlocks: true, busService: "rest");
        var scenario = feed.Import().OnDay(Days.Tue);
        var plan = feed.Store(scenario, "day", scenario.Today(), Weekdays);
        new FeedMerge(plan, new FeedFacts(), ReadOptions.Quiet).Write(feed.Zip(), feed["new.zip"]);
        Assert.Equal(new FeedTables(feed.Zip()).Texts, new FeedTables(feed["new.zip"]).Texts);

        var warnings = new List<string>();
        new FeedMerge(plan, new FeedFacts(To: new(2025, 11, 7)), ReadOptions.Quiet with { Warn = warnings.Hear }).Write(
            feed.Zip(),
            feed["new.zip"]
        );
        Assert.Contains("until 2025-11-07, but feed_end_date in feed_info.txt is 2025-10-26", Assert.Single(warnings));
    }

    [Fact]
    public void An_energy_plan_leaves_every_train_in_its_block()
    {
        string Case(string file) =>
            Path.Combine(Places.Repository, "tests", "RailGrid.Tests", "Cases", "export", "energy-loses-blocks", file);
        string[] settings = ["period.start=08:00", "period.end=08:30", "energy.starts=1", "energy.restart_rounds=0"];
        InProcess.RailGrid("import", "gtfs", Case("feed"), "--out", feed["sc"], "--date", "2025-08-11").Succeeded();
        InProcess.RailGrid("import", "demand", Case("r.csv"), "--into", feed["sc"]).Succeeded();
        InProcess
            .RailGrid([
                "solve",
                "energy",
                feed["sc"],
                "--out",
                feed["out"],
                .. settings.Select(setting => $"--set={setting}"),
            ])
            .Succeeded();
        InProcess
            .RailGrid(
                "export",
                "gtfs",
                feed["out"],
                "--plan",
                "p001",
                "--into-feed",
                Case("feed"),
                "--out",
                feed["new.zip"]
            )
            .Succeeded();

        var after = new FeedTables(feed["new.zip"]);
        var monday = new DateOnly(2025, 8, 11);
        Assert.Equal([9, 9], after.TripsOn(monday).CountBy(trip => trip["block_id"]).Select(block => block.Value));
        Assert.Contains(after.TripsOn(monday), trip => trip["trip_id"].StartsWith("plan-", StringComparison.Ordinal));
        after.AssertBlocksCanBeWorked(monday);
    }

    private static IEnumerable<Trip> Changed(Trip trip, RandomStream random) =>
        random.Below(8) switch
        {
            0 => [],
            1 => [trip.Shifted(60)],
            2 => [trip with { Calls = trip.Calls[1..] }],
            3 => [trip with { Calls = trip.Calls[..^1] }],
            4 => [trip, trip.Shifted(300) with { Name = $"{trip.Name}-extra" }],
            _ => [trip],
        };

    private static void GiveTrainsets(StoredPlan plan)
    {
        var sets = new List<Call>();
        foreach (var trip in plan.Trips.OrderBy(trip => trip.Origin.Departure))
        {
            var set = sets.FindIndex(end => end.Station == trip.Origin.Station && end.Arrival <= trip.Origin.Departure);
            if (set < 0)
            {
                set = sets.Count;
                sets.Add(default);
            }
            sets[set] = trip.Destination;
            plan.Trainsets[trip.Name] = $"T{set}";
        }
    }

    private static string Timing(Trip trip) =>
        $"{"ABCD"[trip.Origin.Station]}{"ABCD"[trip.Destination.Station]} {Clock.Format(trip.Origin.Departure)}";

    private static IEnumerable<string> Runs(FeedTables own, DateOnly date) =>
        from trip in own.TripsOn(date)
        where trip["route_id"] == "r1"
        let calls = own.CallsOf(trip)
        let isRepeated = own["frequencies"].Exists(row => row["trip_id"] == trip["trip_id"])
        from start in isRepeated ? ["11:00:00", "11:30:00"] : new[] { calls[0]["departure_time"] }
        select $"{calls[0]["stop_id"]}{calls[^1]["stop_id"]} {start}";

    /// <summary>All that the feed says of a trip, but for its service's id.</summary>
    private static string Told(FeedTables own, FeedTables.Row trip)
    {
        var id = trip["trip_id"];
        var hanging = own.CallsOf(trip)
            .Concat(own["translations"].Where(row => row["record_id"] == id))
            .Concat(own["attributions"].Concat(own["frequencies"]).Where(row => row["trip_id"] == id));
        return string.Join('\n', hanging.Select(row => row.Without()).Prepend(trip.Without("service_id")));
    }

    private static void AssertNothingDangles(FeedTables own)
    {
        foreach (var names in References.Select(reference => reference.Split()))
        {
            Assert.Empty(
                own[names[0]]
                    .Select(row => row[names[1]])
                    .Except(own[names[2]].Select(row => row[names[3]]))
                    .Except([""])
            );
        }

        var records = own["trips"]
            .Select(row => ("trips", row["trip_id"], ""))
            .Concat(own["stops"].Select(row => ("stops", row["stop_id"], "")))
            .Concat(own["attributions"].Select(row => ("attributions", row["attribution_id"], "")))
            .Concat(own["stop_times"].Select(row => ("stop_times", row["trip_id"], row["stop_sequence"])))
            .ToList();
        Assert.Distinct(records);
        Assert.Empty(
            own["translations"]
                .Select(row => (row["table_name"], row["record_id"], row["record_sub_id"]))
                .Except(records)
        );
        Assert.Distinct(own["translations"].Select(row => row.Without("translation")));
    }

    /// <summary>Two trainsets shuttle between A and D, and only set down at B. A bus runs beyond.</summary>
    private void Fill(bool hasBlocks, string busService)
    {
        var files = feed.Files;
        foreach (var (name, text) in Untouched)
            files[name] = text;
        files["trips.txt"] = "route_id,service_id,trip_id,shape_id,trip_headsign,block_id\n";
        files["stop_times.txt"] =
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type,stop_headsign\n";
        files["attributions.txt"] = "attribution_id,trip_id,organization_name\nwhole,,Authority\n";
        files["translations.txt"] =
            "table_name,field_name,language,translation,record_id,record_sub_id\n"
            + "stops,stop_name,de,Nach B,B,\nstops,stop_name,de,Nach C,C,\n";
        void Add(string id, string route, string service, string stops, int start, string block)
        {
            files["trips.txt"] += $"{route},{service},{id},{stops},To {stops[^1]},{(hasBlocks ? block : "")}\n";
            files["attributions.txt"] += $"of-{id},{id},Operator\n";
            files["translations.txt"] +=
                $"trips,trip_headsign,de,Nach {stops[^1]},{id},\nstop_times,stop_headsign,de,Weiter,{id},10\n"
                + $"attributions,organization_name,de,Betreiber,of-{id},\n";
            foreach (var (at, stop) in stops.Index())
            {
                var time = Clock.Format(start + 120 * at);
                var rules = $"{(stop == 'B' || at == stops.Length - 1 ? 1 : 0)},{(at == 0 ? 1 : 0)}";
                files["stop_times.txt"] += $"{id},{time},{time},{stop},{10 * at},{rules},On\n";
            }
        }
        foreach (var service in new[] { "work", "rest" })
        {
            for (var run = 0; run < 8; run++)
            {
                Add($"{service}-up{run}", "r1", service, "ABCD", 7 * Clock.Hour + 600 * run, $"{service}{run % 2}");
                Add(
                    $"{service}-down{run}",
                    "r1",
                    service,
                    "DCBA",
                    7 * Clock.Hour + 600 * run,
                    $"{service}{1 - run % 2}"
                );
            }
        }
        Add("often", "r1", "work", "ABCD", 11 * Clock.Hour, "");
        Add("bus", "r3", busService, "EF", 8 * Clock.Hour, "bus");
        files["frequencies.txt"] = "trip_id,start_time,end_time,headway_secs\noften,11:00:00,12:00:00,1800\n";
        files["calendar_dates.txt"] = "service_id,date,exception_type\nwork,20250812,2\nrest,20250812,1\n";
        files["transfers.txt"] =
            "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type\nD,E,work-up3,bus,1\nE,D,bus,work-down7,1\n";
        files["feed_info.txt"] =
            "feed_publisher_name,feed_lang,feed_end_date,feed_version\nSynthetic,en,20251026,summer\n";
        files["shapes.txt"] = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n";
        foreach (var shape in new[] { "ABCD", "DCBA", "EF" })
            files["shapes.txt"] += string.Concat(shape.Select((stop, at) => $"{shape},48.0{stop - 'A'},2.0,{at}\n"));
    }
}
