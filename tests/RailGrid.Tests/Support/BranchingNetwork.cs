using System.Text;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>
/// A synthetic scenario from a seed: lines that come from branches, share parts of a trunk, and part again. Today's
/// timetable keeps every rule, and all of them are on.
/// </summary>
internal sealed class BranchingNetwork : IDisposable
{
    private const int First = 6 * Clock.Hour;
    private const int Last = 10 * Clock.Hour;
    private const int Safety = 120;

    private readonly RandomStream random;
    private readonly TempFolder folder = new();

    public BranchingNetwork(int seed)
    {
        random = new RandomStream(seed);
        var lines = Lines();
        var stations = lines.SelectMany(stops => stops).Distinct().ToList();
        folder.Write("stations.csv", "station\n" + string.Join('\n', stations));
        WriteLines(lines, stations);
        var demand =
            from origin in stations
            from destination in stations
            where origin != destination
            select $"{origin},{destination},{random.Between(1, 90)},06:00,{random.Between(8, 10)}:00\n";
        folder.Write("demand.csv", "origin,destination,passengers,start,end\n" + string.Concat(demand));
        var headway = 300 * lines.Count + 60 * random.Below(4);
        WriteSettings(seed, headway);
        WriteTimetable(headway);

        // The far end of the first line has no depot, so sets must be brought to it.
        var ends = lines
            .SelectMany(stops => new[] { stops[0], stops[^1] })
            .Where(end => end != lines[0][^1])
            .Distinct();
        folder.Write(
            "stabling.csv",
            "station,trainsets\n" + string.Concat(ends.Select(end => $"{end},{random.Between(6, 9)}\n"))
        );
        folder.Write("standards.csv", $"line,start,end,max_gap_s\nL0,07:00,09:00,{headway + 60}\n");
        folder.Write(
            "running_times.csv",
            $"line,direction,station,start,end,run_s\nL0,0,{lines[0][1]},07:00,08:00,200\n"
        );
    }

    public Scenario Read(params string[] settings) => Scenarios.Read(folder.Root, settings);

    public void Dispose() => folder.Dispose();

    /// <summary>Each takes the middle section of the trunk, and more of it at random.</summary>
    private List<string[]> Lines()
    {
        const int Trunk = 6;
        string[] Line(int line)
        {
            IEnumerable<string> Branch(char side) =>
                Enumerable.Range(0, random.Between(1, 3)).Select(stop => $"{side}{line}{stop}");
            var from = random.Below(Trunk / 2);
            var trunk = Enumerable
                .Range(from, random.Between(Trunk / 2, Trunk - 1) - from + 1)
                .Select(stop => $"T{stop}");
            return [.. Branch('W'), .. trunk, .. Branch('E')];
        }
        return [.. Enumerable.Range(0, random.Between(2, 4)).Select(Line)];
    }

    private void WriteLines(List<string[]> lines, List<string> stations)
    {
        var text = new StringBuilder("line,direction,station,run_s,dwell_s\n");
        foreach (var (line, stops) in lines.Index())
        {
            foreach (var (direction, way) in new[] { stops, [.. stops.Reverse()] }.Index())
            {
                int Run(int call) =>
                    call == 0 ? 0 : 70 + 13 * ((stations.IndexOf(way[call]) + stations.IndexOf(way[call - 1])) % 9);
                foreach (var (call, stop) in way.Index())
                    text.Append($"L{line},{direction},{stop},{Run(call)},30\n");
            }
        }
        folder.Write("lines.csv", text.ToString());
    }

    /// <summary>Each line takes its turn on the trunk.</summary>
    private void WriteTimetable(int headway)
    {
        var network = Read().Network;
        var trips = new List<Trip>();
        foreach (var (index, pattern) in network.Patterns.Index())
        {
            var middle = pattern.Calls.First(call => network.Stations[call.Station].Id == "T2").Departure;
            var first = (First - headway + (index / 2 * 300 - middle + 10 * headway) % headway) / 30 * 30;
            trips.AddRange(new Departures(first, headway, (Last - First) / headway + 3).Times().Select(pattern.TripAt));
        }
        File.WriteAllBytes(folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));
    }

    private void WriteSettings(int seed, int headway) =>
        folder.Write(
            "scenario.toml",
            $"""
            name = "Branching network {seed} (synthetic)"
            [period]
            start = "05:00"
            end = "12:00"
            [trains]
            capacity = 400
            safety_headway_s = {Safety}
            [passengers]
            excess_ride_weight = 1
            unserved_penalty_s = 3600
            [cost]
            per_train_minute = 8.5
            per_trainset = 900
            [standards]
            keep_span_s = {random.Pick([0, 300])}
            [day]
            first_departure = "06:00"
            last_departure = "10:00"
            max_headway_s = {headway + 300}
            max_hold_s = 180
            max_roughness = 0.1
            [reliability]
            samples = 2
            plan_for_delays = {(seed % 2 == 0 ? "true" : "false")}
            """
        );
}
