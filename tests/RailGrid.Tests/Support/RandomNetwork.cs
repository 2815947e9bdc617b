using System.Text;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>
/// A synthetic scenario folder from a seed, with what trips models up: loops, expresses, one-way lines, ties and
/// overfull trains.
/// </summary>
internal sealed class RandomNetwork : IDisposable
{
    /// <summary>Passengers and trains start a little before the period does.</summary>
    private const int TenToEight = 7 * Clock.Hour + 50 * Clock.Minute;

    /// <param name="grain">Most times are multiples of this. A coarse grain makes many ties.</param>
    public RandomNetwork(int seed, int stations, int lines, int grain = 30)
    {
        Random = new RandomStream(seed);
        WriteStations(stations);
        var paths = WriteLines(stations, lines, grain);
        WriteDemand(stations, paths[0]);
        WriteSettings(seed);
    }

    public TempFolder Folder { get; } = new();

    public RandomStream Random { get; }

    public Scenario Read(params string[] settings) => Scenarios.Read(Folder.Root, settings);

    /// <summary>Trains at random, whether or not they conflict. Also saved as today's timetable.</summary>
    public Trip[] AddTimetable()
    {
        IEnumerable<Trip> RandomTrips(Pattern pattern)
        {
            var departures = Enumerable.Range(0, Random.Between(1, 9)).Select(_ => TenToEight + 30 * Random.Below(110));
            return departures.Distinct().Select(pattern.TripAt);
        }
        var network = Read().Network;
        var trips = network.Patterns.SelectMany(RandomTrips).ToArray();
        File.WriteAllBytes(Folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));
        return trips;
    }

    public void Dispose() => Folder.Dispose();

    private void WriteStations(int stations)
    {
        var text = new StringBuilder("station,turnback,walk_s\n");
        for (var station = 0; station < stations; station++)
            text.Append($"S{station},{Random.Below(2)},{Random.Pick(["", "", "0", "30", "240"])}\n");
        Folder.Write("stations.csv", text.ToString());
    }

    /// <summary>Returns each line's stations.</summary>
    private List<int[]> WriteLines(int stations, int lines, int grain)
    {
        // Lines on one section mostly take the same time, and now and then a grain longer.
        int RunningTime(int from, int to) => grain * (2 + (from + to) % 4 + Random.Below(5) / 4);

        var paths = new List<int[]>();
        var text = new StringBuilder("line,direction,station,run_s,dwell_s\n");
        for (var line = 0; line < lines; line++)
        {
            var path = NextPath(stations, paths);
            paths.Add(path);
            foreach (var direction in Enumerable.Range(0, Random.Chance(0.7) ? 2 : 1))
            {
                int[] calls = direction == 0 ? path : [.. path.Reverse()];
                for (var i = 0; i < calls.Length; i++)
                {
                    var run = i == 0 ? 0 : RunningTime(calls[i - 1], calls[i]);
                    text.Append($"L{line},{direction},S{calls[i]},{run},{grain * Random.Below(2)}\n");
                }
            }
        }
        Folder.Write("lines.csv", text.ToString());
        return paths;
    }

    /// <summary>A new line, a loop, an express on an earlier line, or a short turn of one.</summary>
    private int[] NextPath(int stations, List<int[]> earlier)
    {
        var shuffled = Random.Shuffled(Enumerable.Range(0, stations));
        var fresh = shuffled[..Random.Between(2, Math.Max(2, stations * 2 / 3))];
        var parent = earlier.Count == 0 ? fresh : Random.Pick(earlier);
        return Random.Below(earlier.Count == 0 ? 2 : 5) switch
        {
            0 => fresh,
            1 when fresh.Length > 2 => [.. fresh, fresh[0]],
            2 when parent.Length > 3 => [.. parent.Where((_, i) => i == 0 || i == parent.Length - 1 || i % 2 == 1)],
            _ when parent.Length > 2 => Random.Chance(0.5) ? parent[1..] : parent[..^1],
            _ => fresh,
        };
    }

    /// <summary>
    /// The first flow rides the first line all through the period, so that somebody can always travel.
    /// </summary>
    private void WriteDemand(int stations, int[] firstLine)
    {
        var text = new StringBuilder("origin,destination,passengers,start,end\n");
        for (var flow = 0; flow < 5 * stations; flow++)
        {
            var start = TenToEight + 60 * Random.Below(35) + (Random.Chance(0.2) ? Random.Below(60) : 0);
            var isOpen = flow == 0 || Random.Chance(0.2);
            var span = isOpen ? "," : $"{Clock.Format(start)},{Clock.Format(start + 60 * Random.Between(1, 20))}";
            var pair = flow == 0 ? firstLine : [Random.Below(stations), Random.Below(stations)];
            text.Append($"S{pair[0]},S{pair[1]},{Random.Between(1, 120) / 2.0},{span}\n");
        }
        Folder.Write("demand.csv", text.ToString());
    }

    private void WriteSettings(int seed)
    {
        Folder.Write(
            "scenario.toml",
            $"""
            format = 1
            name = "Random network {seed} (synthetic)"
            [period]
            start = "08:00"
            end = "08:20"
            [trains]
            capacity = {Random.Pick([15, 60, 5000])}
            {(seed % 2 == 0 ? "seats = 6" : "")}
            safety_headway_s = {Random.Pick([0, 30, 60, 90])}
            turnaround_s = {Random.Pick([0, 180])}
            [passengers]
            walk_s = {Random.Pick([60, 120])}
            change_reluctance_s = {Random.Pick([0, 120, 9000])}
            transfer_weight = {Random.Pick([0, 1, 1.5])}
            transfer_penalty_s = {Random.Pick([0, 45])}
            unserved_penalty_s = {Random.Pick([100, 1800])}
            ride_weight = {Random.Pick([0, 0.5])}
            excess_ride_weight = {(seed % 3 == 0 ? 1 : 0)}
            crowding_weight = {(seed % 4 == 2 ? 0.5 : 0)}
            [cost]
            per_train_minute = 8.5
            per_trainset = 100
            """
        );
    }
}
