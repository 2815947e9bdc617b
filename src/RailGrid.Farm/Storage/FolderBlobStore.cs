namespace RailGrid.Farm;

/// <summary>A store in a local folder, which is not created until something is written.</summary>
/// <param name="durable">
/// Writes reach the disk before they count, so that a server's state survives a power failure.
/// </param>
internal sealed class FolderBlobStore(string root, bool durable = false) : IBlobStore
{
    private const string Unfinished = ".tmp";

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

    private string PathOf(string key) => Path.Combine([root, .. BlobStores.Checked(key).Split('/')]);
}
