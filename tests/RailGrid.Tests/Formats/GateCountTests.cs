using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Day;

namespace RailGrid.Tests;

/// <summary>Journeys estimated from synthetic gate counts, and from published ones.</summary>
public sealed class GateCountTests : IDisposable
{
    /// <summary>People live at A and B, and work at C and D.</summary>
    private const string Entries =
        "station,7,8,17,18\nA,100,300,10,10\nB,50,150,10,10\nC,10,10,200,100\nD,10,10,200,100";
    private const string Exits = "station,7,8,17,18\nA,10,10,240,160\nB,10,10,120,80\nC,70,230,10,10\nD,70,230,10,10";
    private readonly RidershipFixture scenario = new();

    public void Dispose() => scenario.Dispose();

    [Theory]
    [MemberData(nameof(Scenarios.Seeds), 5, MemberType = typeof(Scenarios))]
    public void The_journeys_have_the_entries_of_every_hour_and_the_exits_of_every_station(int seed)
    {
        var random = new Random(seed);
        string[] stations = ["A", "B", "C", "D"];
        var journeys = (
            from origin in stations
            from destination in stations
            where origin != destination
            from hour in Enumerable.Range(6, 15)
            select (origin, destination, hour, count: random.Next(20, 200))
        ).ToList();

        // An eighth of each hour's passengers leave in the next.
        var entered = journeys
            .AggregateBy(one => (one.origin, one.hour), 0.0, (sum, one) => sum + one.count)
            .ToDictionary();
        var left = journeys
            .SelectMany(one =>
                new[]
                {
                    (one.destination, one.hour, count: one.count * 0.875),
                    (one.destination, hour: one.hour + 1, count: one.count * 0.125),
                }
            )
            .AggregateBy(one => (one.destination, one.hour), 0.0, (sum, one) => sum + one.count)
            .ToDictionary();
        static string Table(Dictionary<(string, int), double> counts) =>
            "station,hour,count\n"
            + string.Join('\n', counts.Select(row => $"{row.Key.Item1},{row.Key.Item2},{row.Value}"));

        var flows = Estimate(Table(entered), Table(left));
        Assert.DoesNotContain(flows, flow => flow.From == flow.To);
        Assert.All(entered, row =>
            Assert.Equal(
                row.Value,
                flows.Where(flow => (flow.From, flow.Hour) == row.Key).Sum(flow => flow.Count),
                1e-3
            )
        );
        Assert.All(stations, station =>
            Scenarios.AssertClose(
                journeys.Where(one => one.destination == station).Sum(one => one.count),
                flows.Where(flow => flow.To == station).Sum(flow => flow.Count),
                relative: 0.01
            )
        );
    }

    [Fact]
    public void Every_layout_of_the_same_counts_gives_the_same_journeys()
    {
        static IEnumerable<(string Station, string Hour, string Count)> Cells(string wide)
        {
            var rows = Array.ConvertAll(wide.Split('\n'), row => row.Split(','));
            return rows.Skip(1).SelectMany(row => row.Skip(1).Select((count, at) => (row[0], rows[0][at + 1], count)));
        }
        static string Rows(string header, IEnumerable<string> rows) => string.Join('\n', rows.Prepend(header));
        static string Across(string wide) =>
            Rows(
                "hour,Alder,Birch,Cedre,Damson",
                Cells(wide)
                    .GroupBy(cell => cell.Hour)
                    .Select(hour => $"{hour.Key},{string.Join(',', hour.Select(cell => cell.Count))}")
            );

        var expected = Estimate(Entries, Exits);
        var both = Rows(
            "station,hour,entries,exits",
            Cells(Entries).Zip(Cells(Exits), (one, other) => $"{one.Station},{one.Hour},{one.Count},{other.Count}")
        );
        var byWay = Cells(Entries)
            .Select(cell => $"{cell.Station},{cell.Hour},승차,{cell.Count}")
            .Concat(Cells(Exits).Select(cell => $"{cell.Station},{cell.Hour},하차,{cell.Count}"));
        Assert.Equal(expected, Estimate(both, null));
        Assert.Equal(expected, Estimate(both, both));
        Assert.Equal(expected, Estimate(Rows("station,hour,구분,count", byWay), null));
        Assert.Equal(expected, Estimate(Across(Entries), Across(Exits)));
    }

    [Fact]
    public void With_entries_alone_people_go_in_the_morning_to_where_they_come_back_from()
    {
        var flows = Estimate(Entries, null);
        double Share(Func<Estimated, bool> when) =>
            flows.Where(flow => when(flow) && flow.To is "C" or "D").Sum(flow => flow.Count)
            / flows.Where(when).Sum(flow => flow.Count);
        Assert.InRange(Share(flow => flow.Hour < 12), 0.85, 1);
        Assert.InRange(Share(flow => flow.Hour > 12), 0, 0.15);
        Assert.InRange(flows.Where(flow => flow.To == "A").Sum(flow => flow.Count), 415, 425);
    }

    [Fact]
    public void A_survey_gives_the_pattern_that_the_counts_cannot()
    {
        double FromAToD(List<Estimated> flows) =>
            flows.Where(flow => (flow.From, flow.To) == ("A", "D")).Sum(flow => flow.Count);
        var survey = scenario.Save("survey.csv", "from,to,trips\nA,D,30\nA,C,10\nB,C,20\nD,A,30\nC,A,10\nC,B,20");
        Assert.InRange(FromAToD(Estimate(Entries, Exits)), 170, 220);
        Assert.InRange(FromAToD(Estimate(Entries, Exits, survey)), 270, 305);
    }

