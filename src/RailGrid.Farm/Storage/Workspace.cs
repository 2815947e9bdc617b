using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>A scratch folder for files that a user named. No name can lead out of it.</summary>
internal sealed class Workspace : IDisposable
{
    private const int LongestName = 200;

    public string Root { get; } = Directory.CreateTempSubdirectory("railgrid").FullName;

    /// <summary>Reads a stream to its end, into a scratch file that goes when it is closed.</summary>
    public static async Task<Stream> Buffered(Stream source, CancellationToken stop = default)
    {
        var path = Path.Combine(Path.GetTempPath(), $"railgrid{Guid.NewGuid():N}");
        await using var from = source;
        var file = File.Create(path, 1 << 16, FileOptions.DeleteOnClose);
        try
        {
            await from.CopyToAsync(file, stop);
            file.Position = 0;
            return file;
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }
    }

    /// <summary>Where a file may be written, with its folder made.</summary>
    public string PathFor(string name)
    {
        var hasBarredLetter = name.Any(letter => char.IsControl(letter) || letter is '\\' or ':');
        var hasNamelessPart = name.Split('/').Any(part => part.Trim(' ', '.') == "");
        if (name.Length > LongestName || hasBarredLetter || hasNamelessPart)
        {
            throw new InputException(
                new(name),
                "a file's name must be a short path inside the scenario",
                "Rename the file, or move it into the scenario's folder"
            );
        }
        var path = Path.Combine(Root, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    /// <summary>A file at its top, whatever its letter case.</summary>
    public void Remove(string name) =>
        Array.ForEach(
            Directory.GetFiles(Root, name, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }),
            File.Delete
        );

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
