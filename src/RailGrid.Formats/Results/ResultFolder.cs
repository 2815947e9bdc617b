using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The folder given to <c>--out</c>, held by one run at a time. A result is written aside and then moved in, so the
/// folder never shows half of one, and files that are not RailGrid's are left alone.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private const string WorkName = ".railgrid";
    private const string PartialName = "partial";

    // Folders inside the work folder. A new result is written to "staging", and renamed "ready" once it is whole. The
    // old one's files gather in "leaving", which is renamed "replaced" once it has them all.
    private const string StagingName = "staging";
    private const string ReadyName = "ready";
    private const string LeavingName = "leaving";
    private const string ReplacedName = "replaced";

    /// <summary>What a run over several days has at its top.</summary>
    private static readonly string[] OfSeveralDays =
    [
        Scenario.TimetableFile,
        DaysWriter.CirculationFile,
        DutySheets.EmptyRunsShape.File,
        PlatformSheet.Shape.File,
        ThroughSheet.Shape.File,
    ];

    /// <summary>What a result may own. The summary comes first: a folder that has one is whole.</summary>
    private static readonly string[] Owned =
    [
        ResultWriter.SummaryFile,
        ResultWriter.FrontFile,
        "report.html",
        ResultWriter.PlansFolder,
        NetworkFiles.Folder,
        SweepWriter.TableFile,
        SweepWriter.PointsFolder,
        PartialName,
        DaysWriter.DaysFolder,
        .. OfSeveralDays,
    ];
    private readonly string folder;
    private readonly string work;
    private readonly bool existed;
    private readonly FileStream hold;

    public ResultFolder(string path)
    {
        folder = path;
        work = Path.Combine(path, WorkName);
        existed = Directory.Exists(path);
        if (File.Exists(path))
            throw new InputException(new(path), "this is a file", "Give --out a folder");

        var isHalfMovedIn = Directory.Exists(Path.Combine(work, ReadyName));
        if (!isHalfMovedIn)
            RequireNothingForeign();

        hold = FolderLock.TryTake(work)
            ?? throw new InputException(
                new(path),
                "another run is writing to this folder",
                "Wait for it to end, or give --out another folder"
            );

        // Asked again, since the run that held the folder until now may have changed it.
        if (Directory.Exists(Path.Combine(work, ReadyName)))
            MoveIn();
    }

    /// <summary>Where an unfinished run keeps its blobs and checkpoints.</summary>
    public static string StoreIn(string path) => Path.Combine(path, WorkName, "store");

    public string Root => folder;

    /// <summary>Set this once the run has something that a later one could resume from.</summary>
    public bool KeepCheckpoints { get; set; }

    /// <summary>Returns where the files went: a result cut short goes beside a finished one, never over it.</summary>
    public async Task<string> Write(IEnumerable<PackedPart> parts, bool finished)
    {
        var aside = !finished && SummaryIn(folder) is { } earlier && earlier["stopped"] is null;
        var staging = Path.Combine(work, StagingName);
        Remove(staging);
        foreach (var part in parts)
        {
            await using var packed = await part.Open();
            Unpack(packed, staging, part.Prefix);
        }
        if (aside)
        {
            Remove(Path.Combine(folder, PartialName));
            Directory.Move(staging, Path.Combine(folder, PartialName));
            return Path.Combine(folder, PartialName);
        }
        Remove(Path.Combine(work, ReplacedName));
        Directory.Move(staging, Path.Combine(work, ReadyName));
        MoveIn();
        return folder;
    }

    public void Dispose()
    {
        if (!KeepCheckpoints)
        {
            foreach (var part in Directory.GetDirectories(work).Where(part => Path.GetFileName(part) != ReadyName))
                Remove(part);
        }
        hold.Dispose();
        if (Directory.GetDirectories(work).Length == 0)
            Remove(work);
        if (!existed && Directory.GetFileSystemEntries(folder).Length == 0)
            Directory.Delete(folder);
    }

    /// <summary>Of the result that is in a folder; null if there is none.</summary>
    public static JsonObject? SummaryIn(string folder)
    {
        var path = Path.Combine(folder, ResultWriter.SummaryFile);
        try
        {
            var json = File.Exists(path) ? JsonNode.Parse(File.ReadAllBytes(path)) as JsonObject : null;
            return json is not null && json.ContainsKey("format") && json.ContainsKey("problem") ? json : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static void Unpack(Stream packed, string target, string prefix)
    {
        // Without buffering, only the files being written are in memory.
        var files = Partitioner.Create(ResultFiles.Each(packed), EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(files, new() { MaxDegreeOfParallelism = 2 }, file =>
                WriteInside(target, prefix + file.Key, file.Value)
            );
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    private static void WriteInside(string root, string name, byte[] contents)
    {
        var path = Path.GetFullPath(Path.Combine(root, name));
        if (!path.StartsWith(Path.GetFullPath(root) + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            throw new InvalidDataException($"the result has a file outside its folder: {name}");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, contents);
    }

    private static void Remove(string path)
    {
        if (Directory.Exists(path))
            Directory.Delete(path, recursive: true);
    }

    private void RequireNothingForeign()
    {
        // Only a run over several days has a timetable at its top. Any other is the user's own, and may well be
        // today's.
        string[] foreign = SummaryIn(folder) switch
        {
            null => Owned,
            var earlier when earlier["days"] is null => OfSeveralDays,
            _ => [],
        };
        if (foreign.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(
                new(taken),
                "this is not part of a RailGrid result, and would be overwritten",
                "Move it, or give --out another folder"
            );
        }
    }

    /// <summary>Only renames, and each can be repeated, so the next run completes what a crash here left.</summary>
    private void MoveIn()
    {
        var ready = Path.Combine(work, ReadyName);
        var leaving = Path.Combine(work, LeavingName);
        var replaced = Path.Combine(work, ReplacedName);
        if (!Directory.Exists(replaced))
        {
            Directory.CreateDirectory(leaving);
            Move(Owned, folder, leaving);
            Directory.Move(leaving, replaced);
        }
        Move(Owned.Reverse(), ready, folder);
        Remove(ready);
        Remove(replaced);
    }

    private static void Move(IEnumerable<string> names, string from, string to)
    {
        foreach (var name in names.Where(name => Path.Exists(Path.Combine(from, name))))
            Directory.Move(Path.Combine(from, name), Path.Combine(to, name));
    }
}
