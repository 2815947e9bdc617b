namespace RailGrid.Farm;

/// <summary>
/// Something as it was stored. A change must quote its version, and fails if that is no longer the newest.
/// </summary>
internal sealed record Versioned<T>(T Value, string Version);

/// <summary>
/// All that a farm keeps: inputs, jobs, checkpoints and results. Keys are words of letters and digits joined by
/// <c>/</c>.
/// </summary>
internal interface IBlobStore
{
    /// <summary>Null if there is no such blob.</summary>
    Task<Stream?> Open(string key);

    /// <summary>Whole or not at all. It is for blobs that never change; those that do are replaced.</summary>
    Task Write(string key, Stream contents);

    /// <summary>Null if there is no such blob.</summary>
    Task<Versioned<byte[]>?> ReadVersioned(string key);

    /// <summary>Returns the new version, or null if the blob is not at the one given.</summary>
    /// <param name="version">Null for a blob that must not exist yet.</param>
    Task<string?> Replace(string key, byte[] contents, string? version);

    /// <summary>Returns whether the blob was there, at that version.</summary>
    Task<bool> DeleteVersion(string key, string version);

    /// <summary>Marks a blob as written just now, which keeps it from being pruned. False if there is none.</summary>
    Task<bool> Touch(string key);

    /// <summary>The keys anywhere under a folder, in order.</summary>
    Task<IReadOnlyList<string>> List(string folder);

    /// <summary>Returns whether the blob was there, and old enough to go.</summary>
    Task<bool> Delete(string key, DateTimeOffset? unlessWrittenAfter = null);

    /// <summary>For a store that keeps a log.</summary>
    void NoteDamage(string key) { }
}

internal static class BlobStores
{
    /// <summary>Null if there is no such blob.</summary>
    public static async Task<byte[]?> Read(this IBlobStore store, string key)
    {
        await using var stream = await store.Open(key);
        if (stream is null)
            return null;
        using var bytes = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
        await stream.CopyToAsync(bytes);
        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    public static Task Write(this IBlobStore store, string key, byte[] contents) =>
        store.Write(key, new MemoryStream(contents));

    /// <summary>Refuses anything that could name a path outside the store.</summary>
    public static string Checked(string key)
    {
        if (!key.Split('/').All(word => word.Length > 0 && word.All(char.IsAsciiLetterOrDigit)))
            throw new ArgumentException($"'{key}' is not a blob key", nameof(key));
        return key;
    }
}
