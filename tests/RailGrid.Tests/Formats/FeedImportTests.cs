using RailGrid.Core;
using RailGrid.Formats;
using static RailGrid.Tests.SyntheticFeed;

namespace RailGrid.Tests;

public sealed class FeedImportTests : IDisposable
{
    private readonly SyntheticFeed feed = new();

    public void Dispose() => feed.Dispose();

    [Theory]
    [InlineData("routes.txt", "r9,SYN,Night,Bus,\n")]
    [InlineData("routes.txt", "r3,SYN,Other,3,\n")]
    [InlineData("trips.txt", "gone,work,stray,\n")]
    [InlineData("trips.txt", "r3,work,bus,,one,cell,too,many\n")]
    [InlineData("stops.txt", "E,Elm again,north,east,\n")]
    [InlineData("calendar.txt", "school,1,1,1,1,1,0,0,soon,later\n")]
    [InlineData("stop_times.txt", "r3-work-EF-06:00-0,noon,noon,Z,9,x\n")]
    public void A_fault_in_what_is_not_imported_does_not_stop_the_import(string file, string row)
    {
        using var spoilt = SyntheticFeed.Simple().Shuttle("r3", "E F", "06:00", 1);
        spoilt.Files[file] += row;
        Assert.Equal(96, spoilt.Import().Timetable.Length);
    }

    [Theory]
    [InlineData("stops.txt", "B,Birch,48.01", "B,Birch,4801", "stops.txt:3")]
    [InlineData("calendar.txt", "20251026", "later", "calendar.txt:2")]
    [InlineData("stop_times.txt", "06:02:00", "noon", "stop_times.txt:3")]
    public void The_same_fault_in_what_is_imported_does(string file, string old, string spoiling, string place)
    {
        using var spoilt = SyntheticFeed.Simple();
        spoilt.Files[file] = spoilt.Files[file].Replace(old, spoiling);
        Assert.StartsWith(place, Assert.Throws<InputException>(() => spoilt.Import()).Message);
    }

    [Theory]
    [InlineData("always,1,1,1,1,1,1,1,19700101,99991231\n", "")]
    [InlineData("always,1,1,1,1,1,1,1,20200101,20301231\n", "work,20200101,1\nrest,20190303,1\n")]
    public void The_week_is_one_in_which_the_main_service_runs(string calendar, string exceptions)
    {
        using var own = SyntheticFeed.Simple().Shuttle("r2", "E F", "06:00", 30, service: "always");
        own.Files["calendar.txt"] += calendar;
        own.Files["calendar_dates.txt"] = "service_id,date,exception_type\n" + exceptions;
        Assert.Equal(156, own.Import().Timetable.Length);
        Assert.Contains(own.Said, note => note.StartsWith("Took 2025-08-04 to", StringComparison.Ordinal));
    }

    [Fact]
    public void Short_turns_and_branches_become_lines_and_one_off_patterns_do_not()
    {
        feed.Files["stops.txt"] += "G,Gorse,48.03,2.02,\n";
        var scenario = feed.Shuttle("r1", "A B C D E", "06:00", 30)
            .Shuttle("r1", "D C B", "07:05", 6)
            .Shuttle("r1", "A B C G", "06:03", 1)
            .Trip("odd", "r1", "E C A", At("23:58"))
            .Shuttle("r3", "E F", "06:00", 5)
            .Import();

        Assert.Equal(
            ["Red/0 ABCDE", "Red/1 EDCBA", "Red-A-G/0 ABCG", "Red-A-G/1 GCBA", "Red-B-D/0 BCD", "Red-B-D/1 DCB"],
            Lines(scenario)
        );
        Assert.Equal(["Red"], scenario.Get(DaySettings.Lines)!);
        Assert.Equal(["Red-A-G", "Red-B-D"], scenario.Get(DaySettings.ExtraLines)!);
        var odd = scenario.Timetable.Single(trip => trip.Name == "odd");
        Assert.Equal(("Red", 1, At("24:02")), (odd.Line, odd.Direction, odd.Calls[^1].Arrival));
    }

    [Fact]
    public void The_two_ways_round_a_loop_are_one_line()
    {
        var scenario = feed.Shuttle("r1", "A B C D A", "06:00", 5)
            .Trip("one-way", "r2", "D E F D", At("06:00"))
            .Import();
        Assert.Equal(["Red/0 ABCDA", "Red/1 ADCBA", "Blue/0 DEFD"], Lines(scenario));
    }

    [Fact]
    public void A_route_for_each_direction_makes_one_line() =>
        Assert.Equal(
            ["Red/0 ABC", "Red/1 CBA"],
            Lines(feed.Trip("up", "r1", "A B C", At("06:00")).Trip("down", "r2", "C B A", At("06:00")).Import())
        );

