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
        await store.Write($"{Folder}/{hash}", contents);
        return hash;
    }

    /// <summary>Streams a file in, unless the store has it.</summary>
    public static async Task<string> PutFile(this IBlobStore store, string path)
    {
        await using var file = File.OpenRead(path);
        var hash = Convert.ToHexStringLower(await SHA256.HashDataAsync(file));
        file.Position = 0;
        if (!await store.Touch($"{Folder}/{hash}"))
            await store.Write($"{Folder}/{hash}", file);
        return hash;
    }

    public static async Task<byte[]> Get(this IBlobStore store, string hash)
    {
        var contents = await store.Read($"{Folder}/{hash}");
        if (contents is null || Hash(contents) != hash)
            throw Damaged(hash);
        return contents;
    }

    public static async Task GetFile(this IBlobStore store, string hash, string path)
    {
        await using var blob = await store.Open($"{Folder}/{hash}") ?? throw Damaged(hash);
        await using var file = File.Create(path);
        await blob.CopyToAsync(file);
        file.Position = 0;
        if (Convert.ToHexStringLower(await SHA256.HashDataAsync(file)) != hash)
            throw Damaged(hash);
    }

    private static InvalidDataException Damaged(string hash) => new($"the stored blob {hash} is missing or damaged");
}
