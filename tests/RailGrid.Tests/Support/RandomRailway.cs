using System.Text;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>
/// A synthetic scenario from a seed, with every rule of the railway: a through trunk with two ways on, an express,
/// portions, a ring, a single-track branch, and few platforms. Today's timetable is at random, and breaks them.
/// </summary>
internal sealed class RandomRailway : IDisposable
{
    private readonly StringBuilder lines = new("line,direction,station,run_s,dwell_s\n");
    private readonly HashSet<string> stations = [];

    /// <param name="asOneTrain">It has through trains and portions, which not every planner can keep.</param>
    public RandomRailway(int seed, bool asOneTrain = true)
    {
        Random = new RandomStream(seed);
        AddLine("West", "A B C D M");
        AddLine("East", "M E F");
        AddLine("North", "M N O");
        AddLine("Branch", "M D G H I J");
        AddLine("Fast", "A C M", sectionsARun: 1.6);
        AddLine("Ring", "N R S T N");
        AddLine("Tip", "A B C U V");
        Folder.Write("lines.csv", lines.ToString());
        Folder.Write("stations.csv", "station\n" + string.Join('\n', stations));
        var demand =
            from origin in stations
            from destination in stations
            where origin != destination
            select $"{origin},{destination},{Random.Between(1, 30)},06:00,08:30\n";
        Folder.Write("demand.csv", "origin,destination,passengers,start,end\n" + string.Concat(demand));

        Folder.Write("passing_places.csv", $"station\n{Random.Pick(["B", "C"])}\n{Random.Pick(["G", "H", "I"])}\n");
        Folder.Write("single_track.csv", $"from,to,margin_s\n{Random.Pick(["D", "G"])},J,{Random.Pick([0, 30])}\n");
        Folder.Write(
            "platforms.csv",
            $"station,platforms,sidings\nF,{Random.Between(1, 2)},0\nM,{Random.Between(3, 5)},0\n"
                + $"J,1,{Random.Below(3)}\nE,{Random.Between(1, 2)},0\nD,2,0\n"
        );
        if (asOneTrain)
        {
            Folder.Write(
                "through_running.csv",
                "from_line,from_direction,station,to_line,to_direction,stand_s,max_stand_s\n"
                    + $"West,0,M,East,0,{Random.Pick([30, 90])},100\nWest,0,M,North,0,60,100\n"
                    + "East,1,M,West,1,60,100\nNorth,1,M,West,1,0,100\nRing,0,N,Ring,0,60,600\n"
            );
            Folder.Write("portions.csv", "line,with_line,from,to\nWest,Tip,A,C\n");
        }
        if (seed % 2 == 0)
            Folder.Write("stabling.csv", "station,trainsets\nA,12\nM,3\nN,4\nJ,3\n");
        Folder.Write(
            "running_times.csv",
            "line,direction,station,start,end,run_s\nFast,0,C,07:00,08:00,417\nTip,0,B,07:00,07:30,260\n"
        );
        Folder.Write(
            "scenario.toml",
            $"""
            name = "Random railway {seed} (synthetic)"
            [period]
            start = "05:00"
            end = "10:00"
            [trains]
            capacity = 100000
            safety_headway_s = {Random.Pick([30, 60, 90])}
            [passengers]
            excess_ride_weight = 1
            [cost]
            per_train_minute = 8.5
            per_trainset = 300
            [day]
            first_departure = "06:30"
            last_departure = "08:00"
            max_headway_s = 5400
            max_hold_s = 400
            [reliability]
            samples = 2
            """
        );
    }

    public TempFolder Folder { get; } = new();
    public RandomStream Random { get; }

    public Scenario Read(params string[] settings) => Scenarios.Read(Folder.Root, settings);

    /// <summary>
    /// A few trains of each line at random times, of which most that can run through do. Also saved as today's
    /// timetable.
    /// </summary>
    public Trip[] AddTimetable()
    {
        var network = Read().Network;
        var trips = new List<Trip>();
        foreach (var pattern in network.Patterns)
        {
            for (var left = Random.Between(1, 3); left > 0; left--)
            {
                trips.Add(pattern.TripAt(6 * Clock.Hour + 30 * Random.Below(240)));
                var links = network.Through.After(LineWay.Of(pattern), pattern.Calls[^1].Station).ToList();
                if (links.Count > 0 && Random.Chance(0.8) && Random.Pick(links) is var link)
                {
                    trips.Add(
                        network
                            .Find(link.To.Line, link.To.Direction)!
                            .TripAt(trips[^1].Destination.Arrival + link.Stand)
                    );
                }
            }
        }

        Trip[] timetable = [.. trips.DistinctBy(trip => trip.Name)];
        File.WriteAllBytes(Folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(timetable, network)));
        return timetable;
    }

    public void Dispose() => Folder.Dispose();

    private void AddLine(string line, string stops, double sectionsARun = 1)
    {
        var calls = stops.Split(' ');
        stations.UnionWith(calls);
        foreach (var (direction, way) in new[] { calls, [.. calls.Reverse()] }.Index())
        {
            int Run(int call) =>
                call == 0 ? 0 : (int)(sectionsARun * (150 + (way[call][0] + way[call - 1][0]) % 4 * 15));
            foreach (var (call, stop) in way.Index())
                lines.Append($"{line},{direction},{stop},{Run(call)},{Random.Pick([0, 30, 30, 90])}\n");
        }
    }
}
