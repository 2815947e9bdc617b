using System.IO.Compression;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Packs a result part by part, so that it need never be in memory whole. One thread at a time.</summary>
internal sealed class ResultZip(Stream target) : IDisposable
{
    private readonly ZipJoiner joiner = new(target);

    /// <summary>A zip of some sheets, made without holding any of them unpacked.</summary>
    public static byte[] Pack(IEnumerable<Sheet> sheets) =>
        Pack(sheets, sheet => sheet.File, (sheet, entry) => CsvWriter.Write(sheet, entry));

    public void Add(ResultFiles files) =>
        AddPacked(Pack(files, file => file.Key, (file, entry) => entry.Write(file.Value)));

    /// <summary>The files of a zip that <see cref="Pack(IEnumerable{Sheet})"/> made, as they are.</summary>
    public void AddPacked(byte[] zip) => joiner.Append(zip);

    public void Dispose() => joiner.Dispose();

    private static byte[] Pack<T>(IEnumerable<T> files, Func<T, string> path, Action<T, Stream> write)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var file in files)
            {
                using var entry = zip.CreateEntry(path(file), CompressionLevel.Fastest).Open();
                write(file, entry);
            }
        }

        return bytes.ToArray();
    }
}
