using System.IO.Compression;

namespace RailGrid.Formats;

/// <summary>
/// The files of a result, by their path inside its folder. One job's travel as one zip, so they are stored whole or not
/// at all.
/// </summary>
internal sealed class ResultFiles : OrderedDictionary<string, byte[]>
{
    /// <param name="packed">It must be able to seek, and is left open.</param>
    /// <param name="isWanted">Chooses files by their path. Without it, all are unpacked.</param>
    public static ResultFiles Unpack(Stream packed, Func<string, bool>? isWanted = null)
    {
        var files = new ResultFiles();
        foreach (var (path, contents) in Each(packed, isWanted))
            files[path] = contents;
        return files;
    }

    public static ResultFiles Unpack(byte[] packed) => Unpack(new MemoryStream(packed));

    /// <summary>One file at a time, since a large front unpacks to a gigabyte.</summary>
    public static IEnumerable<KeyValuePair<string, byte[]>> Each(Stream packed, Func<string, bool>? isWanted = null)
    {
        using var zip = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var entry in zip.Entries.Where(entry => isWanted?.Invoke(entry.FullName) ?? true))
            yield return new(entry.FullName, Contents(entry));
    }

    /// <summary>Null if the result has no such file.</summary>
    public static byte[]? One(Stream packed, string path) =>
        Each(packed, name => name == path).Select(file => file.Value).FirstOrDefault();

    private static byte[] Contents(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        var contents = GC.AllocateUninitializedArray<byte>((int)entry.Length);
        stream.ReadExactly(contents);
        return contents;
    }
}