    [Fact]
    public void Counts_that_do_not_fit_are_warned_of()
    {
        Estimate(Exits, Entries);
        Assert.Contains(scenario.Feed.Said, warning => warning.Contains("not swapped"));
        Estimate(Entries, "station,7,8,17,18\nA,1,1,1,1\nB,1,1,1,1\nC,1,1,1,1");
        Assert.Contains(scenario.Feed.Said, warning => warning.Contains("No exits are counted at Damson"));
        Assert.Contains(scenario.Feed.Said, warning => warning.Contains("as many exits as entries"));
    }

    [Theory]
    [InlineData("07:00,08:00,17:00", "about 120")]
    [InlineData("Weekday,Saturday,Sunday", "NaN")]
    [InlineData("AM Peak (07:00-09:30),Midday （09:30-15:00）,PM Peak (15:00-19:00)", "closed")]
    public void A_word_in_the_first_row_does_not_take_its_column_out_of_a_wide_table(string headings, string word)
    {
        var table = $"station,{headings}\nA,{word},30,40\nB,10,20,30";
        var error = Assert.Throws<InputException>(() => Estimate(table, exits: null));
        Assert.Contains("one.csv:2", error.Message);
        Assert.Contains($"'{word}' is not a number", error.Message);
    }

    [Fact]
    public void Results_say_that_the_demand_is_estimated_until_counted_journeys_replace_it()
    {
        const string Said = "The demand is estimated from entries and exits";
        var folder = scenario.Feed.Folder;
        Estimate(Entries, Exits);
        InProcess
            .RailGrid(
                "solve",
                "first-train",
                folder,
                "--out",
                scenario.Feed["out"],
                "--set",
                "period.start=06:00",
                "--set",
                "period.end=08:00"
            )
            .Succeeded();
        Assert.Contains(Said, File.ReadAllText(scenario.Feed["out/result.json"]));
        Assert.Contains(Said, InProcess.RailGrid("evaluate", folder).Error);

        scenario.Import("hour,origin,destination,trips\n8,A,B,5");
        Assert.Null(Scenarios.Read(folder).DemandEstimatedFrom);
    }

    [Fact]
    public void A_day_is_searched_with_room_in_hand_on_estimated_demand_alone()
    {
        double Capacity(params string[] settings) =>
            1000 * (1 - SectionLoads.SpareShare(Scenarios.Read(scenario.Feed.Folder, settings)));
        Estimate(Entries, Exits);
        Assert.Equal(900, Capacity(), tolerance: 1e-9);
        Assert.Equal(1000, Capacity("day.spare_room_pct=0"));
        Estimate(Entries, exits: null);
        Assert.Equal(750, Capacity(), tolerance: 1e-9);
        scenario.Import("hour,origin,destination,trips\n8,A,B,5");
        Assert.Equal(1000, Capacity());
    }

    [Fact]
    public void Nobody_is_sent_to_or_from_a_station_in_hours_when_no_train_calls_there()
    {
        // The feed has the line to E for the morning only, though its gates count passengers all day.
        using var feed = new SyntheticFeed().Shuttle("r1", "A B C D", "06:00", 96).Shuttle("r2", "D E", "06:00", 18);
        feed.Import();
        var counts = from station in "ABCDE" from hour in Enumerable.Range(7, 14) select $"{station},{hour},100";
        File.WriteAllLines(feed["entries.csv"], counts.Prepend("station,hour,entries"));
        var said = InProcess
            .RailGrid("import", "demand", "--entries", feed["entries.csv"], "--into", feed.Folder)
            .Succeeded();
        Assert.Contains("1,100 entries are left out", said.Error);

        var imported = Scenarios.Read(feed.Folder);
        var loading = new PassengerModel(imported).Load(imported.Today());
        Assert.Equal(5 * 1400 - 1100, loading.Passengers, 0.01);
        var there = imported.Network.Stations.Length - 1;
        Assert.Equal("E", imported.Network.Stations[there].Id);
        Assert.DoesNotContain(imported.Flows(), flow => flow.Destination == there && flow.Start >= 9 * Clock.Hour);
    }

    [Fact]
    public void Londons_layout_is_read_to_its_stated_totals()
    {
        string Raw(string name) => Places.Shared("data", "raw", "london", name);
        var aliases = scenario.Save(
            "aliases.csv",
            "station,alias\nA,Acton Town\nB,Aldgate\nC,Aldgate East\nD,Alperton"
        );
        var files = new RidershipFiles { Entries = [Raw("En17week.csv")], Exits = [Raw("Ex17week.csv")] };
        var flows = Parse(scenario.Import(files, new RidershipRequest { Aliases = [aliases], DropUnmatched = true }));
        var stated = File.ReadLines(Raw("En17week.csv")).Single(row => row.Contains(",Aldgate,")).Split(',')[^7];
        Scenarios.AssertClose(
            double.Parse(stated),
            flows.Where(flow => flow.From == "B").Sum(flow => flow.Count),
            relative: 0.001
        );
        Assert.Contains(flows, flow => flow.Hour == 24);
    }

    private static List<Estimated> Parse(string[] rows) =>
        [
            .. rows.Select(row => row.Split(','))
                .Select(cells => new Estimated(cells[1], cells[2], int.Parse(cells[3][..2]), double.Parse(cells[5]))),
        ];

    private List<Estimated> Estimate(string entries, string? exits, string? survey = null) =>
        Parse(
            scenario.Import(
                new RidershipFiles
                {
                    Entries = [scenario.Save("one.csv", entries)],
                    Exits = exits is null ? [] : [scenario.Save("other.csv", exits)],
                    Survey = survey,
                }
            )
        );

    private sealed record Estimated(string From, string To, int Hour, double Count);
}
