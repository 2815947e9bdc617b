using System.IO.Compression;
using System.IO.Hashing;
using ICSharpCode.SharpZipLib.Zip;

namespace RailGrid.Formats;

/// <summary>
/// A file as a zip holds it. So plans are compressed side by side, and their coordinator only copies bytes.
/// </summary>
internal sealed record PackedFile(string Path, long Length, uint Crc, byte[] Deflated)
{
    public static PackedFile Of(string path, byte[] contents)
    {
        using var deflated = new MemoryStream();
        using (var packer = new DeflateStream(deflated, CompressionLevel.Fastest))
            packer.Write(contents);
        return new PackedFile(path, contents.Length, Crc32.HashToUInt32(contents), deflated.ToArray());
    }
}

/// <summary>Packs a result part by part, so that it need never be in memory whole. One thread at a time.</summary>
internal sealed class ResultZip(Stream target) : IDisposable
{
    private readonly ZipOutputStream zip = new(target);

    public void Add(ResultFiles files) => Add(files.Select(file => PackedFile.Of(file.Key, file.Value)));

    public void Add(IEnumerable<PackedFile> files)
    {
        foreach (var file in files)
        {
            var entry = new ZipEntry(file.Path)
            {
                IsUnicodeText = true,
                Crc = file.Crc,
                Size = file.Length,
                CompressedSize = file.Deflated.Length,
            };
            zip.PutNextPassthroughEntry(entry);
            zip.Write(file.Deflated);
        }
    }

    public void Dispose() => zip.Dispose();
}
