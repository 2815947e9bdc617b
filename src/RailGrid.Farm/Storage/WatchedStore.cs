using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

/// <summary>
/// Gives a store's failures their true cause, in words for the user, and names its damage in the log.
/// </summary>
/// <param name="place">What users call it, as in "the farm's state folder".</param>
internal sealed class WatchedStore(IBlobStore inner, string place, ILogger log) : IBlobStore
{
    private const int FullForMilliseconds = 5000;
    private long fullUntil;
    private TaskCompletionSource abandon = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>
    /// Null unless a write has just failed for lack of space. A disk can have room for a probe, and none for a result.
    /// </summary>
    public string? RecentlyFull => Environment.TickCount64 < Volatile.Read(ref fullUntil) ? DiskIsFull : null;

    private string DiskIsFull => $"the disk of {place} is full. Free some space there";

    public Task<Stream?> Open(string key) => Watch(() => inner.Open(key));

    public Task Write(string key, Stream contents) =>
        Watch(async () =>
        {
            await inner.Write(key, contents);
            return true;
        });

    public Task<Versioned<byte[]>?> ReadVersioned(string key) => Watch(() => inner.ReadVersioned(key));

    public Task<string?> Replace(string key, byte[] contents, string? version) =>
        Watch(() => inner.Replace(key, contents, version));

    public Task<bool> DeleteVersion(string key, string version) => Watch(() => inner.DeleteVersion(key, version));

    public Task<bool> Touch(string key) => Watch(() => inner.Touch(key));

    public Task<IReadOnlyList<string>> List(string folder) => Watch(() => inner.List(folder));

    public Task<bool> Delete(string key, DateTimeOffset? unlessWrittenAfter = null) =>
        Watch(() => inner.Delete(key, unlessWrittenAfter));

    public void NoteDamage(string key) => log.Damaged(key, Damage.KeyFor(key));

    /// <summary>Fails the calls that are under way, as if the storage had not answered them.</summary>
    public void AbandonCalls() =>
        Interlocked.Exchange(ref abandon, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetCanceled();

    private async Task<T> Watch<T>(Func<Task<T>> call)
    {
        try
        {
            var answer = call();
            await await Task.WhenAny(answer, abandon.Task);
            return await answer;
        }
        catch (Exception error) when (Outage.IsDiskFull(error))
        {
            Volatile.Write(ref fullUntil, Environment.TickCount64 + FullForMilliseconds);
            throw new OutageException(DiskIsFull) { IsDiskFull = true };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new OutageException($"{place} cannot be used: {error.Message.TrimEnd('.')}");
        }
        catch (Exception error) when (StorageAccount.CauseOf(error) is { } cause)
        {
            throw new OutageException($"{place} {cause}");
        }
    }
}
