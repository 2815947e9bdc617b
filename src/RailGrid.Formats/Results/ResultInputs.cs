using System.IO.Compression;
using System.Text.Json;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// What a result was planned on, kept inside it. With that, a plan that has been edited can be judged and checked
/// again, wherever the folder has been taken.
/// </summary>
internal static class ResultInputs
{
    public const string File = $"{NetworkFiles.Folder}/inputs.gz";

    private const int Format = 1;

    /// <param name="days">Those whose demand it has.</param>
    public static byte[] Pack(Scenario planned, IEnumerable<Days> days)
    {
        var scenario = planned.AsGiven();
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new GZipStream(bytes, CompressionLevel.Fastest)))
        {
            void Write(string name, byte[] blob)
            {
                writer.Write(name);
                writer.Write(blob.Length);
                writer.Write(blob);
            }

            writer.Write(Format);
            writer.Write(scenario.Demand.IsDated);
            Write(
                "settings",
                JsonSerializer.SerializeToUtf8Bytes(
                    scenario.Settings.Given.ToDictionary(own => own.Key, own => own.Value.Json)
                )
            );
            Write("network", ScenarioBlobs.PackNetwork(scenario));
            Write("timetable", ScenarioBlobs.PackTimetable(scenario.Timetable));
            foreach (var day in days)
                Write($"demand {day}", ScenarioBlobs.PackDemand(scenario.Demand.On(day)));
            foreach (var (name, _) in NamedTimetables.In([scenario.Settings]))
                Write($"named {name}", ScenarioBlobs.PackWorking(scenario.Named[name]));
            writer.Write("");
        }

        return bytes.ToArray();
    }

    /// <summary>Of a run over several days, one scenario for them all. Null if the result keeps none.</summary>
    public static Scenario? Read(string result)
    {
        var days = Path.Combine(result, DaysWriter.DaysFolder);
        var isSeveral = ResultFolder.SummaryIn(result)?["days"] is not null && Directory.Exists(days);
        string[] folders = isSeveral ? [.. Directory.GetDirectories(days).Order(StringComparer.Ordinal)] : [result];
        var paths = Array.ConvertAll(folders, folder => Path.Combine(folder, File));
        if (paths.Length == 0 || !paths.All(Path.Exists))
            return null;
        try
        {
            var blobs = new Dictionary<string, byte[]>();
            var isDated = paths.Select(path => Unpack(path, blobs)).ToList()[0];
            return ScenarioOf(blobs, isDated, isSeveral);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new InputException(
                new(File),
                "the result's copy of its scenario is damaged, or is of a later RailGrid",
                ResultSummary.FetchAgain
            );
        }
    }

    /// <summary>Returns whether the demand is dated.</summary>
    private static bool Unpack(string path, Dictionary<string, byte[]> blobs)
    {
        using var reader = new BinaryReader(InputFile.At(path).Open());
        if (reader.ReadInt32() != Format)
            throw new InvalidDataException();
        var isDated = reader.ReadBoolean();
        for (var name = reader.ReadString(); name != ""; name = reader.ReadString())
            blobs[name] = reader.ReadBytes(reader.ReadInt32());
        return isDated;
    }

    private static Scenario ScenarioOf(Dictionary<string, byte[]> blobs, bool isDated, bool isSeveral)
    {
        const string Named = "named ";
        var given = JsonSerializer.Deserialize<Dictionary<string, string>>(blobs["settings"])!;
        var settings = new Settings(
            given.Select(own => KeyValuePair.Create(own.Key, new GivenValue(own.Value, new(Settings.File))))
        );
        var (network, tables) = ScenarioBlobs.UnpackNetwork(blobs["network"]);
        byte[]? DemandOn(Days day) =>
            isDated
                ? blobs.GetValueOrDefault($"demand {day}")
                : blobs.First(own => own.Key.StartsWith("demand ", StringComparison.Ordinal)).Value;
        var demand = new Demand(isDated, day => DemandOn(day) is { } blob ? ScenarioBlobs.UnpackDemand(blob) : []);
        var scenario = new Scenario(
            Settings.Defaults,
            network,
            demand,
            ScenarioBlobs.UnpackTimetable(blobs["timetable"]),
            tables
        )
        {
            Named = blobs
                .Where(own => own.Key.StartsWith(Named, StringComparison.Ordinal))
                .ToDictionary(own => own.Key[Named.Length..], own => ScenarioBlobs.UnpackWorking(own.Value)),
        };
        return scenario.Under(isSeveral ? settings.Without(ScenarioSettings.Day, DaySettings.Group) : settings);
    }
}
