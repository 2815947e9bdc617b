using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One timetable of a result folder, with what the result keeps of its scenario.</summary>
internal sealed class StoredPlan
{
    private static readonly TableShape Circulation = new("circulation.csv", ["trainset", "trip"], []);
    private readonly string network;
    private readonly ReadOptions options;

    /// <param name="plan">Null for the recommended one, or for the one timetable of a run over several days.</param>
    public StoredPlan(string result, string? plan, ReadOptions options)
    {
        network = Path.Combine(result, NetworkFiles.Folder);
        this.options = options;
        var (name, recommended, problem, day) = ReadSummary(Path.Combine(result, ResultWriter.SummaryFile));
        var plans = Path.Combine(result, "plans");
        var severalDays = !Directory.Exists(plans) && File.Exists(Path.Combine(result, Scenario.TimetableFile));
        if (severalDays && plan is not null)
        {
            throw new InputException(
                new("--plan"),
                "a run over several days has one timetable",
                "Leave --plan out, or export a folder under days/"
            );
        }
        Name = name ?? "RailGrid plan";
        Id = severalDays ? null : plan ?? recommended ?? "";
        List<string> known = Directory.Exists(plans)
            ? [.. Directory.GetDirectories(plans).Select(path => Path.GetFileName(path)).Order()]
            : [];
        if (Id is not null && !known.Contains(Id))
        {
            throw new InputException(
                new(result),
                $"there is no plan '{Id}'",
                known.Count == 0 ? "Solve again" : $"Give --plan one of {known[0]} to {known[^1]}"
            );
        }

        var folder = Id is null ? result : Path.Combine(plans, Id);
        T Required<T>(string where, TableShape shape, Func<TableCursor, T> read)
            where T : class =>
            Read(where, shape, read)
            ?? throw new InputException(
                new(Path.Combine(where, shape.File)),
                "the file is missing",
                "Solve again, or fetch the whole result"
            );
        Network = new Network(Required(network, NetworkReader.Stations, NetworkReader.ReadStations), [], []);
        Trips = Required(folder, TimetableFile.Shape, row => TimetableFile.Read(row, Network));
        if (Trips.Length == 0)
        {
            throw new InputException(
                new(Path.Combine(folder, Scenario.TimetableFile)),
                "there are no trips",
                "Choose another plan"
            );
        }
        if (
            !severalDays
            && problem != "week"
            && day is not null
            && Week.TryParse(day, out var planned)
            && Array.TrueForAll(Trips, trip => trip.Days == Days.All)
        )
        {
            Trips = Array.ConvertAll(Trips, trip => trip with { Days = planned });
        }

        foreach (var duty in Read(folder, Circulation, row => FeedSource.Cells(row, Circulation)) ?? [])
            Trainsets[duty[1] ?? ""] = duty[0];
    }

    public string Name { get; }

    /// <summary>Null in a run over several days.</summary>
    public string? Id { get; }

    /// <summary>The stations alone.</summary>
    public Network Network { get; }

    /// <summary>Each with the days that it was planned for.</summary>
    public Trip[] Trips { get; }

    /// <summary>By trip name.</summary>
    public Dictionary<string, string?> Trainsets { get; } = [];

    /// <summary>One of the tables of <see cref="FeedSource"/>; null if the scenario did not come from a feed.</summary>
    public T? Source<T>(TableShape shape, Func<TableCursor, T> read)
        where T : class => Read(network, shape, read);

    private static (string? Name, string? Recommended, string? Problem, string? Day) ReadSummary(string path)
    {
        if (!File.Exists(path))
            throw new InputException(new(path), "the file is missing", "Give the folder that solve wrote with --out");
        try
        {
            var json = JsonNode.Parse(File.ReadAllText(path));
            return (
                (string?)json?["name"],
                (string?)json?["recommended"],
                (string?)json?["problem"],
                (string?)json?["settings"]?["period"]?["day"]
            );
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                new(path),
                "this is not the summary of a RailGrid result",
                "Solve again, or fetch the whole result"
            );
        }
    }

    private T? Read<T>(string folder, TableShape shape, Func<TableCursor, T> read)
        where T : class
    {
        var path = Path.Combine(folder, shape.File);
        if (!File.Exists(path))
            return null;
        using var row = TableReader.Open(InputFile.At(path), shape, options);
        return read(row);
    }
}
