using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Files that could pass for something else, each with its siblings.</summary>
public sealed class MisreadTests : IDisposable
{
    private readonly RidershipFixture metro = new();

    private SyntheticFeed Feed => metro.Feed;

    public void Dispose() => metro.Dispose();

    [Theory]
    [InlineData(",n,n,n\ndestination,Alder,Birch,Damson\norigin,,,\n", "A,B")]
    [InlineData("exit_station,Alder,Birch,Damson\nentry_station,,,\n", "A,B")]
    [InlineData(",n,n,n\norigin,Alder,Birch,Damson\ndestination,,,\n", "B,A")]
    [InlineData("destination,Alder,Birch,Damson\n\n   \n,-,-,-\norigin,,,\n", "A,B")]
    [InlineData("destination,Alder,Birch,Damson,remark\norigin,,,,checked\n", "A,B")]
    [InlineData("From,Alder,Birch,Damson\nRed line,,,\n", "A,B")]
    public void A_pivot_tables_rows_are_what_the_line_below_its_header_calls_them(string header, string pair)
    {
        var rows = metro.Import($"{header}Alder,,10,20\nBirch,40,,50\nDamson,70,80,\n");
        Assert.StartsWith($",{pair},", Assert.Single(rows, row => row.EndsWith(",10", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_row_of_units_does_not_hide_the_name_of_a_pivot_tables_rows()
    {
        const string Header = "origin,Alder,Birch,Damson\nunit,persons,persons,persons\ndestination,,,\n";
        var rows = metro.Import($"{Header}Alder,,10,20\nBirch,40,,50\nDamson,70,80,\n");
        Assert.StartsWith(",B,A,", Assert.Single(rows, row => row.EndsWith(",10", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Station,Entry,Exit")]
    [InlineData("station,entries,exits")]
    public void Entries_and_exits_are_gate_counts_even_if_they_look_like_stations(string header)
    {
        using var feed = new SyntheticFeed().Shuttle("r1", "1 2 3 4", "06:00", 24);
        feed.Files["stops.txt"] =
            "stop_id,stop_name,stop_lat,stop_lon\n1,Alder,48.00,2\n2,Birch,48.01,2\n3,Cedar,48.02,2\n"
            + "4,Damson,48.03,2\n";
        feed.Import();
        File.WriteAllText(feed["gates.csv"], $"{header}\n1,2,3\n2,3,4\n3,4,1\n4,1,2\n");

        var said = InProcess.RailGrid("import", "demand", feed["gates.csv"], "--into", feed.Folder).Succeeded().Output;

        Assert.Contains("estimated from entries and exits", said);
        Assert.Contains("Wrote 10 passengers", said);
    }

    [Theory]
    [InlineData(
        "origin_id,origin_name,destination_id,destination_name,trips\nA,Alder,B,Birch,1\nA,Alder,B,Damson,2\n",
        3
    )]
    [InlineData("station_code,station_name,entries\nA,Damson,5\nB,Birch,5\n", 2)]
    [InlineData("code,name,A,B,D\nA,Damson,0,1,2\nB,Birch,1,0,2\nD,Alder,1,2,0\n", 2)]
    public void A_code_that_contradicts_the_name_beside_it_is_refused(string text, int line) =>
        Assert.Contains($":{line}: the codes and the names contradict", metro.Refusal(text));

    [Fact]
    public void Naming_the_columns_settles_a_contradiction_and_an_unknown_name_is_none()
    {
        const string Header = "origin_id,origin_name,destination_id,destination_name,trips\n";
        var byName = new RidershipRequest { Columns = ["origin=origin_name", "destination=destination_name"] };
        Assert.StartsWith(",D,B,", metro.Import($"{Header}A,Damson,C,Birch,2\n", byName).Single());
        Assert.StartsWith(",A,C,", metro.Import($"{Header}A,Old Alder,C,Cèdre,2\n").Single());
    }

    [Theory]
    [InlineData("Day Type:Weekday,,\nfrom,to,riders", "Mon Tue Wed Thu Fri")]
    [InlineData("from,to,\"Riders, Average Saturday, May 2012\"", "Sat")]
    [InlineData("Printed on Monday 4 August,,\nfrom,to,riders", "")]
    [InlineData("Weekday,,\nand Saturday,,\nfrom,to,riders", "")]
    public void A_title_or_the_counts_heading_says_the_days(string top, string days)
    {
        var cells = metro.Import($"{top}\nAlder,Birch,7\n").Single().Split(',');
        Assert.Equal((days, "7"), (cells[0], cells[^1]));
    }

    [Fact]
    public void A_heading_that_may_change_the_unit_is_not_taken_for_the_passengers() =>
        Assert.Contains(
            "no column is known",
            metro.Refusal("from,to,hour,Weekday riders (thousands)\nAlder,Birch,8,7\n")
        );

    [Theory]
    [InlineData("Benning Road", "BENNING RD")]
    [InlineData("Union Station", "UNION STATION")]
    [InlineData("Shaw-Howard University Metro Station", "SHAW-HOWARD U")]
    [InlineData("Saint Marys Avenue", "ST MARY'S AVE")]
    [InlineData("KVT 7", "KVT7")]
    [InlineData("Benning Street", null)]
    [InlineData("University Street", null)]
    public void Names_match_through_the_networks_suffix_and_the_usual_abbreviations(string written, string? meant)
    {
        string[] names = ["BENNING RD", "UNION STATION", "SHAW-HOWARD U", "ST MARY'S AVE", "KVT7", "U ST"];
        var plain = new StationNames(names.Select(name => $"{name} CITYLINK HALT"));
        Assert.Equal(meant, names.SingleOrDefault(name => plain.Key($"{name} CITYLINK HALT") == plain.Key(written)));
    }

    [Theory]
    [InlineData("Largo Town Center", false)]
    [InlineData("Hongasandra", false)]
    [InlineData("Pentagon City", false)]
    [InlineData("Nagasandraa", true)]
    [InlineData("Reston", true)]
    public void A_guess_is_offered_only_if_it_can_be_the_same_place(string written, bool isOffered)
    {
        string[] names = ["Pentagon", "Reston Town Center", "Nagasandra", "Downtown Largo Park"];
        Station[] stations = [.. names.Select((name, at) => new Station($"{at}", name, 0))];
        var guesser = new StationGuesser(stations, new StationNames(names), taken: [0]);
        Assert.Equal(isOffered, guesser.Nearest(written, []).IsLikely);
    }

    [Fact]
    public void Washingtons_files_need_only_their_periods_and_each_guess_is_right_or_blank()
    {
        string Raw(string file) => Places.Shared("data", "raw", "washington", file);
        InProcess
            .RailGrid("import", "gtfs", Raw("gtfs-2023.zip"), "--date=2023-11-29", "--out", Feed["dc"])
            .Succeeded();
        string[] periods = ["AM Peak=5-9:30", "Midday=9:30-15", "PM Peak=15-19", "Evening=19-24"];
        string[] import =
        [
            "import",
            "demand",
            Raw("od-2012-05-weekday.csv"),
            "--into",
            Feed["dc"],
            .. periods.Select(period => $"--period={period}"),
        ];
        Assert.Equal(2, InProcess.RailGrid(import).ExitCode);

        var right = File.ReadLines(Raw("aliases.csv"))
            .Select(row => row.Split(','))
            .ToDictionary(cells => cells[1], cells => cells[0]);
        var guessed = File.ReadLines(Feed["dc/aliases.csv"]).Skip(1).Select(row => row.Split(',')).ToList();
        Assert.InRange(guessed.Count, 1, 16);
        Assert.InRange(guessed.Count(cells => cells[0] == ""), 1, 5);
        Assert.All(guessed, cells => Assert.Contains(cells[0], new[] { "", right[cells[1]] }));

        // What the aliases then settle is only what they were asked to.
        InProcess.RailGrid([.. import, "--aliases", Raw("aliases.csv")]).Succeeded();
        var byEveryAlias = File.ReadAllText(Feed["dc/demand.csv"]);
        File.WriteAllLines(
            Feed["few.csv"],
            guessed.Select(cells => $"{right[cells[1]]},{cells[1]}").Prepend("station,alias")
        );
        InProcess.RailGrid([.. import, "--aliases", Feed["few.csv"]]).Succeeded();
        Assert.Equal(byEveryAlias, File.ReadAllText(Feed["dc/demand.csv"]));
        Assert.StartsWith("Mon Tue Wed Thu Fri,", byEveryAlias.Split('\n')[1]);
    }

    [Theory]
    [InlineData("station,hour,entries\nAlder,8,50\nDamson,8,50\nElm,8,30\n", "30 entries and exits are left out")]
    [InlineData(
        "from,to,hour,riders\nAlder,Damson,8,100\nE,Alder,8,20\nFir,Birch,8,10\n",
        "30 passengers are left out"
    )]
    public void Passengers_at_a_station_that_has_no_trains_on_the_imported_dates_are_left_out(string text, string said)
    {
        Feed.Shuttle("r1", "D E", "08:00", 2, service: "rest");
        Feed.Import(new FeedRequest { Dates = new DateRange(new(2025, 8, 5), new(2025, 8, 5)) });
        Assert.Equal(100, metro.Import(text).Sum(row => double.Parse(row.Split(',')[^1])), tolerance: 0.01);
        Assert.Contains(Feed.Said, warning => warning.StartsWith(said, StringComparison.Ordinal));
    }

    [Fact]
    public void So_are_entries_on_a_day_without_trains_but_a_bus_stop_is_no_station()
    {
        Feed.Shuttle("r1", "D E", "08:00", 6, service: "rest").Shuttle("r3", "E F", "08:00", 2).Import();
        var rows = metro.Import("day,station,hour,entries\nTue,Alder,8,50\nTue,Damson,8,50\nTue,Elm,8,30\n");
        Assert.DoesNotContain(rows, row => row.Split(',')[1] == "E");
        Assert.Contains("30 entries are left out: on their day no train leaves Elm.", Feed.Said);
        Assert.Contains("'Fir' is not a station", metro.Refusal("station,hour,entries\nAlder,8,5\nFir,8,5\n"));
    }

    [Theory]
    [InlineData("08:06:00,08:06:00,D", "09:06:00,09:06:00,D", 360)]
    [InlineData("08:06:00,08:06:00,D", "08:16:00,08:16:00,D", 360)]
    [InlineData("08:00:00,08:00:00,A", "07:00:00,07:00:00,A", 360)]
    [InlineData("08:06:00,08:06:00,D", "08:53:00,08:53:00,D", 3180)]
    public void A_time_that_is_one_digit_from_the_other_trips_is_corrected_and_any_other_is_named(
        string meant,
        string typed,
        int longest
    )
    {
        const string Trip = "r1-work-ABCD-06:00-12,";
        Feed.Files["stop_times.txt"] = Feed.Files["stop_times.txt"].Replace(Trip + meant, Trip + typed);
        var line =
            1
            + Array.FindIndex(Feed.Files["stop_times.txt"].Split('\n'), row =>
                row.StartsWith(Trip + typed, StringComparison.Ordinal)
            );
        Assert.Equal(longest, Feed.Import().Timetable.Max(trip => trip.Destination.Arrival - trip.Origin.Departure));
        Assert.Contains(Feed.Said, warning => warning.StartsWith($"stop_times.txt:{line}:", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Replacement bus to Dunlin", "(bus stop)")]
    [InlineData("SEV", "")]
    [InlineData("Dunlin", "(bus stop)")]
    [InlineData("Dunlin", "")]
    public void Buses_in_a_rail_route_are_left_out_by_their_sign_their_stops_or_their_speed(string sign, string stop)
    {
        using var feed = TempFolder.CopyOf(Case("bus-in-rail-route/feed"));
        feed.Write("stops.txt", feed.Read("stops.txt").Replace("(bus stop)", stop));
        feed.Write(
            "trips.txt",
            System.Text.RegularExpressions.Regex.Replace(feed.Read("trips.txt"), "Replacement.*", sign)
        );
        var scenario = Feed.Import(path: feed.Root);
        Assert.Equal((32, 4), (scenario.Timetable.Length, scenario.Network.Stations.Length));
        Assert.Contains(Feed.Said, warning => warning.Contains("--keep-buses"));
        Assert.Equal(8, Feed.Import(new FeedRequest { KeepsBuses = true }, feed.Root).Network.Stations.Length);
    }

    [Fact]
    public void A_train_for_the_bus_station_is_a_train()
    {
        Feed.Files["trips.txt"] = Feed.Files["trips.txt"]
            .Replace("shape_id", "trip_headsign")
            .Replace("-3,\n", "-3,Bus Station\n");
        Assert.Equal(96, Feed.Import().Timetable.Length);
    }

    [Fact]
    public void Two_spellings_of_an_interchange_are_one_station() =>
        Assert.Equal(4, Feed.Import(path: Case("spaced-codes/feed-spaces")).Network.Stations.Length);

    private static string Case(string path) =>
        Path.Combine(Places.Repository, "tests", "RailGrid.Tests", "Cases", "files", path);
}
