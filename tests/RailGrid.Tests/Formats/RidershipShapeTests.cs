using System.IO.Compression;
using System.Text;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Every column, row, sheet and cell that could change the meaning is either understood or named.</summary>
public sealed class RidershipShapeTests : IDisposable
{
    private const string Weekdays = "Mon Tue Wed Thu Fri";
    private const string Hourly = "hour,origin,destination,trips";
    private readonly RidershipFixture scenario = new();

    public void Dispose() => scenario.Dispose();

    [Theory]
    [InlineData("from,to,07:00,07:15,Total\nA,B,1,2,3", ",A,B,07:00,07:15,1|,A,B,07:15,07:30,2")]
    [InlineData("from,to,2345-2400,0000-0015,AM Peak\nA,B,1,2,9", ",A,B,23:45,24:00,1|,A,B,24:00,24:15,2")]
    [InlineData("from,to,h07,h08,7-9\nA,B,1,,1", ",A,B,07:00,08:00,1")]
    [InlineData("date,from,to,trips_0,trips_8\n2025-08-05,A,B,1,2", "Mon,A,B,24:00,25:00,1|Tue,A,B,08:00,09:00,2")]
    [InlineData("date,from,to,23,0\n2025-08-05,A,B,1,2", "Tue,A,B,23:00,24:00,1|Tue,A,B,24:00,25:00,2")]
    [InlineData("hour,from,to,weekday,Saturday\n8,A,B,1,2", $"{Weekdays},A,B,08:00,09:00,1|Sat,A,B,08:00,09:00,2")]
    [InlineData("hour,from,to,2025-08-04,2025-08-11\n8,A,B,1,2", "Mon,A,B,08:00,09:00,1.5")]
    [InlineData(",,Sat,,Sun,\nfrom,to,7,8,7,8\nA,B,1,0,0,2", "Sat,A,B,07:00,08:00,1|Sun,A,B,08:00,09:00,2")]
    [InlineData("from,to,Sat,,Sun,\n,,7,8,7,8\nA,B,1,0,0,2", "Sat,A,B,07:00,08:00,1|Sun,A,B,08:00,09:00,2")]
    [InlineData("Origin,,Destination,,,\nCode,Name,Code,Name,Hour,Trips\nA,x,B,y,8,1", ",A,B,08:00,09:00,1")]
    [InlineData(
        Hourly + "\nh,code,code,per day\n8,A,B,1\nWithout staff, police, children, dogs, or bicycles",
        ",A,B,08:00,09:00,1"
    )]
    [InlineData(Hourly + "\n8,A,B,1\nAll day,A,B,1", ",A,B,08:00,09:00,1")]
    [InlineData(
        Hourly + ",Tagesart\n8,A,B,1,Werktag\n1,A,B,2,Sonntag/Feiertag",
        $"{Weekdays},A,B,08:00,09:00,1|Sun,A,B,25:00,26:00,2"
    )]
    [InlineData(Hourly + ",fare class,revenue\n8,A,B,1,F1,3.5\n8,A,B,2,F2,9", ",A,B,08:00,09:00,3")]
    [InlineData(Hourly + ",kind\n8,A,B,1,Adult\n8,A,B,2,Child\n8,A,B,3,All", ",A,B,08:00,09:00,3")]
    [InlineData("period,from,to,trips\nAM Peak (07:00-09:30),A,B,1", ",A,B,07:00,09:30,1")]
    [InlineData("year,month,hour,from,to,avg trips\n2025,1,8,A,B,1\n2025,2,8,A,B,2", ",A,B,08:00,09:00,1.5")]
    [InlineData(
        "card,time,station,deal_type\n7,2025-08-04 08:07,A,地铁入站\n7,2025-08-04 08:10,M433,巴士\n7,2025-08-04 08:20,C,地铁出站",
        "Mon,A,C,08:00,08:15,1"
    )]
    [InlineData("date,hour,from,to,trips\n2025-08-03 22:00:00Z,8,A,B,1", "Mon,A,B,08:00,09:00,1")]
    public void A_shape_is_understood(string file, string rows) => Assert.Equal(rows.Split('|'), scenario.Import(file));

