using System.Text;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Each test draws synthetic tables from fixed seeds, so a failure can be repeated.</summary>
public class ReaderPropertyTests
{
    private static readonly string[] Stations = ["Alder", "Birch", "Cèdre", "Damson"];

    public static TheoryData<int> Seeds => Scenarios.Seeds(8);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Ridership_reads_the_same_in_every_format(int seed)
    {
        var random = new Random(seed);
        var counts = Enumerable
            .Range(0, 30)
            .Select(_ =>
                (
                    Date: new DateOnly(2025, 8, 13).AddDays(random.Next(16)),
                    Hour: random.Next(24),
                    From: random.Pick(Stations),
                    To: random.Pick(Stations),
                    Count: random.Next(1, 5000) + 0.5
                )
            )
            .ToList();
        List<string[]> Table(Func<DateOnly, string> date, Func<int, string> hour, Func<double, string> count) =>
            [
                ["date", "hour", "origin_station", "destination_station", "passengers"],
                .. counts.Select(row => new[] { date(row.Date), hour(row.Hour), row.From, row.To, count(row.Count) }),
            ];

        using var scenario = new RidershipFixture();
        var clean = Table(Dates.Format, hour => $"{hour}", count => $"{count}");
        var expected = scenario.Import(string.Join('\n', clean.Select(row => string.Join(',', row))));
        Assert.NotEmpty(expected);
        Assert.Equal(expected, scenario.Import(await SavedTable.AsParquet(clean)));
        Assert.Equal(
            expected,
            scenario.Import(
                SavedTable.AsWorkbook(
                    (
                        "Counts",
                        Table(date => $"{date.ToDateTime(default).ToOADate()}", hour => $"{hour}", count => $"{count}")
                    )
                )
            )
        );
        for (var round = 0; round < 10; round++)
        {
            var dates = random.Pick("yyyyMMdd", "dd/MM/yyyy", "M/d/yy", "d.M.yyyy", "d-MMM-yy", "dddd, MMMM d, yyyy");
            var hours = random.Pick("%H", "H:mm", "h:mm tt", "h tt", "HH:mm:ss");
            var count = random.Pick<Func<double, string>>(
                value => $"{value:N1}",
                value => $"{value}".Replace('.', ','),
                value => $"{value:N1}".Replace(',', ' ').Replace('.', ',')
            );
            var text = SavedTable.AsText(
                random,
                Table(date => date.ToString(dates), hour => new TimeOnly(hour, 0).ToString(hours), count)
            );
            Assert.Equal(expected, scenario.Import(random.Pick(text, SavedTable.Gzip(text))));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Feeds_and_scenarios_read_the_same_however_their_tables_are_saved(int seed)
    {
        var random = new Random(seed);
        using var feed = SyntheticFeed.Simple().Shuttle("r2", "C E F", "06:04", random.Next(2, 9));
        var expected = Contents(feed.Import());
        byte[] Resaved(string text) =>
            SavedTable.AsText(random, [.. text.TrimEnd('\n').Split('\n').Select(line => line.Split(','))]);

        foreach (var path in Directory.GetFiles(feed.Folder, "*.csv"))
            File.WriteAllBytes(path, Resaved(File.ReadAllText(path)));
        Assert.Equal(expected, Contents(new ScenarioFolder(feed.Folder, ["input.decimal=point"], _ => { }).Read()));

        var folder = Directory.CreateDirectory(feed["saved"]).FullName;
        foreach (var (name, text) in feed.Files)
            File.WriteAllBytes(Path.Combine(folder, name), Resaved(text));
        Assert.Equal(expected, Contents(feed.Import(path: folder)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_damaged_file_is_read_or_refused_but_never_crashes(int seed)
    {
        var random = new Random(seed);
        byte[] Damaged(byte[] bytes)
        {
            var copy = bytes[..random.Pick(bytes.Length, bytes.Length, random.Next(1, bytes.Length))];
            copy[random.Next(copy.Length)] = random.Pick(
                (byte)random.Next(256),
                (byte)'"',
                (byte)',',
                (byte)'9',
                (byte)'\n'
            );
            return copy;
        }
        static void ReadOrRefused(Action read)
        {
            var error = Record.Exception(read);
            Assert.True(error is null or InputException, $"{error}");
        }

        using var scenario = new RidershipFixture();
        List<string[]> rows =
        [
            ["time", "origin", "destination", "trips"],
            ["2025-08-04T08:00:00", "A", "B", "5"],
            ["2025-08-05T00:30:00", "B", "C", "7"],
        ];
        byte[][] files =
        [
            SavedTable.AsText(random, rows),
            SavedTable.Gzip(SavedTable.AsText(random, rows)),
            SavedTable.AsWorkbook(("Counts", rows)),
            await SavedTable.AsParquet(rows),
        ];
        using var feed = new SyntheticFeed().Shuttle("r1", "A B C", "06:00", 2);
        for (var round = 0; round < 12; round++)
        {
            foreach (var file in files)
                ReadOrRefused(() => scenario.Import(Damaged(file)));
            File.WriteAllBytes(feed["damaged.zip"], Damaged(File.ReadAllBytes(feed.Zip())));
            ReadOrRefused(() => feed.Import(path: feed["damaged.zip"]));

            var (name, text) = random.Pick([.. feed.Files]);
            feed.Files[name] = Encoding.UTF8.GetString(Damaged(Encoding.UTF8.GetBytes(text)));
            ReadOrRefused(() => feed.Import());
            feed.Files[name] = text;
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_name_survives_being_written_and_never_starts_a_formula(int seed)
    {
        var random = new Random(seed);
        string[] names =
        [
            .. Enumerable
                .Range(0, 50)
                .Select(_ => new string(random.GetItems<char>("=+-@'\",;é", random.Next(1, 5))) + "x"),
        ];
        var bytes = CsvWriter.ToBytes(new("names.csv", ["name", "more"], names.Select(object?[] (name) => [name, 1])));
        Assert.DoesNotContain(Encoding.UTF8.GetString(bytes).Split('\n'), line =>
            line.StartsWith('"') ? "=+-@".Contains(line[1]) : line is ['=' or '+' or '-' or '@', ..]
        );
        var shape = new TableShape("names.csv", ["name"], ["more"]);
        using var row = TableReader.Open(
            new InputFile(shape.File, () => new MemoryStream(bytes)),
            shape,
            ReadOptions.From(Settings.Defaults, Hearing.Nothing)
        );
        Assert.Equal(names, FeedSource.Cells(row, shape).Select(cells => cells[0]));
    }

    private static byte[] Contents(Scenario scenario) =>
        [
            .. ScenarioBlobs.PackTimetable(scenario.Timetable),
            .. System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(
                new { scenario.Network.Stations, Calls = scenario.Network.Patterns.Select(pattern => pattern.Calls) }
            ),
        ];
}
