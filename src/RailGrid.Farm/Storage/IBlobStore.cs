namespace RailGrid.Farm;

/// <summary>
/// All that a farm keeps: inputs, jobs, checkpoints and results. Keys are words of letters and digits joined by
/// <c>/</c>.
/// </summary>
internal interface IBlobStore
{
    /// <summary>Null if there is no such blob.</summary>
    Task<Stream?> Open(string key);

    /// <summary>Whole or not at all.</summary>
    Task Write(string key, Stream contents);

    /// <summary>Marks a blob as written just now, which keeps it from being pruned. False if there is none.</summary>
    Task<bool> Touch(string key);

    /// <summary>The keys anywhere under a folder, in order.</summary>
    Task<IReadOnlyList<string>> List(string folder);

    /// <summary>Returns whether the blob was there, and old enough to go.</summary>
    Task<bool> Delete(string key, DateTimeOffset? unlessWrittenAfter = null);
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