    [Fact]
    public void Platforms_and_neighbouring_namesakes_are_one_station_and_distant_namesakes_are_not()
    {
        feed.Files["stops.txt"] += "A1,Alder 1,48.00,2.0,A\nB_S,BIRCH - Platform 2,48.0101,2.0,\nfar,Birch,48.2,2.0,\n";
        var scenario = feed.Trip("up", "r1", "A1 B C", At("06:00"))
            .Trip("down", "r1", "C B_S A1", At("06:00"))
            .Shuttle("r2", "C far", "06:00", 1)
            .Import();
        Assert.Equal(["A", "B", "C", "far"], scenario.Network.Stations.Select(station => station.Id));
    }

    [Fact]
    public void A_listed_walk_joins_two_stations_and_sets_the_time_to_change()
    {
        feed.Files["stops.txt"] += "X,Exchange,48.01,2.003,\n";
        feed.Files["transfers.txt"] =
            "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nB,X,2,400\nX,B,2,100\nA,B,2,900\n";
        var network = feed.Shuttle("r1", "A B C", "06:00", 2).Shuttle("r2", "X E", "06:00", 2).Import().Network;
        Assert.Equal(["A", "B", "C", "E"], network.Stations.Select(station => station.Id));
        Assert.Equal((400, 100), (network.Walk(1, "Red", "Blue"), network.Walk(1, "Blue", "Red")));
    }

    [Fact]
    public void Trains_shown_at_the_same_minute_connect_at_a_timed_transfer()
    {
        feed.Files["transfers.txt"] = "from_stop_id,to_stop_id,transfer_type\nB,B,1\n";
        var scenario = feed.Trip("red", "r1", "A B C", At("08:00")).Trip("blue", "r2", "D B E", At("08:00")).Import();
        scenario = scenario with { Demand = Demand.EveryDay([new Flow(0, 4, At("07:55"), At("08:00"), 10)]) };
        var loading = new PassengerModel(scenario).Load(scenario.Today());
        Assert.Equal((0, 10), (Math.Round(loading.Unserved), Math.Round(loading.Transfers)));
    }

    [Fact]
    public void Frequencies_repeat_a_trip_until_just_before_their_end()
    {
        feed.Files["frequencies.txt"] =
            "trip_id,start_time,end_time,headway_secs\n"
            + "t,23:00:00,23:30:00,900\nt,23:30:00,24:31:00,1800\nt,25:00:00,25:00:00,60\n";
        Assert.Equal(
            ["23:00", "23:15", "23:30", "24:00", "24:30"],
            feed.Trip("t", "r1", "A B C", 60).Import().Timetable.Select(trip => Clock.Short(trip.Calls[0].Departure))
        );
    }

    [Fact]
    public void Blank_times_are_filled_in_by_distance_whatever_the_order_of_the_rows()
    {
        feed.Files["trips.txt"] += "r1,work,t,\n";
        feed.Files["stop_times.txt"] += "t,8:08:00,8:08:00,E,30\nt,,,B,9\nt,8:00:00,8:00:00,A,2\n";
        Assert.Equal(At("08:02"), feed.Import().Timetable.Single().Calls[1].Departure);
    }

    [Fact]
    public void Exceptions_alone_can_make_the_calendar()
    {
        feed.Files.Remove("calendar.txt");
        feed.Files["calendar_dates.txt"] = "service_id,date,exception_type\nwork,20250810,1\nwork,20250811,1\n";
        Assert.Equal(Days.Sun | Days.Mon, feed.Trip("t", "r1", "A B", At("08:00")).Import().Timetable.Single().Days);
    }

    [Fact]
    public void A_holiday_is_avoided_unless_it_is_asked_for()
    {
        feed.Files["calendar_dates.txt"] = "service_id,date,exception_type\nwork,20250805,2\nrest,20250805,1\n";
        feed.Shuttle("r1", "A B", "06:00", 3).Shuttle("r1", "A B", "06:00", 1, service: "rest");
        Assert.Equal(6, feed.Import().OnDay(Days.Tue).Today().Length);
        Assert.Equal(
            2,
            feed.Import(new FeedRequest { Dates = new DateRange(new(2025, 8, 5), new(2025, 8, 5)) }).Today().Length
        );
        Assert.Contains(
            "2025-08-04 to 2025-10-26",
            Refusal(new FeedRequest { Dates = new DateRange(new(2026, 1, 1), new(2026, 1, 1)) })
        );
    }

    [Fact]
    public void Routes_are_chosen_by_name_and_by_type()
    {
        feed.Shuttle("r1", "A B", "06:00", 1).Shuttle("r2", "B C", "06:00", 1).Shuttle("r3", "C D", "06:00", 1);
        Assert.Equal(["Red", "Blue"], feed.Import().Network.Lines());
        Assert.Equal(["Blue"], feed.Import(new FeedRequest { Routes = ["blue"] }).Network.Lines());
        Assert.Equal(["Bus"], feed.Import(new FeedRequest { Types = ["bus"] }).Network.Lines());
        Assert.Contains("'Blue'", Refusal(new FeedRequest { Routes = ["Bleu"] }));
    }

