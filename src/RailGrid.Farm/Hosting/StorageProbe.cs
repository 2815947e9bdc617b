namespace RailGrid.Farm;

/// <summary>Finds out whether this process can write, to the store and to its scratch files.</summary>
internal sealed class StorageProbe(WatchedStore store)
{
    private const string Key = "probe";
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(2);
    private static readonly byte[] Block = new byte[4096];
    private readonly Lock starting = new();
    private Task probing = Task.CompletedTask;

    /// <summary>Throws the cause if it cannot.</summary>
    public async Task RequireWritable()
    {
        // Storage that is away holds a write for minutes, and those who ask meanwhile share it.
        lock (starting)
            probing = probing.IsCompleted ? Task.Run(Probe) : probing;
        try
        {
            await probing.WaitAsync(AnswerWithin);
        }
        catch (TimeoutException)
        {
            throw new OutageException("the farm's storage does not answer");
        }
        if (store.RecentlyFull is { } cause)
            throw new OutageException(cause);
    }

    private async Task Probe()
    {
        await store.Write(Key, Block);
        await using var scratch = await Workspace.Buffered(new MemoryStream(Block));
    }
}
