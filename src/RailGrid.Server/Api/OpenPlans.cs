using Microsoft.Extensions.Caching.Memory;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>
/// The plans that are being edited on this server. Each holds a day's demand, so only a few are kept.
/// </summary>
internal sealed class OpenPlans(IBlobStore store, ReadingThreads readers) : IDisposable
{
    private const int MostKept = 4;

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = MostKept });

    /// <summary>Lays a result out for as long as some work on it takes.</summary>
    public async Task<T> Read<T>(JobStatus ended, string? plan, string? folder, Func<string, T> work)
    {
        using var workspace = new Workspace();
        await ResultExports.CheckOut(await StoredResult.Of(store, ended), plan, folder, workspace);
        return await readers.Run(() => work(workspace.Root));
    }

    public async Task<OpenPlan> Of(JobStatus ended, string? plan, string? folder)
    {
        var key = (ended.Result, plan, folder);
        if (kept.Get<OpenPlan>(key) is { } known)
            return known;
        var opened = await Read(ended, plan, folder, result => new OpenPlan(result, plan, ReadOptions.Quiet));

        // A full cache would turn the new one away.
        if (kept.Count == MostKept)
            kept.Compact(1.0 / MostKept);
        return kept.Set(
            key,
            opened,
            new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(20) }
        );
    }

    public void Dispose() => kept.Dispose();
}
