using System.IO.Compression;

namespace RailGrid.Formats;

/// <summary>Packs a result part by part, so that all its files need never be in memory at once. One thread at a time.</summary>
internal sealed class ResultZip : IDisposable
{
    private readonly MemoryStream bytes = new();
    private readonly ZipArchive zip;

    public ResultZip() => zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true);

    public ResultZip Add(params IEnumerable<ResultFiles> parts)
    {
        foreach (var (path, contents) in parts.SelectMany(files => files))
        {
            using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
            entry.Write(contents);
        }
        return this;
    }

    public byte[] Finish()
    {
        zip.Dispose();
        return bytes.ToArray();
    }

    public void Dispose()
    {
        zip.Dispose();
        bytes.Dispose();
    }
}