    [Fact]
    public void Lines_on_separate_tracks_between_the_same_stations_can_still_be_planned()
    {
        var scenario = feed.Shuttle("r1", "A B C D", "06:00", 40, every: 120)
            .Shuttle("r2", "E B C F", "06:00:30", 40, every: 120)
            .Import();
        Assert.Equal(120, scenario.Get(ScenarioSettings.SafetyHeadway));
        Assert.Empty(scenario.Network.Conflicts(scenario.Today(), safetyHeadway: 120));
    }

    [Fact]
    public void Kilometres_follow_the_shape_from_the_first_station()
    {
        feed.Files["shapes.txt"] =
            "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n"
            + "s,48.00,2,1\ns,48.01,2,2\ns,48.015,2.01,3\ns,48.02,2,4\n";
        var km = feed.Trip("t", "r1", "A B C", At("08:00"), shape: "s").Import().Network.Patterns[0].Km!;
        Assert.Equal([0, 1.11, 2.97], km.Select(along => Math.Round(along!.Value, 2)));
    }

    [Fact]
    public void A_nested_folder_stray_files_and_a_mark_before_a_quoted_header_change_nothing()
    {
        var clean = Lines(feed.Shuttle("r1", "A B C", "06:00", 2).Import());
        feed.Files["stops.txt"] = "\uFEFF\"stop_id\"" + feed.Files["stops.txt"]["stop_id".Length..];
        Assert.Equal(
            clean,
            Lines(
                feed.Import(
                    path: feed.Zip("gtfs 2025/", "__MACOSX/stop_times.txt", "../escaped.txt", "gtfs 2025/desktop.ini")
                )
            )
        );
        Assert.False(File.Exists(feed["escaped.txt"]));
    }

    [Theory]
    [InlineData("t,08:09:00,08:09:00,Z,9", "stop_times.txt:4: stop_id 'Z' is not in stops.txt")]
    [InlineData("t,07:00:00,07:00:00,C,9", "stop_times.txt:4: trip 't' runs backwards")]
    [InlineData("t,,,C,9", "stop_times.txt:4: trip 't' has no time at one of its ends")]
    [InlineData("t,08:09:00,08:09:00,C,2", "stop_times.txt:4: trip 't' has stop_sequence 2 twice")]
    public void A_faulty_call_is_named_by_its_line(string row, string message)
    {
        feed.Trip("t", "r1", "A B", At("08:00")).Files["stop_times.txt"] += row;
        Assert.Contains(message, Refusal());
    }

    [Fact]
    public void Frequencies_past_the_limit_are_refused_before_they_are_written_out()
    {
        feed.Files["frequencies.txt"] = "trip_id,start_time,end_time,headway_secs\nt,00:00:00,48:00:00,1\n";
        feed.Trip("t", "r1", string.Join(' ', Enumerable.Repeat("A B", 100)), 0);
        Assert.Contains("more than 20,000,000 calls", Refusal());
    }

    [Theory]
    [InlineData(16, "the compressed data is damaged")]
    [InlineData(24, "unpacks to more than 8 GB")]
    public void An_archive_with_a_wrong_checksum_or_a_vast_size_is_refused(int field, string message)
    {
        var zip = File.ReadAllBytes(feed.Shuttle("r1", "A B", "06:00", 1).Zip());
        for (var at = 0; at < zip.Length; at++)
        {
            if (zip.AsSpan(at).StartsWith("PK\u0001\u0002"u8))
                zip[at + field + 3] ^= 0xF0;
        }
        File.WriteAllBytes(feed["altered.zip"], zip);
        Assert.Contains(message, Assert.Throws<InputException>(() => feed.Import(path: feed["altered.zip"])).Message);
    }

    [Fact]
    public void A_scenario_that_was_not_imported_is_left_alone()
    {
        using var own = TempFolder.CopyOf(Places.Example("four-stations"));
        var import = new FeedImport(
            feed.Shuttle("r1", "A B", "06:00", 1).Zip(),
            new FeedRequest(),
            Settings.Defaults,
            Hearing.Nothing
        );
        Assert.Contains(
            "would be overwritten",
            Assert.Throws<InputException>(() => import.Write(own.Root, Hearing.Nothing)).Message
        );
        Assert.Equal(
            File.ReadAllText(Path.Combine(Places.Example("four-stations"), "lines.csv")),
            own.Read("lines.csv")
        );
    }

    private static string[] Lines(Scenario scenario)
    {
        var network = scenario.Network;
        string Stations(Pattern way) => string.Concat(way.Calls.Select(call => network.Stations[call.Station].Id));
        return [.. network.Patterns.Select(way => $"{way.Line}/{way.Direction} {Stations(way)}")];
    }

    private string Refusal(FeedRequest? request = null) =>
        Assert.Throws<InputException>(() => feed.Import(request)).Message;
}
