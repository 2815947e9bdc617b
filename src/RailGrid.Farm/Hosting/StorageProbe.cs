namespace RailGrid.Farm;

/// <summary>Finds out whether this process can write, to the store and to its scratch files.</summary>
internal sealed class StorageProbe(WatchedStore store)
{
    public const string Key = "probe";
    private static readonly byte[] Block = new byte[4096];
    private readonly Lock starting = new();
    private Task probing = Task.CompletedTask;

    /// <summary>Null if it can. Otherwise the cause, as the start of a sentence.</summary>
    public async Task<string?> Trouble(TimeSpan answerWithin)
    {
        // Storage that is away may hold a write for a minute, and those who ask meanwhile share it.
        lock (starting)
            probing = probing.IsCompleted ? Task.Run(Probe) : probing;
        try
        {
            await probing.WaitAsync(answerWithin);
            return store.RecentlyFull;
        }
        catch (TimeoutException)
        {
            return "the farm's storage does not answer";
        }
        catch (Exception error) when (Outage.MayPass(error))
        {
            return Outage.CauseOf(error);
        }
    }

    private async Task Probe()
    {
        await store.Write(Key, Block);
        await using var scratch = await Workspace.Buffered(new MemoryStream(Block));
    }
}
