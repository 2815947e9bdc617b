using System.IO.Compression;

namespace RailGrid.Formats;

/// <summary>Packs a result part by part, so that it need never be in memory whole. One thread at a time.</summary>
internal sealed class ResultZip(Stream target) : IDisposable
{
    private readonly ZipArchive zip = new(target, ZipArchiveMode.Create);

    public void Add(params IEnumerable<ResultFiles> parts)
    {
        foreach (var (path, contents) in parts.SelectMany(files => files))
            Write(path, contents);
    }

    /// <summary>Copies another packed result into a folder of this one, a file at a time.</summary>
    public void AddUnder(string folder, byte[] packed)
    {
        foreach (var (path, contents) in ResultFiles.Each(packed))
            Write($"{folder}/{path}", contents);
    }

    public void Dispose() => zip.Dispose();

    private void Write(string path, byte[] contents)
    {
        using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
        entry.Write(contents);
    }
}
