using System.Security.Cryptography;

namespace RailGrid.Farm;

/// <summary>All that a farm keeps: inputs, jobs, checkpoints and results. Keys are words of letters and digits joined by <c>/</c>.</summary>
internal interface IBlobStore
{
    /// <summary>Null if there is no such blob.</summary>
    Task<byte[]?> Read(string key);

    /// <summary>Whole or not at all.</summary>
    Task Write(string key, byte[] contents);

    /// <summary>The keys directly inside a folder.</summary>
    Task<IReadOnlyList<string>> List(string folder);
}

/// <summary>Blobs named by the hash of their contents.</summary>
internal static class ContentAddressing
{
    public static string Hash(ReadOnlySpan<byte> contents) => Convert.ToHexStringLower(SHA256.HashData(contents));

    public static async Task<string> Put(this IBlobStore store, byte[] contents)
    {
        var hash = Hash(contents);
        await store.Write($"blobs/{hash}", contents);
        return hash;
    }

    public static async Task<byte[]> Get(this IBlobStore store, string hash) =>
        await store.Read($"blobs/{hash}") is { } contents && Hash(contents) == hash
            ? contents
            : throw new InvalidDataException($"the stored blob {hash} is missing or damaged");
}
