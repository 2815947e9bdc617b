using Parquet.Serialization;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

public sealed class RidershipImportTests : IDisposable
{
    private const string Hourly = "date,hour,origin,destination,trips\n";
    private readonly RidershipFixture scenario = new();

    public void Dispose() => scenario.Dispose();

    [Theory]
    [InlineData("Date,Hour,Entry Station,Exit Station,Riders\n4 Aug 2025,8 AM,alder,CEDRE,5", "Mon,A,C,08:00,09:00,5")]
    [InlineData("day,time band,from,to,pax\nMonday,08:00-08:29,A,C,5", "Mon,A,C,08:00,08:30,5")]
    [InlineData("day,period,from,to,pax\nweekend,5-7 PM,A,C,5", "Sat Sun,A,C,17:00,19:00,5")]
    [InlineData(
        "start,end,origin,destination,count\n23:00,00:00,A,C,5\nTotal,,,,5\nSource: gates",
        ",A,C,23:00,24:00,5"
    )]
    [InlineData("date,origin,destination,count\n2025-08-04 08:15,A,C,5", "Mon,A,C,08:15,08:30,5")]
    [InlineData("timestamp;origin;destination;count\n45873,34375;A;C;1.234,5", "Mon,A,C,08:15,08:30,1234.5")]
    [InlineData(
        "tap_in_time,tap_in_station,tap_out_time,tap_out_station\n8/24/2025 1:07:09 PM,A,8/24/2025 1:20:00 PM,C",
        "Sun,A,C,13:00,13:15,1"
    )]
    [InlineData("entry_time,origin,destination\n2025-08-04T08:07:09.123+02:00,A,C", "Mon,A,C,08:00,08:15,1")]
    [InlineData("exit_time,origin,destination\n2025-08-04T08:07:09,A,C", "Mon,A,C,07:56,08:11,1")]
    [InlineData(
        "card,time,station,tap\n7,2025-08-04 08:20,C,OUT\n8,2025-08-04 08:01,B,IN\n7,2025-08-04 08:07,A,IN",
        "Mon,A,C,08:00,08:15,1"
    )]
    [InlineData(Hourly + "2025-08-04,1,A,C,5", "Sun,A,C,25:00,26:00,5")]
    [InlineData("service date,hour,origin,destination,trips\n2025-08-04,1,A,C,5", "Mon,A,C,25:00,26:00,5")]
    public void Usual_columns_are_recognised(string file, string row) => Assert.Equal([row], scenario.Import(file));

    [Theory]
    [InlineData(
        Hourly + "03/04/2025,8,A,B,5",
        "could be 3 April or 4 March. Say which comes first: --set input.dates=dmy"
    )]
    [InlineData("hour;origin;destination;trips\n8;A;B;1.234", "--set input.decimal")]
    [InlineData("hour,origin,destination,souls\n8,A,B,5", "--column passengers=souls")]
    [InlineData("when,hour,origin,destination,trips\n2025-08-04,8,A,B,5", "--column date=when")]
    [InlineData("hour,here,there,trips\n8,A,B,5", "--column origin=HEADING")]
    [InlineData(Hourly + "2025-08-04,8,A,B,5\n2025-08-04,95,A,B,5", ":3: hour '95' is not an hour")]
    [InlineData(Hourly + "2025-08-04,8,A,B,-5", "is negative")]
    [InlineData(",A,B\nA,0,1\nB,2,0\n,A,B\nA,0,3\nB,4,0", "already has a row")]
    [InlineData("", "empty")]
    public void What_is_ambiguous_or_wrong_is_refused_and_the_old_demand_stays(string file, string message)
    {
        var before = scenario.Import(Hourly + "2025-08-04,8,A,B,5");
        Assert.Contains(message, scenario.Refusal(file));
        Assert.Equal(before, File.ReadAllLines(Path.Combine(scenario.Feed.Folder, Demand.File))[1..]);
    }

    [Fact]
    public void The_order_of_day_and_month_is_stated_or_proved_by_another_row()
    {
        Assert.Equal(
            ["Tue,A,B,08:00,09:00,5"],
            scenario.Import(Hourly + "03/04/2025,8,A,B,5", null, "input.dates=mdy")
        );
        Assert.Equal(["Thu,A,B,08:00,09:00,6"], scenario.Import(Hourly + "03/04/2025,8,A,B,5\n17/04/2025,8,A,B,7"));
    }

