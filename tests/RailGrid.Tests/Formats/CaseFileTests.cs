using System.IO.Compression;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>The small inputs under <c>Cases/files</c>, through the commands, each with its right result.</summary>
public sealed class CaseFileTests : IDisposable
{
    private const string Hours = ",A,C,07:00,08:00,100|,A,C,08:00,09:00,300|,B,D,08:00,09:00,50";
    private const string Weekdays = "Mon Tue Wed Thu Fri";
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(
        "daytypes-added-up/riders.csv",
        "",
        $"{Weekdays},A,C,08:00,09:00,300|Sat,A,C,08:00,09:00,100|Sun,A,C,08:00,09:00,50"
    )]
    [InlineData("float-station-ids/riders.csv", "", ",1,2,08:00,09:00,300")]
    [InlineData("footnote-two-cells/riders.csv", "", Hours)]
    [InlineData("two-row-header/riders.xlsx", "", Hours)]
    [InlineData("subtotal-counted-twice/riders.csv", "", ",A,C,08:00,09:00,300")]
    [InlineData("suppressed-counts/riders.csv", "--suppressed|2.5", $"{Hours}|,A,B,09:00,10:00,2.5")]
    [InlineData("xlsx-1904-times/riders.xlsx", "", "Mon,A,C,08:00,09:00,300|Tue,A,C,08:00,09:00,200")]
    [InlineData("parquet-int96-utc/riders.parquet", "", "Mon,A,C,08:00,08:15,1")]
    [InlineData("parquet-v2-types/riders.parquet", "--from|2025-08-04|--to|2025-08-11", "Mon,A,C,08:00,09:00,1.75")]
    [InlineData("monthly-totals/od.csv", "", $"{Weekdays},A,D,08:00,09:00,97.674419|Sat Sun,A,D,08:00,09:00,56.25")]
    [InlineData("tap-codes/taps.csv", "--tap-in|1|--tap-out|0", "Tue,A,D,08:00,08:15,1|Tue,B,C,08:00,08:15,1")]
    [InlineData(
        "named-periods/od.csv",
        "--period|AM Peak=07:00-10:00|--period|midday=10-15|--period|PM Peak=15-19|--period|Evening=19:00-01:00",
        ",A,D,07:00,10:00,9000|,A,D,10:00,15:00,500|,A,D,15:00,19:00,400|,A,D,19:00,25:00,100"
    )]
    [InlineData(
        "wide-hours/riders.csv",
        "",
        ",A,C,07:00,08:00,100|,B,D,07:00,08:00,10|,A,C,08:00,09:00,300|"
            + ",B,D,08:00,09:00,50|,A,C,09:00,10:00,80|,B,D,09:00,10:00,20"
    )]
    public void Ridership_gives_its_rows(string file, string options, string rows)
    {
        ImportDemand(file, options.Split('|', StringSplitOptions.RemoveEmptyEntries)).Succeeded();
        Assert.Equal(rows.Split('|'), Demand());
    }

    [Theory]
    [InlineData("parquet-v2-timestamps/riders.parquet", 5000)]
    [InlineData("station-counts/counts.csv", 1920)]
    public void Ridership_gives_its_total(string file, int passengers)
    {
        ImportDemand(file).Succeeded();
        Assert.Equal(passengers, Demand().Sum(row => double.Parse(row.Split(',')[^1])), tolerance: 1e-3);
    }

    [Theory]
    [InlineData("matrix-error-cells/riders.xlsx", ":3: Dunlin '#N/A' is not a number")]
    [InlineData("matrix-error-cells/riders.xls", ":3: Dunlin '#N/A' is not a number")]
    [InlineData("matrix-side-by-side/riders.xlsx", ":2: 'Alder' heads two columns")]
    [InlineData(
        "suppressed-counts/riders.csv",
        ":5: passengers '<5' is a suppressed count. Say what such a count stands for, as in --suppressed"
    )]
    [InlineData("named-periods/od.csv", "AM Peak, Midday, PM Peak, Evening. Give each its hours, as in --period")]
    [InlineData("tap-codes/taps.csv", "the column has 1, 0. Name the codes with --tap-in")]
    public void Ridership_that_cannot_be_known_is_refused_with_its_cause(string file, string message)
    {
        var outcome = ImportDemand(file);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
        Assert.Empty(Demand());
    }

    [Fact]
    public void A_sheet_a_day_makes_one_demand_at_once_or_in_turn()
    {
        const string Book = "sheet-per-day/riders.xlsx";
        ImportDemand(Book).Succeeded();
        var whole = Demand();
        Assert.Equal([Weekdays, "Sat"], whole.Select(row => row.Split(',')[0]).Distinct());

        Assert.Contains("Replaced the earlier", ImportDemand(Book, "--sheet", "Weekday", "--days", "Mon-Fri").Output);
        Assert.Equal(whole, File.ReadAllLines(temp["sc/demand.csv.bak"])[1..]);
        ImportDemand(Book, "--sheet", "Saturday", "--days", "Sat", "--add").Succeeded();
        Assert.Equal(whole, Demand());
    }

    [Theory]
    [InlineData("calendar-evergreen", 8, "Took 2025-08-04 to 2025-08-10")]
    [InlineData("duplicate-trips", 12, "are duplicates")]
    [InlineData("frequency-one-run", 6, "end when they start as one trip each")]
    [InlineData("time-past-100h", 6, "left out 1 trips that are faulty")]
    [InlineData("transfers-no-type", 6, "")]
    [InlineData("unused-stop-blocks-feed", 6, "stops.txt:6: stop_lat '5334000' is too large. Nothing that is imported")]
    [InlineData("two-islands", null, "The nearest stations are Cedar (C) and Dogwood (D), 300 m apart")]
    public void A_feed_gives_its_trips_and_says_what_it_met(string name, int? trips, string message)
    {
        var said = new List<string>();
        var request = new FeedRequest { SkipFaultyTrips = true };
        var import = new FeedImport(Case($"{name}/feed"), request, Settings.Defaults, said.Hear);
        Assert.Equal(trips ?? import.Timetable.Length, import.Timetable.Length);
        Assert.Contains(message, string.Join('\n', [.. said, .. import.Notes]));
    }

    [Fact]
    public void Quotes_that_were_not_doubled_stay_in_the_name()
    {
        var import = new FeedImport(Case("inner-quotes/feed"), new FeedRequest(), Settings.Defaults, _ => { });
        Assert.Equal("Birch, \"Old Mill\"", import.Network.Stations[1].Name);
    }

    [Fact]
    public void A_zip_that_is_whole_is_not_called_damaged()
    {
        var outcome = InProcess.RailGrid("import", "gtfs", Case("lzma-zip/feed.zip"), "--out", temp["sc"]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("compressed using LZMA", outcome.Error);
    }

    [Theory]
    [InlineData("check-skips-first-trains", 2, "first_trains.csv:2: line 'Rde'")]
    [InlineData("demand-time-headings", 0, " 100 passengers")]
    public void Check_reads_what_the_planners_would(string name, int exitCode, string message)
    {
        var outcome = InProcess.RailGrid("check", Case($"{name}/sc"));
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(message, outcome.Output + outcome.Error);
    }

    [Fact]
    public void An_export_runs_in_the_week_that_was_planned()
    {
        Solve("export-wrong-dates", "--week-of", "2025-08-11");
        InProcess.RailGrid("export", "gtfs", temp["out"], "--out", temp["new.zip"]).Succeeded();
        Assert.EndsWith("20250804,20250831\n", Exported("calendar.txt"));
        Assert.Contains("20250804,20250831", Exported("feed_info.txt"));
    }

    [Fact]
    public void An_export_has_no_zone_or_colour_that_the_reference_forbids()
    {
        Solve("export-bad-zone");
        string[] export = ["export", "gtfs", temp["out"], "--out", temp["new.zip"]];
        var refused = InProcess.RailGrid([.. export, "--time-zone", "Europe/Munich"]);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("'Europe/Munich' is not a time zone", refused.Error);

        temp.Write("out/network/gtfs_agency.csv", "agency_name,agency_url,agency_timezone\nM,https://example.org,CEST");
        temp.Write(
            "out/network/gtfs_routes.csv",
            "line,direction,route_id,route_color,route_text_color\nRed,0,R,#c00,white\nRed,1,R,#c00,white"
        );
        var warnings = InProcess.RailGrid(export).Succeeded().Error;
        Assert.All(["'CEST'", "'white'"], value => Assert.Contains(value, warnings));
        Assert.Contains(",Etc/UTC,", Exported("agency.txt"));
        Assert.EndsWith(",cc0000,\n", Exported("routes.txt"));
    }

    private static string Case(string path) =>
        Path.Combine(Places.Repository, "tests", "RailGrid.Tests", "Cases", "files", path);

    private Outcome ImportDemand(string file, params string[] options)
    {
        Places.Require(TimeZoneInfo.TryFindSystemTimeZoneById("Europe/Berlin", out _), "the time zone database");
        var folder = Path.GetDirectoryName(Case(file))!;
        if (Directory.Exists(Path.Combine(folder, "feed")))
        {
            new FeedImport(Path.Combine(folder, "feed"), new FeedRequest(), Settings.Defaults, _ => { }).Write(
                temp["sc"],
                _ => { }
            );
        }
        else if (!Directory.Exists(temp["sc"]))
        {
            foreach (var path in Directory.GetFiles(Path.Combine(folder, "sc")))
                temp.Write($"sc/{Path.GetFileName(path)}", File.ReadAllText(path));
        }
        return InProcess.RailGrid(["import", "demand", Case(file), "--into", temp["sc"], .. options]);
    }

    private string[] Demand() => File.ReadAllLines(temp["sc/demand.csv"])[1..];

    private void Solve(string name, params string[] options)
    {
        InProcess.RailGrid(["import", "gtfs", Case($"{name}/feed"), "--out", temp["sc"], .. options]).Succeeded();
        InProcess.RailGrid("import", "demand", Case($"{name}/r.csv"), "--into", temp["sc"]).Succeeded();
        InProcess.RailGrid("solve", "routes", temp["sc"], "--out", temp["out"]).Succeeded();
    }

    private string Exported(string name)
    {
        using var zip = ZipFile.OpenRead(temp["new.zip"]);
        using var reader = new StreamReader(zip.GetEntry(name)!.Open());
        return reader.ReadToEnd();
    }
}