    [Theory]
    [InlineData(
        Hourly + ",wave\n8,A,B,1,I\n8,A,B,2,II",
        ":3: this row would be added to line 2, from which it differs in 'wave': I, II"
    )]
    [InlineData(Hourly + ",year\n8,A,B,1,2019\n8,A,B,2,2024", "--where \"year=2019\"")]
    [InlineData(Hourly + ",month\n8,A,B,1,2025-01\n8,A,B,2,2025-02", "--counts-are totals or --counts-are averages")]
    [InlineData("date," + Hourly + "\n2025-01-01,8,A,B,1\n2025-02-01,8,A,B,2", "--column month=date")]
    [InlineData(Hourly + ",service\n8,A,B,1,Weekday\n8,A,B,2,Holiday", "not known: Holiday. Give each its days")]
    [InlineData("dow," + Hourly + "\n1,8,A,B,1\n2,8,A,B,2", "--day-type \"1=Mon-Fri\"")]
    [InlineData(Hourly + ",ticket\n8,A,B,1,Adult\n8,A,B,5,Total", "has a total of 5, but its other rows add up to 1")]
    [InlineData(Hourly + ",mode\n8,A,B,1,Metro\n9,A,B,5,Bus", "--skip \"mode=Bus\"")]
    [InlineData(
        "Weekday\n" + Hourly + "\n8,A,B,1\nSaturday\n8,A,B,2",
        ":4: 'Saturday' seems to head the rows below it"
    )]
    [InlineData("station,date,entries\nA,Nov-17,1\nB,Oct-17,2", "--column month=none")]
    [InlineData("from,to,AM Peak,Midday\nA,B,1,2", "AM Peak, Midday. Give each its hours")]
    [InlineData("from,to,7,8,7,8\nA,B,1,2,3,4", "count the same time twice")]
    [InlineData("from,to,2030,2045\nA,B,1,2", "may be years or times")]
    [InlineData("hour,from,to,03/04/2025,04/05/2025\n8,A,B,1,2", "--set input.dates")]
    [InlineData("hour,station,trips\n8,A,1", "--entries FILE")]
    public void What_would_be_added_up_in_doubt_is_refused(string file, string message) =>
        Assert.Contains(message, scenario.Refusal(file));

    [Fact]
    public void Each_option_that_a_refusal_names_settles_it()
    {
        const string Waves = Hourly + ",wave\n8,A,B,1,I\n8,A,B,2,II";
        string Only(RidershipRequest request) => Assert.Single(scenario.Import(Waves, request));
        Assert.EndsWith(",3", Only(new RidershipRequest { Sum = ["Wave"] }));
        Assert.EndsWith(",1.5", Only(new RidershipRequest { Average = ["wave"] }));
        Assert.EndsWith(",2", Only(new RidershipRequest { Where = ["wave=ii"] }));
        Assert.EndsWith(",0.5", Only(new RidershipRequest { Skip = ["wave=II"], DivideBy = 2 }));
        Assert.Equal(
            ["Sat,A,B,08:00,09:00,1", "Sun,A,B,08:00,09:00,2"],
            scenario.Import(Waves, new RidershipRequest { Columns = ["day=wave"], DayTypes = ["I=Sat", "II=Sun"] })
        );
        Assert.Contains(
            "there is no column 'wafe'",
            scenario.Refusal(Hourly + "\n8,A,B,1", new RidershipRequest { Sum = ["wafe"] })
        );
    }

    /// <summary>
    /// A table is written once for each value of a new column. Its total then stays, or the column is named.
    /// </summary>
    [Fact]
    public void A_meaningful_unknown_column_never_changes_a_total_silently()
    {
        string[] tables =
        [
            Hourly + "\n8,A,B,5\n9,B,C,7",
            "date," + Hourly + "\n2025-08-04,8,A,B,5\n2025-08-05,9,B,C,7",
            "day,from,to,count\nMon,A,B,5\nTue,B,C,7",
            "from,to,7,8\nA,B,5,1\nB,C,7,2",
            "hour,from,to,Mon,Tue\n8,A,B,5,1\n9,B,C,7,2",
            "entry_time,from,to\n08:01:10,A,B\n08:02:20,B,C",
            "hour,station,entries,exits\n8,A,5,7\n8,C,7,5",
            "From \\ To,A,B,C\nA,0,5,1\nB,7,0,1\nC,1,1,0",
        ];
        string[][] meanings =
        [
            ["Weekday", "Saturday", "Sunday"],
            ["WT", "SA", "SO"],
            ["2025-01", "2025-02"],
            ["Jan", "Feb", "Mar"],
            ["2019", "2024"],
            ["AM Peak", "Midday"],
            ["Winter", "Summer"],
            ["observed", "forecast"],
            ["1", "2", "3"],
            ["true", "false"],
            ["Adult", "Child", "Total"],
            ["будни", "выходные"],
        ];
        string[] headings = ["kind", "Type of service", "Saison", "x", "type", "group", "col 7", "direction"];
        var random = new Random(18);
        double Monday(string[] rows) =>
            rows.Where(row => row[0] == ',' || row.Contains("Mon")).Sum(row => double.Parse(row.Split(',')[^1]));

        foreach (var table in tables)
        {
            var plain = Monday(scenario.Import(table));
            var lines = table.Split('\n');
            foreach (var values in meanings)
            {
                var heading = random.Pick(headings);
                var isFirst = random.Next(2) == 0;
                string With(string line, string cell) => isFirst ? $"{cell},{line}" : $"{line},{cell}";
                var rows = values.SelectMany(value => lines.Skip(1).Select(line => With(line, value)));
                var file = string.Join('\n', rows.Prepend(With(lines[0], heading)));
                scenario.Feed.Said.Clear();
                var refusal = Record.Exception(() => scenario.Import(file));
                if (refusal is InputException)
                    continue;
                Assert.Null(refusal);
                var isSame = Math.Abs(Monday(scenario.Rows) - plain) < 1e-6;
                var isWarnedOf = scenario.Feed.Said.Exists(warning => warning.Contains(TableShape.Normalise(heading)));
                Assert.True(isSame || isWarnedOf, file);
            }
        }
    }