    [Fact]
    public void A_file_without_a_header_is_read_once_its_columns_are_listed()
    {
        const string Counts = "2025-08-04,8,A,B,5\n2025-08-04,8,B,A,6";
        Assert.Contains("--header", scenario.Refusal(Counts));
        Assert.Equal(
            ["Mon,A,B,08:00,09:00,5", "Mon,B,A,08:00,09:00,6"],
            scenario.Import(Counts, new RidershipRequest { Header = Hourly.Trim().Split(',') })
        );
    }

    [Fact]
    public void One_stray_byte_does_not_turn_UTF8_into_a_code_page()
    {
        byte[] file = [.. "origin,destination,trips\nCèdre,A,1\nCèdre,B,1\nCèdre,D,1\nA"u8, 0xE9, .. ",B,1"u8];
        Assert.Contains(
            ":5: the text is UTF-8, but not on this line",
            Assert.Throws<InputException>(() => scenario.Import(file)).Message
        );
    }

    [Fact]
    public void Exits_are_moved_back_by_the_ride() =>
        Assert.Equal(
            ["Mon,A,D,07:54,08:54,5"],
            scenario.Import(Hourly + "2025-08-04,8,A,D,5", new RidershipRequest { TimeIsExit = true })
        );

    [Fact]
    public void Times_in_UTC_are_read_in_the_zone_of_the_feed()
    {
        Places.Require(TimeZoneInfo.TryFindSystemTimeZoneById("Europe/Paris", out _), "the time zone database");
        Assert.Equal(
            ["Mon,A,C,08:00,08:15,1"],
            scenario.Import("entry_time,origin,destination\n2025-08-04T06:07:09Z,A,C")
        );
    }

