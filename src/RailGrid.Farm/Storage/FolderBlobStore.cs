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
    /// write. Paths share these by their hash.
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

    public async Task Write(string key, Stream contents)
    {
        var path = PathOf(key);
        var draft = $"{path}.{Guid.NewGuid():N}{Unfinished}";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            await using (var file = File.Create(draft))
            {
                await contents.CopyToAsync(file);
                file.Flush(flushToDisk: durable);
            }
            File.Move(draft, path, overwrite: true);
        }
        catch (IOException)
        {
            File.Delete(draft);
            throw;
        }
    }

    /// <summary>The version of a file is the hash of its contents.</summary>
    public async Task<Versioned<byte[]>?> ReadVersioned(string key) =>
        await this.Read(key) is { } contents ? new(contents, ContentAddressing.Hash(contents)) : null;

    public async Task<string?> Replace(string key, byte[] contents, string? version) =>
        await IfAt(key, version, () => this.Write(key, contents)) ? ContentAddressing.Hash(contents) : null;

    public Task<bool> DeleteVersion(string key, string version) => IfAt(key, version, () => Delete(key));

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

    private async Task<bool> IfAt(string key, string? version, Func<Task> change)
    {
        var turn = Locks[(uint)key.GetHashCode() % Locks.Length];
        await turn.WaitAsync();
        try
        {
            if ((await ReadVersioned(key))?.Version != version)
                return false;
            await change();
            return true;
        }
        finally
        {
            turn.Release();
        }
    }

    private string PathOf(string key) => Path.Combine([root, .. BlobStores.Checked(key).Split('/')]);
}
