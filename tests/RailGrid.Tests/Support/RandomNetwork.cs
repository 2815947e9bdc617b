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
    /// <param name="grain">Most times are multiples of this. A coarse grain makes many ties.</param>
    public RandomNetwork(int seed, int stations, int lines, int grain = 30)
    {
        Random = new RandomStream(seed);
        Folder.Write(
            "stations.csv",
            "station,turnback,walk_s\n"
                + string.Concat(
                    Enumerable
                        .Range(0, stations)
                        .Select(s => $"S{s},{Random.Below(2)},{Random.Pick(["", "", "0", "30", "240"])}\n")
                )
        );

        var paths = new List<int[]>();
        var text = new StringBuilder("line,direction,station,run_s,dwell_s\n");
        for (var line = 0; line < lines; line++)
        {
            int[] fresh = Random.Shuffled(Enumerable.Range(0, stations))[
                ..Random.Between(2, Math.Max(2, stations * 2 / 3))
            ];
            int[] parent = line == 0 ? fresh : Random.Pick(paths);
            int[] path = Random.Below(line == 0 ? 2 : 5) switch
            {
                0 => fresh,
                1 when fresh.Length > 2 => [.. fresh, fresh[0]],
                2 when parent.Length > 3 => [.. parent.Where((_, i) => i == 0 || i == parent.Length - 1 || i % 2 == 1)],
                _ => parent.Length > 2
                    ? Random.Chance(0.5)
                        ? parent[1..]
                        : parent[..^1]
                    : fresh,
            };
            paths.Add(path);
            foreach (var direction in Enumerable.Range(0, Random.Chance(0.7) ? 2 : 1))
            {
                int[] calls = direction == 0 ? path : [.. path.Reverse()];
                for (var i = 0; i < calls.Length; i++)
                {
                    text.Append(
                        $"L{line},{direction},S{calls[i]},{(i == 0 ? 0 : grain * (2 + (calls[i] + calls[i - 1]) % 4 + Random.Below(5) / 4))},{grain * Random.Below(2)}\n"
                    );
                }
            }
        }
        Folder.Write("lines.csv", text.ToString());

        text = new StringBuilder("origin,destination,passengers,start,end\n");
        for (var flow = 0; flow < 5 * stations; flow++)
        {
            var start = 7 * 3600 + 3000 + 60 * Random.Below(35) + (Random.Chance(0.2) ? Random.Below(60) : 0);
            var span =
                flow == 0 || Random.Chance(0.2)
                    ? ","
                    : $"{Clock.Format(start)},{Clock.Format(start + 60 * Random.Between(1, 20))}";
            var pair = flow == 0 ? paths[0] : [Random.Below(stations), Random.Below(stations)];
            text.Append($"S{pair[0]},S{pair[1]},{Random.Between(1, 120) / 2.0},{span}\n");
        }
        Folder.Write("demand.csv", text.ToString());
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
            safety_headway_s = {Random.Pick([0, 30, 60, 90])}
            turnaround_s = {Random.Pick([0, 180])}
            [passengers]
            walk_s = {Random.Pick([60, 120])}
            change_reluctance_s = {Random.Pick([0, 120, 9000])}
            transfer_weight = {Random.Pick([0, 1, 1.5])}
            transfer_penalty_s = {Random.Pick([0, 45])}
            unserved_penalty_s = {Random.Pick([100, 1800])}
            ride_weight = {Random.Pick([0, 0.5])}
            [cost]
            per_train_minute = 8.5
            per_trainset = 100
            """
        );
    }

    public TempFolder Folder { get; } = new();

    public RandomStream Random { get; }

    public Scenario Read(params string[] settings) => Scenarios.Read(Folder.Root, settings);

    /// <summary>Trains at random, whether or not they conflict. Also saved as today's timetable.</summary>
    public Trip[] AddTimetable()
    {
        var network = Read().Network;
        Trip[] trips =
        [
            .. network
                .Patterns.SelectMany(pattern =>
                    Enumerable
                        .Range(0, Random.Between(1, 9))
                        .Select(_ => 7 * 3600 + 3000 + 30 * Random.Below(110))
                        .Distinct()
                        .Select(pattern.TripAt)
                )
                .ToList(),
        ];
        File.WriteAllBytes(Folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));
        return trips;
    }

    public void Dispose() => Folder.Dispose();
}
