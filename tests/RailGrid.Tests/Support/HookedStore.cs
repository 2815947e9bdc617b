using RailGrid.Farm;

namespace RailGrid.Tests;

/// <summary>A store whose every call first goes through a hook, with its verb and its key.</summary>
internal sealed class HookedStore(IBlobStore inner, Func<string, string, Task?> hook) : IBlobStore
{
    private const int NoSpace = 28;

    public bool IsCutOff { get; set; }

    public static IOException DiskFull() =>
        new("No space left on device", OperatingSystem.IsWindows() ? unchecked((int)0x80070070) : NoSpace);

    public Task<Stream?> Open(string key) => After("read", key, () => inner.Open(key));

    public Task Write(string key, Stream contents) => After("write", key, async () =>
        {
            await inner.Write(key, contents);
            return true;
        });

    public Task<Versioned<byte[]>?> ReadVersioned(string key) => After("read", key, () => inner.ReadVersioned(key));

    public Task<string?> Replace(string key, byte[] contents, string? version) =>
        After("write", key, () => inner.Replace(key, contents, version));

    public Task<bool> DeleteVersion(string key, string version) =>
        After("delete", key, () => inner.DeleteVersion(key, version));

    public Task<bool> Touch(string key) => After("read", key, () => inner.Touch(key));

    public Task<IReadOnlyList<string>> List(string folder) => After("list", folder, () => inner.List(folder));

    public Task<bool> Delete(string key, DateTimeOffset? unlessWrittenAfter = null) =>
        After("delete", key, () => inner.Delete(key, unlessWrittenAfter));

    private async Task<T> After<T>(string verb, string key, Func<Task<T>> call)
    {
        if (!IsCutOff)
            await (hook(verb, key) ?? Task.CompletedTask);
        return IsCutOff ? throw new IOException("the process has gone") : await call();
    }
}