    [Fact]
    public void Several_files_make_one_demand_unless_they_count_the_same()
    {
        string Saved(string name, string rows) => scenario.Save(name, $"{Hourly}\n{rows}");
        Assert.Equal(
            [$"{Weekdays},A,B,08:00,09:00,1", "Sat,A,B,08:00,09:00,2"],
            scenario.Import(new RidershipFiles(Saved("od_mon-fri.csv", "8,A,B,1"), Saved("od_saturday.csv", "8,A,B,2")))
        );
        Assert.Equal(
            2,
            scenario.Import(new RidershipFiles(Saved("a.csv", "7,A,B,1"), Saved("b.csv", "8,A,B,2"))).Length
        );

        var months = new RidershipFiles(Saved("may.csv", "8,A,B,1"), Saved("june.csv", "8,A,B,2"));
        Assert.Contains("--average file", Assert.Throws<InputException>(() => scenario.Import(months)).Message);
        Assert.Equal([",A,B,08:00,09:00,1.5"], scenario.Import(months, new RidershipRequest { Average = ["file"] }));
        Assert.Equal([",A,B,08:00,09:00,3"], scenario.Import(months, new RidershipRequest { Sum = ["file"] }));
    }

    [Fact]
    public void A_journey_may_start_in_one_file_of_a_zip_and_end_in_the_next()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (
                var (name, row) in new[]
                {
                    ("1.csv", "7,2025-08-04 23:58,A,in"),
                    ("2.csv", "7,2025-08-05 00:05,C,out"),
                    ("LICENSE", ""),
                }
            )
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write($"card,time,station,tap\n{row}");
            }
        }
        Assert.Equal(["Mon,A,C,23:45,24:00,1"], scenario.Import(bytes.ToArray()));
    }

    [Theory]
    [InlineData("</sheetData>", "</sheetData><mergeCells><mergeCell ref=\"B2:B3\"/></mergeCells>", null)]
    [InlineData(
        "</sheetData>",
        "</sheetData><mergeCells><mergeCell ref=\"B2:B3\"/><mergeCell ref=\"D2:D3\"/></mergeCells>",
        "is merged with the cell above"
    )]
    [InlineData("<c><v>5</v></c>", "<c><f>2+3</f><v></v></c>", ":2: trips '=(a formula with no saved value)'")]
    public void A_workbooks_cells_are_what_they_show(string old, string replacement, string? message)
    {
        var book = SavedTable.AsWorkbook(("Counts", [Hourly.Split(','), ["8", "A", "B", "5"], ["8", "", "C", "7"]]));
        using var bytes = new MemoryStream();
        bytes.Write(book);
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Update))
        {
            using var sheet = zip.GetEntry("xl/worksheets/sheet0.xml")!.Open();
            var xml = new StreamReader(sheet).ReadToEnd();
            sheet.SetLength(0);
            sheet.Write(Encoding.UTF8.GetBytes(xml.Replace(old, replacement)));
        }
        if (message is null)
            Assert.Equal([",A,B,08:00,09:00,5", ",A,C,08:00,09:00,7"], scenario.Import(bytes.ToArray()));
        else
            Assert.Contains(message, Assert.Throws<InputException>(() => scenario.Import(bytes.ToArray())).Message);
    }

    [Theory]
    [InlineData("2.0", "2")]
    [InlineData("002", "2")]
    [InlineData("20,00", "20")]
    [InlineData("1.2E+03", "1200")]
    [InlineData("1.200", "1200")]
    [InlineData("-2", null)]
    [InlineData("2-0", null)]
    [InlineData("0.2", null)]
    public void Ids_that_look_like_numbers_match_as_numbers(string written, string? id)
    {
        Station[] stations = [new("2", "Two", 0), new("20", "Twenty", 0), new("1200", "Many", 0)];
        var network = new Network(stations, [], []);
        var matcher = new StationMatcher(new ScenarioFolder(scenario.Feed.Folder, [], Hearing.Nothing), network, []);
        Assert.Equal(id is not null, matcher.Knows(written));
        Assert.Equal(id, network.TryFindStation(written, out var station) ? stations[station].Id : null);
    }

    [Fact]
    public void Guessed_aliases_are_ready_to_use_and_never_replace_the_users()
    {
        const string Counts = Hourly + "\n8,Damsen,Allder,7\n9,Airport,B,1";
        var request = new RidershipRequest { WritesGuesses = true };
        var path = Path.Combine(scenario.Feed.Folder, "aliases.csv");
        Assert.Contains($"--aliases {path}", scenario.Refusal(Counts, request));
        Assert.Equal(
            ["D,Damsen", "A,Allder", ",Airport"],
            File.ReadAllLines(path)[1..].Select(row => string.Join(',', row.Split(',')[..2]))
        );
        Assert.Equal(
            [",D,A,08:00,09:00,7"],
            scenario.Import(Counts, request with { Aliases = [path], DropUnmatched = true })
        );

        File.WriteAllText(path, "station,alias\nD,Damsen");
        Assert.Contains("aliases-2.csv", scenario.Refusal(Counts, request with { Aliases = [path] }));
        Assert.Equal("station,alias\nD,Damsen", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("Harbour Sq-Old Town", "HARBOUR SQUARE METRO STATION")]
    [InlineData("Univ. of Riverton", "UNIVERSITY METRO STATION")]
    [InlineData("Mill Rd", "MILL ROAD METRO STATION")]
    [InlineData("North Millfield", "MILLFIELD NORTH METRO STATION")]
    [InlineData("12 St", "12TH STREET METRO STATION")]
    [InlineData("Zoo", null)]
    public void A_guess_sees_through_abbreviations_and_added_words(string written, string? name)
    {
        string[] names =
        [
            "HARBOUR SQUARE",
            "HARBOUR",
            "UNIVERSITY",
            "MILL ROAD",
            "MILLFIELD NORTH",
            "MILLFIELD SOUTH",
            "12TH STREET",
            "19TH STREET",
        ];
        Station[] stations = [.. names.Select((one, index) => new Station($"S{index}", $"{one} METRO STATION", 0))];
        var (station, isLikely) = new StationGuesser(
            stations,
            new StationNames(stations.Select(station => station.Name)),
            taken: []
        ).Nearest(written, []);
        Assert.Equal(name, isLikely ? stations[station].Name : null);
    }

    [Theory]
    [InlineData("demand.csv", "origin,destination,passengers,kind\nA,B,1,Weekday\nA,C,1,Sunday", "Rename it to day")]
    [InlineData("demand.csv", "origin,destination,passengers,hour\nA,B,1,7\nA,B,1,8", "spread over the period")]
    [InlineData("demand.csv", "origin,destination,passengers,date\nA,B,1,2025-08-04\nA,B,1,2025-08-05", "dates")]
    [InlineData("demand.csv", "origin,destination,passengers,fare\nA,B,1,Adult\nA,B,1,Total", "a total")]
    [InlineData("demand.csv", "origin,destination,passengers,case\nA,B,1,low\nA,B,2,high", "would be added up")]
    [InlineData(
        "standards.csv",
        "start,end,max_gap_s,when\n7:00,9:00,300,Mon-Fri\n7:00,9:00,900,Sun",
        "Rename it to days"
    )]
    public void A_scenarios_own_table_is_refused_if_an_extra_column_changes_its_meaning(
        string file,
        string text,
        string message
    )
    {
        File.WriteAllText(Path.Combine(scenario.Feed.Folder, file), text);
        Assert.Contains(message, Assert.Throws<InputException>(() => Scenarios.Read(scenario.Feed.Folder)).Message);
    }

    [Fact]
    public void Any_other_extra_column_or_misnamed_file_is_named()
    {
        var folder = scenario.Feed.Folder;
        File.WriteAllText(
            Path.Combine(folder, "demand.csv"),
            "origin,destination,passengers,fare,note\nA,B,1,F1,x\nA,B,2,F2,y"
        );
        File.WriteAllText(Path.Combine(folder, "Locked trips.xlsx"), "");
        var outcome = InProcess.RailGrid("check", folder).Succeeded();
        Assert.Contains(" 3 passengers", outcome.Output);
        Assert.Contains("demand.csv:1: the column 'fare' is ignored.", outcome.Error);
        Assert.Contains(
            "Locked trips.xlsx is not read. If it is meant to be, save it as locked_trips.csv.",
            outcome.Error
        );
        Assert.DoesNotContain("note", outcome.Error);
    }
}
