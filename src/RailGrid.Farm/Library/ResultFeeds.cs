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
    public async Task<byte[]> Export(JobStatus ended, string? plan, string? folder, FeedFacts facts)
    {
        using var workspace = new Workspace();
        await CheckOut(await StoredResult.Of(store, ended), plan, folder, workspace);
        return await readers.Run(() =>
        {
            var stored = new StoredPlan(workspace.Root, plan, ReadOptions.Quiet);
            var feed = workspace.PathFor("feed.zip");
            new FeedExport(stored, facts, DateOnly.FromDateTime(clock.Now.Date), _ => { }).Write(feed);
            return File.ReadAllBytes(feed);
        });
    }

    private static async Task CheckOut(StoredResult result, string? plan, string? folder, Workspace workspace)
    {
        var prefix = folder is null ? "" : $"{folder}/";
        var isResult = await result.One(prefix + ResultWriter.SummaryFile) is not null;
        if (!isResult || await result.One(prefix + SweepWriter.TableFile) is not null)
        {
            throw new InputException(
                new("folder"),
                "a feed is made from one point's result",
                "Give one of the folders that result.json lists, such as points/001"
            );
        }
        var timetable = $"{prefix}{ResultWriter.PlansFolder}/{plan}/{Scenario.TimetableFile}";
        if (plan is not null && await result.One(timetable) is null)
            throw new InputException(new("plan"), $"there is no plan '{plan}'", "Give one from front.csv, or none");
        await result.CheckOut(prefix, path => Path.GetExtension(path) != ".html", workspace);
    }
}
