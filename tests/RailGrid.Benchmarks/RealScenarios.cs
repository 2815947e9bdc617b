using RailGrid.Clusters;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Benchmarks;

/// <summary>
/// Builds the real scenarios from published files, with RailGrid's importers. In place of the rules and prices that an
/// import assumes, they get those under <c>Assumptions/</c>, and the lines that those name.
/// </summary>
internal static class RealScenarios
{
    private static readonly Line[] Bengaluru =
    [
        new("Purple", "Purple", "WHTM", "CLGA"),
        new("Purple-ITPL-MYRD", "Purple", "ITPL", "MYRD"),
        new("Purple-WHTM-KGWA", "Purple", "WHTM", "KGWA"),
        new("Green", "Green", "NGSA", "APTS"),
        new("Green-PYID-PUTH", "Green", "PYID", "PUTH"),
    ];

    private static readonly Line[] Bart =
    [
        new("Yellow", "01", "PITT", "SFIA"),
        new("Orange", "03", "RICH", "FRMT"),
        new("Green", "05", "DALY", "FRMT"),
        new("Red", "07", "RICH", "MLBR"),
        new("Blue", "11", "DUBL", "DALY"),
        new("Airport", "19", "OAKL", "COLS"),
        new("Yellow-PHIL-DALY", "01", "PHIL", "DALY"),
        new("Yellow-PHIL-MONT", "01", "PHIL", "MONT"),
        new("Blue-DUBL-BAYF", "11", "DUBL", "BAYF"),
    ];

    public static void Prepare(Bench bench)
    {
        var bengaluru = ImportBengaluru(bench);
        DropWalks(bengaluru);
        Write(bench, "bengaluru-week", bengaluru, Bengaluru);
        Write(bench, "bengaluru-operations", bengaluru, Bengaluru);
        var bart = ImportBart(bench);
        Write(bench, "bart-thursday", bart, Bart);
        Write(bench, "bart-operations", bart, [.. Bart, new("Yellow-PITT-MLBR", "01-PITT-MLBR", "PITT", "MLBR")]);
    }

    /// <summary>The stations that have opened since the feed was made are left out.</summary>
    public static string ImportBengaluru(Bench bench, string monday = "2025-08-04")
    {
        var folder = bench.Import(bench.Data("raw", "bengaluru", "gtfs-2024"));
        var ridership = bench.Data("raw", "bengaluru", "stationpair-hourly.parquet");
        AddExits(folder, ridership, "--aliases", BengaluruAliases(bench), "--week-of", monday);
        return folder;
    }

    /// <summary>The one station that has been renamed.</summary>
    public static string BengaluruAliases(Bench bench)
    {
        var path = $"{bench.NewFolder()}.csv";
        File.WriteAllText(path, "station,alias\nNYHM,Pantharapalya - Nayandahalli\n");
        return path;
    }

    public static string ImportBart(Bench bench)
    {
        var folder = bench.Import(bench.Data("raw", "bart", "gtfs-2016.zip"));
        AddExits(folder, bench.Data("raw", "bart", "od-2016-03-31.xls"));
        return folder;
    }

    /// <summary>The feed allows one minute at the interchange, for which the scenarios assume two.</summary>
    private static void DropWalks(string folder)
    {
        var rows =
            from station in new ScenarioFolder(folder, [], _ => { }).ReadNetwork().Stations
            select new object?[] { station.Id, station.Name, station.Turnback ? 1 : 0 };
        var sheet = new Sheet("stations.csv", ["station", "name", "turnback"], rows);
        File.WriteAllBytes(Path.Combine(folder, sheet.File), CsvWriter.ToBytes(sheet));
    }

    private static void AddExits(string folder, params string[] ridership) =>
        Bench.RailGrid(["import", "demand", .. ridership, "--into", folder, "--time-is", "exit", "--drop-unmatched"]);

    private static void Write(Bench bench, string name, string imported, Line[] lines)
    {
        var target = bench.PlaceOf(name);
        if (Directory.Exists(target))
        {
            Console.WriteLine($"{target} is there already, and is left as it is");
            return;
        }
        var scenario = new ScenarioFolder(imported, [], _ => { }).Read();
        var network = scenario.Network;
        var patterns = lines.SelectMany(line => line.PatternsIn(network)).ToList();
        Trip[] trips =
        [
            .. scenario.Timetable.Select(trip => trip with { Line = LineOf(trip, lines, network), Tracks = null }),
        ];

        using var files = new StagedFiles(target);
        var assumed = Path.Combine(Cluster.Repository(), "tests", "RailGrid.Benchmarks", "Assumptions", name);
        string[] copied =
        [
            .. Directory.GetFiles(assumed),
            Path.Combine(imported, "stations.csv"),
            Path.Combine(imported, Demand.File),
        ];
        foreach (var path in copied)
            files.Add(Path.GetFileName(path), stream => stream.Write(File.ReadAllBytes(path)));
        var calls = patterns.SelectMany(pattern => pattern.Calls.Select((_, call) => RowOf(pattern, call, network)));
        foreach (
            var sheet in new[]
            {
                new Sheet(Pattern.File, NetworkReader.Lines.Required, calls),
                TimetableSheet.Of(trips, network),
            }
        )
        {
            files.Add(sheet.File, stream => CsvWriter.Write(sheet, stream));
        }
        files.MoveIn();
        Console.WriteLine($"wrote {target}");
    }

    private static object?[] RowOf(Pattern pattern, int call, Network network)
    {
        var (station, arrival, departure, _) = pattern.Calls[call];
        var run = call == 0 ? 0 : pattern.RunningTimeFrom(call - 1);
        return [pattern.Line, pattern.Direction, network.Stations[station].Id, run, departure - arrival];
    }

    /// <summary>The line of its route that has its two ends, or else the route's first.</summary>
    private static string LineOf(Trip trip, Line[] lines, Network network)
    {
        var route = Array.FindAll(lines, line => line.Within.Split('-')[0] == trip.Line.Split('-')[0]);
        string[] ends = [network.Stations[trip.Origin.Station].Id, network.Stations[trip.Destination.Station].Id];
        return (Array.Find(route, line => ends.Contains(line.From) && ends.Contains(line.To)) ?? route[0]).Name;
    }

    /// <param name="Within">The imported line that it is a stretch of.</param>
    private sealed record Line(string Name, string Within, string From, string To)
    {
        public IEnumerable<Pattern> PatternsIn(Network network) =>
            from whole in network.Patterns
            where whole.Line == Within
            let ids = whole.Stations().Select(station => network.Stations[station].Id).ToList()
            let ends = new[] { ids.IndexOf(From), ids.IndexOf(To) }
            select whole.Part(ends.Min(), ends.Max()) with
            {
                Line = Name,
            };
    }
}