    [Fact]
    public void A_repeated_day_is_averaged_and_a_file_cut_at_midnight_halves_nothing()
    {
        var fortnight = Enumerable
            .Range(4, 14)
            .Select(day => $"2025-08-{day:00},0,A,B,2\n2025-08-{day:00},8,A,B,{day}\n");
        var rows = scenario.Import(Hourly + string.Concat(fortnight) + "2025-08-10,8,B,A,3");
        Assert.Equal(
            ["Sun,A,B,08:00,09:00,13.5", "Sun,B,A,08:00,09:00,1.5", "Sun,A,B,24:00,25:00,2"],
            rows.Where(row => row.StartsWith("Sun", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void The_scenario_turns_to_a_day_that_has_ridership()
    {
        scenario.Import(Hourly + "2025-08-06,0,A,B,1\n2025-08-06,8,A,B,5");
        var read = new ScenarioFolder(scenario.Feed.Folder, [], Hearing.Nothing).Read();
        Assert.Equal((Days.Wed, 5), (read.Day, read.Flows().Sum(flow => flow.Passengers)));
    }

    [Fact]
    public void An_unknown_station_is_listed_until_it_has_an_alias_or_is_dropped()
    {
        const string Counts = Hourly + "2025-08-04,8,A,B,5\n2025-08-04,8,Damsen,B,7\n2025-08-04,9,A,Damsen,4";
        Assert.Contains(
            ":3: 'Damsen' is not a station (11 passengers). The nearest is 'Damson'",
            scenario.Refusal(Counts)
        );
        Assert.Single(scenario.Import(Counts, new RidershipRequest { DropUnmatched = true }));
        File.WriteAllText(scenario.Feed["aliases.csv"], "station,alias\nD,Damsen");
        Assert.Contains(
            "Mon,D,B,08:00,09:00,7",
            scenario.Import(Counts, new RidershipRequest { Aliases = [scenario.Feed["aliases.csv"]] })
        );
    }

    [Theory]
    [InlineData(
        "Origin-destination counts\n\n"
            + "From \\ To,A,B,Total\nA,-,\"1,200\",\"1,200\"\nB,3,,3\nTotal,3,\"1,200\",\"1,203\"",
        1200,
        3
    )]
    [InlineData(
        "Exit stations,Entry stations->\n,A,B,Exits\nA,0,7,7\nB,3,0,3\nEntries,3,7,10\nCounted at the gates",
        3,
        7
    )]
    [InlineData("A,B,Origin,Comment\n0,7,A,checked\n3,0,B,", 7, 3)]
    [InlineData("Destination;A;B\nA;0;7\nB;3;0", 3, 7)]
    public void A_matrix_is_read_the_way_its_labels_say(string file, int there, int back) =>
        Assert.Equal(
            [$",A,B,07:00,09:00,{there}", $",B,A,07:00,09:00,{back}"],
            scenario.Import(file, new RidershipRequest { Hours = new TimeRange(7 * 3600, 9 * 3600) })
        );

    [Fact]
    public void One_of_several_sheets_must_be_chosen_unless_their_names_are_days()
    {
        List<string[]> Matrix(string count) =>
            [
                ["origin", "A", "B"],
                ["A", "0", count],
                ["B", "0", "0"],
            ];
        var book = SavedTable.AsWorkbook(
            (
                "Notes",
                [
                    ["Synthetic"],
                ]
            ),
            ("Survey", Matrix("9")),
            ("Sunday", Matrix("1.234"))
        );
        Assert.Contains(
            "Survey, Sunday. Choose one with --sheet",
            Assert.Throws<InputException>(() => scenario.Import(book)).Message
        );
        Assert.Equal(
            ["Sun,A,B,06:00,09:00,1.234"],
            scenario.Import(
                book,
                new RidershipRequest
                {
                    Sheets = ["sunday"],
                    Days = Days.Sun,
                    Hours = new TimeRange(6 * 3600, 9 * 3600),
                }
            )
        );
    }

    [Fact]
    public void Cells_formatted_as_dates_and_times_are_read_as_shown()
    {
        var book = SavedTable.AsWorkbook(
            (
                "Counts",
                [
                    ["Date", "Start", "End", "From", "To", "Passengers"],
                    ["d45873", "t0.333333333333333", "t0.34375", "A", "B", "1"],
                    ["d45873", "t0.958333333333333", "t0", "A", "B", "2"],
                    ["d45873", "h1", "t1.04166666666667", "A", "B", "3"],
                ]
            )
        );
        Assert.Equal(
            ["Mon,A,B,08:00,08:15,1", "Mon,A,B,23:00,24:00,2", "Mon,A,B,24:00,25:00,3"],
            scenario.Import(book)
        );
    }

    [Fact]
    public async Task Parquet_dates_and_decimals_keep_their_types()
    {
        using var file = new MemoryStream();
        await ParquetSerializer.SerializeAsync(
            [new TypedCount()],
            file,
            cancellationToken: TestContext.Current.CancellationToken
        );
        Assert.Equal(["Mon,A,B,08:00,09:00,1.25"], scenario.Import(file.ToArray()));
    }

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused()
    {
        var rows = string.Concat(Enumerable.Range(1, 999).Select(count => $"2025-08-04,8,A,B,{count}\n"));
        File.WriteAllBytes(
            scenario.Feed["counts.gz"],
            SavedTable.Gzip(System.Text.Encoding.UTF8.GetBytes(Hourly + rows))[..^20]
        );
        var outcome = InProcess.RailGrid(
            "import",
            "demand",
            scenario.Feed["counts.gz"],
            "--into",
            scenario.Feed.Folder
        );
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("cut short", outcome.Error);
    }

    [Fact]
    public async Task Parquet_timestamps_and_nulls_keep_their_rows()
    {
        var file = await SavedTable.AsParquet([
            ["entry_time", "origin", "destination"],
            ["2025-08-04T08:01:00", "A", ""],
            ["2025-08-04T09:02:00", "B", "C"],
        ]);
        Assert.Equal(["Mon,B,C,09:00,09:15,1"], scenario.Import(file, new RidershipRequest { DropUnmatched = true }));
    }

    private sealed class TypedCount
    {
        public DateOnly Date { get; set; } = new(2025, 8, 4);

        public short Hour { get; set; } = 8;

        public string Origin { get; set; } = "A";

        public string Destination { get; set; } = "B";

        public decimal Trips { get; set; } = 1.250m;
    }
}
