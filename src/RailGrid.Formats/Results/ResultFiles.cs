using System.IO.Compression;

namespace RailGrid.Formats;

/// <summary>
/// The files of a result, by their path inside its folder. Travels as one zip, so it is stored whole or not at all.
/// </summary>
internal sealed class ResultFiles : OrderedDictionary<string, byte[]>
{
    public static ResultFiles Unpack(byte[] packed)
    {
        var files = new ResultFiles();
        foreach (var (path, contents) in Each(packed))
            files[path] = contents;
        return files;
    }

    /// <summary>One file at a time, since a large front unpacks to a gigabyte.</summary>
    public static IEnumerable<KeyValuePair<string, byte[]>> Each(byte[] packed)
    {
        using var zip = new ZipArchive(new MemoryStream(packed));
        foreach (var entry in zip.Entries)
            yield return new(entry.FullName, Contents(entry));
    }

    /// <summary>Null if the result has no such file.</summary>
    public static byte[]? One(byte[] packed, string path)
    {
        using var zip = new ZipArchive(new MemoryStream(packed));
        return zip.GetEntry(path) is { } entry ? Contents(entry) : null;
    }

    public void AddUnder(string folder, ResultFiles files)
    {
        foreach (var (path, contents) in files)
            this[$"{folder}/{path}"] = contents;
    }

    public byte[] Pack()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ResultZip(bytes))
            zip.Add(this);
        return bytes.ToArray();
    }

    private static byte[] Contents(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        var contents = GC.AllocateUninitializedArray<byte>((int)entry.Length);
        stream.ReadExactly(contents);
        return contents;
    }
}
