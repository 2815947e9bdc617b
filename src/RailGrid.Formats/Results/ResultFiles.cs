using System.IO.Compression;

namespace RailGrid.Formats;

/// <summary>The files of a result, by their path inside its folder. Travels as one zip, so it is stored whole or not at all.</summary>
internal sealed class ResultFiles : OrderedDictionary<string, byte[]>
{
    public void AddUnder(string folder, ResultFiles files)
    {
        foreach (var (path, contents) in files) this[$"{folder}/{path}"] = contents;
    }

    public byte[] Pack() => Pack(this);

    public static byte[] Pack(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (path, contents) in files)
            {
                using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
                entry.Write(contents);
            }
        }
        return bytes.ToArray();
    }

    public static ResultFiles Unpack(byte[] packed)
    {
        var files = new ResultFiles();
        using var zip = new ZipArchive(new MemoryStream(packed));
        foreach (var entry in zip.Entries)
        {
            using var stream = entry.Open();
            stream.ReadExactly(files[entry.FullName] = new byte[entry.Length]);
        }
        return files;
    }
}
