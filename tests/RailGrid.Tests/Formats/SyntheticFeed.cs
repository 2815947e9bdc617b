using System.IO.Compression;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>
/// An invented GTFS feed: stations A to F due north of each other, 0.01° apart, and whatever trips a test adds.
/// </summary>
internal sealed class SyntheticFeed : IDisposable
{
    private readonly TempFolder temp = new();
    private int imports;

    public Dictionary<string, string> Files { get; } =
        new()
        {
            ["agency.txt"] =
                "agency_id,agency_name,agency_url,agency_timezone\n"
                + "SYN,Synthetic Metro,https://example.org,Europe/Paris\n",
            ["stops.txt"] =
                "stop_id,stop_name,stop_lat,stop_lon,parent_station\n"
                + "A,Alder,48.00,2.0,\nB,Birch,48.01,2.0,\nC,Cèdre,48.02,2.0,\n"
                + "D,Damson,48.03,2.0,\nE,Elm,48.04,2.0,\nF,Fir,48.05,2.0,\n",
            ["routes.txt"] =
                "route_id,agency_id,route_short_name,route_type,route_color\n"
                + "r1,SYN,Red,1,FF0000\nr2,SYN,Blue,401,0000FF\nr3,SYN,Bus,3,\n",
            ["calendar.txt"] =
                "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
                + "work,1,1,1,1,1,0,0,20250804,20251026\nrest,0,0,0,0,0,1,1,20250804,20251026\n",
            ["trips.txt"] = "route_id,service_id,trip_id,shape_id\n",
            ["stop_times.txt"] = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n",
        };

    public List<string> Said { get; } = [];

    /// <summary>The last import's scenario.</summary>
    public string Folder => temp[$"scenario{imports}"];

    public string this[string name] => temp[name];

    public static int At(string clock) => Clock.TryParse(clock, out var time) ? time : throw new FormatException(clock);

    /// <summary>The Red line from A to D and back, every ten minutes from 06:00 to 09:50, on all days.</summary>
    public static SyntheticFeed Simple() =>
        new SyntheticFeed()
            .Shuttle("r1", "A B C D", "06:00", 24)
            .Shuttle("r1", "A B C D", "06:00", 24, service: "rest");

    /// <summary>Two minutes from each stop to the next, with no dwell.</summary>
    public SyntheticFeed Trip(
        string id,
        string route,
        string stops,
        int start,
        string service = "work",
        string shape = ""
    )
    {
        Files["trips.txt"] += $"{route},{service},{id},{shape}\n";
        foreach (var (index, stop) in stops.Split(' ').Index())
        {
            Files["stop_times.txt"] +=
                $"{id},{Clock.Format(start + 120 * index)},{Clock.Format(start + 120 * index)},{stop},{index + 1}\n";
        }
        return this;
    }

    public SyntheticFeed Shuttle(
        string route,
        string stops,
        string first,
        int count,
        string service = "work",
        int every = 600
    )
    {
        foreach (var way in new[] { stops, string.Join(' ', Enumerable.Reverse(stops.Split(' '))) })
        {
            for (var run = 0; run < count; run++)
            {
                Trip(
                    $"{route}-{service}-{way.Replace(" ", "")}-{first}-{run}",
                    route,
                    way,
                    At(first) + every * run,
                    service
                );
            }
        }
        return this;
    }

    public string Zip(string prefix = "", params string[] strays)
    {
        File.Delete(temp["feed.zip"]);
        using var zip = ZipFile.Open(temp["feed.zip"], ZipArchiveMode.Create);
        foreach (
            var (name, text) in Files
                .Select(file => (prefix + file.Key, file.Value))
                .Concat(strays.Select(name => (name, "\0stray")))
        )
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(text);
        }
        return temp["feed.zip"];
    }

    /// <summary>The scenario as it reads back from its folder.</summary>
    public Scenario Import(FeedRequest? request = null, string? path = null)
    {
        var import = new FeedImport(path ?? Zip(), request ?? new FeedRequest(), Settings.Defaults, Said.Hear);
        imports++;
        import.Write(Folder, Said.Hear);
        import.Notes.ForEach(Said.Hear);
        return new ScenarioFolder(Folder, [], Hearing.Nothing).Read();
    }

    public void Dispose() => temp.Dispose();
}
