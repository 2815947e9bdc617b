using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>Exports stored results as GTFS.</summary>
internal sealed class ResultFeeds(IBlobStore store, ReadingThreads readers, FarmClock clock)
{
    /// <param name="plan">Null for the recommended one.</param>
    /// <param name="folder">
    /// For a sweep, the point; for several days, one of them. Null for the result as a whole.
    /// </param>
    public async Task<byte[]> Export(string result, string? plan, string? folder, FeedFacts facts)
    {
        var packed = await store.Get(result);
        return await readers.Run(() => Export(ResultFiles.Unpack(packed), plan, folder, facts));
    }

    private byte[] Export(ResultFiles files, string? plan, string? folder, FeedFacts facts)
    {
        var prefix = folder is null ? "" : $"{folder}/";
        var isResult = files.ContainsKey(prefix + ResultWriter.SummaryFile);
        var isSweep = files.ContainsKey(prefix + SweepWriter.TableFile);
        if (!isResult || isSweep)
        {
            throw new InputException(
                new("folder"),
                "a feed is made from one point's result",
                "Give one of the folders that result.json lists, such as points/001"
            );
        }
        if (
            plan is not null
            && !files.ContainsKey($"{prefix}{ResultWriter.PlansFolder}/{plan}/{Scenario.TimetableFile}")
        )
        {
            throw new InputException(new("plan"), $"there is no plan '{plan}'", "Give one from front.csv, or none");
        }

        using var workspace = new Workspace();
        foreach (var (path, contents) in files.Where(file => file.Key.StartsWith(prefix, StringComparison.Ordinal)))
            File.WriteAllBytes(workspace.PathFor(path[prefix.Length..]), contents);
        var stored = new StoredPlan(workspace.Root, plan, ReadOptions.Quiet);
        var feed = workspace.PathFor("feed.zip");
        new FeedExport(stored, facts, DateOnly.FromDateTime(clock.Now.Date), _ => { }).Write(feed);
        return File.ReadAllBytes(feed);
    }
}
