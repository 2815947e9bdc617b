namespace RailGrid.Farm;

/// <summary>A store in a local folder, which is not created until something is written.</summary>
/// <param name="durable">
/// Writes reach the disk before they count, so that a server's state survives a power failure.
/// </param>
internal sealed class FolderBlobStore(string root, bool durable = false) : IBlobStore
{
    private const string Unfinished = ".tmp";

    /// <summary>
    /// One process at a time holds a folder, so a lock of its own keeps a version from changing between a look and a
    /// write. It also keeps a record from being replaced while it is open, which Windows refuses. Paths share these by
    /// their hash.
    /// </summary>
    private static readonly SemaphoreSlim[] Locks = [.. Enumerable.Range(0, 64).Select(_ => new SemaphoreSlim(1))];

    public Task<Stream?> Open(string key)
    {
        var path = PathOf(key);
        try
        {
            const FileShare LetOthersReplace = FileShare.ReadWrite | FileShare.Delete;
            var stream = File.Exists(path)
                ? new FileStream(path, FileMode.Open, FileAccess.Read, LetOthersReplace)
                : null;
            return Task.FromResult<Stream?>(stream);
        }
        catch (FileNotFoundException)
        {
            return Task.FromResult<Stream?>(null);
        }
    }

    /// <summary>A blob that is there already, and may be open, is kept unless it is damaged.</summary>
    public Task Write(string key, Stream contents) => WithDraft(key, contents, draft => InTurn(key, async () =>
            {
                if (!await AreSame(draft, PathOf(key)) || !await Touch(key))
                    File.Move(draft, PathOf(key), overwrite: true);
                return true;
            }));

    public Task<Versioned<byte[]>?> ReadVersioned(string key) => InTurn(key, () => Look(key));

    public async Task<string?> Replace(string key, byte[] contents, string? version)
    {
        var isReplaced = await WithDraft(key, new MemoryStream(contents), draft =>
            IfAt(key, version, () => File.Move(draft, PathOf(key), overwrite: true))
        );
        return isReplaced ? ContentAddressing.Hash(contents) : null;
    }

    public Task<bool> DeleteVersion(string key, string version) => IfAt(key, version, () => File.Delete(PathOf(key)));

    public Task<bool> Touch(string key)
    {
        var file = new FileInfo(PathOf(key));
        if (file.Exists)
            file.LastWriteTimeUtc = DateTime.UtcNow;
        return Task.FromResult(file.Exists);
    }

    public Task<IReadOnlyList<string>> List(string folder)
    {
        var top = PathOf(folder);
        var paths = Directory.Exists(top) ? Directory.GetFiles(top, "*", SearchOption.AllDirectories) : [];

        // A file that is still being written has dots in its name.
        var keys = paths
            .Where(path => Path.GetFileName(path).All(char.IsAsciiLetterOrDigit))
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'));
        return Task.FromResult<IReadOnlyList<string>>([.. keys.Order(StringComparer.Ordinal)]);
    }

    public Task<bool> Delete(string key, DateTimeOffset? unlessWrittenAfter = null)
    {
        var file = new FileInfo(PathOf(key));
        var goes = file.Exists && !(file.LastWriteTimeUtc > unlessWrittenAfter);
        if (goes)
            file.Delete();
        return Task.FromResult(goes);
    }

    private static async Task<bool> AreSame(string draft, string path)
    {
        if (!File.Exists(path))
            return false;
        await using var drafted = File.OpenRead(draft);
        await using var stored = File.OpenRead(path);
        return await ContentAddressing.HashOf(drafted) == await ContentAddressing.HashOf(stored);
    }

    private static async Task<T> InTurn<T>(string key, Func<Task<T>> use)
    {
        var turn = Locks[(uint)key.GetHashCode() % Locks.Length];
        await turn.WaitAsync();
        try
        {
            return await use();
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>The version of a file is the hash of its contents.</summary>
    private async Task<Versioned<byte[]>?> Look(string key) =>
        await this.Read(key) is { } contents ? new(contents, ContentAddressing.Hash(contents)) : null;

    private Task<bool> IfAt(string key, string? version, Action change) => InTurn(key, async () =>
        {
            var isAtVersion = (await Look(key))?.Version == version;
            if (isAtVersion)
                change();
            return isAtVersion;
        });

    /// <param name="use">Is given the path of the whole contents, beside the key's. It may move them.</param>
    private async Task<bool> WithDraft(string key, Stream contents, Func<string, Task<bool>> use)
    {
        var draft = $"{PathOf(key)}.{Guid.NewGuid():N}{Unfinished}";
        Directory.CreateDirectory(Path.GetDirectoryName(draft)!);
        try
        {
            await using (var file = File.Create(draft))
            {
                await contents.CopyToAsync(file);
                file.Flush(flushToDisk: durable);
            }
            return await use(draft);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private string PathOf(string key) => Path.Combine([root, .. BlobStores.Checked(key).Split('/')]);
}
