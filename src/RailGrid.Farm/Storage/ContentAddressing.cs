using System.Security.Cryptography;
using System.Text;

namespace RailGrid.Farm;

/// <summary>Blobs named by the hash of their contents.</summary>
internal static class ContentAddressing
{
    public const string Folder = "blobs";

    public static string Hash(ReadOnlySpan<byte> contents) => Convert.ToHexStringLower(SHA256.HashData(contents));

    /// <summary>An id short enough to type. It is also how a user's name for something becomes a key.</summary>
    public static string ShortHash(string text) => Hash(Encoding.UTF8.GetBytes(text))[..16];

    /// <summary>Written even if it is there, which mends a copy that a power failure cut short.</summary>
    public static async Task<string> Put(this IBlobStore store, byte[] contents)
    {
        var hash = Hash(contents);
        await store.Write(KeyOf(hash), contents);
        return hash;
    }

    /// <summary>Streams a file in, likewise.</summary>
    public static async Task<string> PutFile(this IBlobStore store, string path)
    {
        await using var file = File.OpenRead(path);
        var hash = await HashOf(file);
        await store.Write(KeyOf(hash), file);
        return hash;
    }

    /// <summary>Whether the blob is there. If so it counts as new, and no prune under way removes it.</summary>
    public static Task<bool> Renew(this IBlobStore store, string hash) => store.Touch(KeyOf(hash));

    public static async Task<byte[]> Get(this IBlobStore store, string hash)
    {
        var contents = await store.Read(KeyOf(hash)) ?? throw Missing(store, hash);
        return Hash(contents) == hash ? contents : throw await Damaged(store, hash);
    }

    /// <summary>A blob of any size, checked, in a stream that can seek.</summary>
    public static async Task<Stream> GetStream(this IBlobStore store, string hash)
    {
        var blob = await store.Open(KeyOf(hash)) ?? throw Missing(store, hash);
        var stream = blob.CanSeek ? blob : await Workspace.Buffered(blob);
        if (await HashOf(stream) == hash)
            return stream;
        await stream.DisposeAsync();
        throw await Damaged(store, hash);
    }

    public static async Task GetFile(this IBlobStore store, string hash, string path)
    {
        await using var blob = await store.GetStream(hash);
        await using var file = File.Create(path);
        await blob.CopyToAsync(file);
    }

    /// <summary>Leaves the stream at its start.</summary>
    public static async Task<string> HashOf(Stream stream)
    {
        var hash = await SHA256.HashDataAsync(stream);
        stream.Position = 0;
        return Convert.ToHexStringLower(hash);
    }

    private static string KeyOf(string hash) => $"{Folder}/{hash}";

    private static DamagedBlobException Missing(IBlobStore store, string hash)
    {
        store.NoteDamage(KeyOf(hash));
        return new DamagedBlobException(hash);
    }

    private static async Task<DamagedBlobException> Damaged(IBlobStore store, string hash)
    {
        await store.SetAside(KeyOf(hash));
        return new DamagedBlobException(hash);
    }
}
