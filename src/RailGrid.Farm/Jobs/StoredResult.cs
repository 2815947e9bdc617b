using System.IO.Compression;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <param name="Folder">Inside the whole result; blank for its own files.</param>
/// <param name="Hash">Of a zip.</param>
internal sealed record ResultPart(string Folder, string Hash);

/// <summary>
/// The results of a sweep's points, and of their days, which stay in the blobs that their jobs wrote.
/// </summary>
internal sealed record ResultParts(ResultPart[] Parts, int Format = Records.Format) : IRecord;

/// <summary>
/// A result in the store. No more than one of its parts is ever open, so the whole may be of any size.
/// </summary>
internal sealed class StoredResult(IBlobStore store, ResultPart[] parts)
{
    /// <summary>Its own files come first.</summary>
    public ResultPart[] Parts => parts;

    public IEnumerable<PackedPart> Packed =>
        parts.Select(part => new PackedPart(part.Folder, () => store.GetStream(part.Hash)));

    /// <param name="status">Of a job that has a result.</param>
    public static async Task<StoredResult> Of(IBlobStore store, JobStatus status)
    {
        var below = status.Parts is null ? [] : Records.Unpack<ResultParts>(await store.Get(status.Parts)).Parts;
        return new StoredResult(store, [new ResultPart("", status.Result!), .. below]);
    }

    /// <summary>Null if there is no such file.</summary>
    public async Task<byte[]?> One(string path)
    {
        var part = PartWith(path);
        await using var packed = await part.Open();
        return ResultFiles.One(packed, path[part.Prefix.Length..]);
    }

    /// <summary>Writes some of the files under a folder, with the parts inside it, as a result of their own.</summary>
    /// <param name="prefix">The folder with its closing slash; blank for the top.</param>
    /// <param name="isWanted">By a file's path below the folder.</param>
    public async Task CheckOut(string prefix, Func<string, bool> isWanted, Workspace workspace)
    {
        bool IsInside(string path) => path.StartsWith(prefix, StringComparison.Ordinal);
        var holder = PartWith(prefix).Folder;
        foreach (var part in Packed.Where(part => part.Folder == holder || IsInside(part.Prefix)))
        {
            string Whole(string path) => part.Prefix + path;
            bool IsTaken(string path) => IsInside(Whole(path)) && isWanted(Whole(path)[prefix.Length..]);
            await using var packed = await part.Open();
            foreach (var (path, contents) in ResultFiles.Each(packed, IsTaken))
                await File.WriteAllBytesAsync(workspace.PathFor(Whole(path)[prefix.Length..]), contents);
        }
    }

    /// <summary>Writes one zip of all the parts. It blocks, so it belongs on a thread of its own.</summary>
    public void WriteWhole(Stream target)
    {
        // It is not closed after an error, so that half a result never ends as a sound zip.
        var whole = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var part in Packed)
        {
            using var zip = new ZipArchive(part.Open().GetAwaiter().GetResult());
            foreach (var entry in zip.Entries)
            {
                using var from = entry.Open();
                using var to = whole.CreateEntry(part.Prefix + entry.FullName, CompressionLevel.Fastest).Open();
                from.CopyTo(to);
            }
        }
        whole.Dispose();
        target.Flush();
    }

    /// <summary>Whether every part is there. If so they count as new, and no prune under way removes them.</summary>
    public async Task<bool> Renew() =>
        await parts.ToAsyncEnumerable().AllAsync((part, _) => new(store.Renew(part.Hash)));

    private PackedPart PartWith(string path) =>
        Packed.Where(part => path.StartsWith(part.Prefix, StringComparison.Ordinal)).MaxBy(part => part.Folder.Length)!;
}
