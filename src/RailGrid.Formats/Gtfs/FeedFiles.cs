using System.IO.Compression;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The tables of a GTFS feed, in a zip or a folder, at its top or nested.</summary>
internal sealed class FeedFiles : IDisposable
{
    private const string Landmark = "stop_times.txt";
    private readonly ZipArchive? zip;
    private readonly ILookup<string, (long Length, Func<InputFile> Open)> tables;

    public FeedFiles(string path, ReadOptions options)
    {
        Name = path;
        Options = options;
        List<(string Path, long Length, Func<string, InputFile> Open)> entries;
        if (Directory.Exists(path))
        {
            entries =
            [
                .. Directory
                    .EnumerateFiles(
                        path,
                        "*",
                        new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 3 }
                    )
                    .Select(file =>
                        (
                            Path.GetRelativePath(path, file),
                            new FileInfo(file).Length,
                            (Func<string, InputFile>)(name => InputFile.At(file, name))
                        )
                    ),
            ];
        }
        else
        {
            zip = Archive.Open(InputFile.At(path), Limits.UnpackedBytes);
            entries =
            [
                .. zip.Entries.Select(entry =>
                    (entry.FullName, entry.Length, (Func<string, InputFile>)(name => Archive.Checked(entry, name)))
                ),
            ];
        }

        var files = (
            from entry in entries
            let parts = entry.Path.Split('/', '\\')
            where !parts.Contains("__MACOSX") && !parts.Contains("..")
            select (
                Folder: string.Join('/', parts[..^1]),
                Depth: parts.Length,
                Name: parts[^1].ToLowerInvariant(),
                entry.Length,
                entry.Open
            )
        ).ToList();
        var roots = files
            .Where(file => file.Name == Landmark)
            .GroupBy(file => file.Depth)
            .MinBy(level => level.Key)
            ?.Select(file => file.Folder)
            .Distinct()
            .ToList()
            ?? [];
        if (roots.Count != 1)
        {
            Dispose();
            throw roots.Count == 0
                ? new InputException(
                    new(path),
                    $"there is no {Landmark} in it",
                    "Give a GTFS feed, as a zip or a folder; unpack a zip that holds other zips"
                )
                : new InputException(
                    new(path),
                    $"it holds several feeds: {Names.Some(roots)}",
                    "Give the folder of one of them"
                );
        }
        tables = files
            .Where(file => file.Folder == roots[0])
            .ToLookup(file => file.Name, file => (file.Length, (Func<InputFile>)(() => file.Open(file.Name))));
    }

    public string Name { get; }

    public ReadOptions Options { get; }

    /// <summary>A file that holds no more than a byte-order mark and a line end counts as absent.</summary>
    public bool Has(string file) => tables[file].Any(table => table.Length > 6);

    public TableCursor Open(string file, params string[] required)
    {
        if (!Has(file))
            throw new InputException(new(Name), $"{file} is missing or empty", "Add it; every GTFS feed needs it");
        if (tables[file].Count() > 1)
            throw new InputException(new(Name), $"{file} is there twice", "Remove one");
        return TableReader.Open(tables[file].Single().Open(), new TableShape(file, required, []), Options);
    }

    public void Dispose() => zip?.Dispose();
}
