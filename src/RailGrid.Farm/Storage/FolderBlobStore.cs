namespace RailGrid.Farm;

/// <summary>A store in a local folder, which is not created until something is written.</summary>
internal sealed class FolderBlobStore(string root) : IBlobStore
{
    private const string Unfinished = ".tmp";

    public async Task<byte[]?> Read(string key) => File.Exists(PathOf(key)) ? await File.ReadAllBytesAsync(PathOf(key)) : null;

    public async Task Write(string key, byte[] contents)
    {
        var path = PathOf(key);
        var draft = $"{path}.{Guid.NewGuid():N}{Unfinished}";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        await File.WriteAllBytesAsync(draft, contents);
        File.Move(draft, path, overwrite: true);
    }

    public Task<IReadOnlyList<string>> List(string folder) => Task.FromResult<IReadOnlyList<string>>(!Directory.Exists(PathOf(folder)) ? []
        : [.. Directory.GetFiles(PathOf(folder)).Where(path => !path.EndsWith(Unfinished, StringComparison.Ordinal))
            .Select(path => $"{folder}/{Path.GetFileName(path)}").Order(StringComparer.Ordinal)]);

    private string PathOf(string key) => key.Split('/') is var words && words.All(word => word.Length > 0 && word.All(char.IsAsciiLetterOrDigit))
        ? Path.Combine([root, .. words])
        : throw new ArgumentException($"'{key}' is not a blob key", nameof(key));
}
