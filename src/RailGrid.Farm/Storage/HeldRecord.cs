namespace RailGrid.Farm;

/// <summary>
/// A record that one grain holds in memory. Once another has changed it, every further change throws.
/// </summary>
internal sealed class HeldRecord<T>(IBlobStore store, string key, T value, string? version) : IDisposable
    where T : class, IRecord
{
    private readonly SemaphoreSlim changing = new(1);
    private volatile T value = value;
    private bool isOvertaken;

    public T Value => value;

    public async Task Change(Func<T, T> change)
    {
        await changing.WaitAsync();
        try
        {
            if (isOvertaken)
                throw new OvertakenException(key);
            var saved = await store.Save(key, change(value), version);
            value = saved.Value;
            version = saved.Version;
        }
        catch (OvertakenException)
        {
            isOvertaken = true;
            throw;
        }
        finally
        {
            changing.Release();
        }
    }

    /// <summary>Changes it in memory alone.</summary>
    public void Remember(Func<T, T> change) => value = change(value);

    /// <summary>Throws if another has changed it. No change may be under way.</summary>
    public async Task RequireNewest()
    {
        if ((await store.ReadVersioned(key))?.Version != version)
            throw new OvertakenException(key);
    }

    public void Dispose() => changing.Dispose();
}
