using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>
/// Exports a plan of a stored result: the recommended one, unless another is named. For a sweep, a folder names the
/// point; for several days it may name one of them.
/// </summary>
internal sealed class ResultExports(IBlobStore store, ReadingThreads readers, FarmClock clock)
{
    public Task<byte[]> Feed(JobStatus ended, string? plan, string? folder, FeedFacts facts) =>
        Export(ended, plan, folder, isWholeDay: false, (stored, path) =>
            new FeedExport(stored, facts, DateOnly.FromDateTime(clock.Now.Date), _ => { }).Write(path)
        );

    public Task<byte[]> Workbook(JobStatus ended, string? plan, string? folder) =>
        Export(ended, plan, folder, isWholeDay: true, PlanWorkbook.Write);

    private async Task<byte[]> Export(
        JobStatus ended,
        string? plan,
        string? folder,
        bool isWholeDay,
        Action<StoredPlan, string> write
    )
    {
        using var workspace = new Workspace();
        await CheckOut(await StoredResult.Of(store, ended), plan, folder, workspace);
        return await readers.Run(() =>
        {
            var path = workspace.PathFor("export");
            using var publication = new Publication(
                new ExportRequest(workspace.Root, plan) { IsWholeDay = isWholeDay },
                ReadOptions.Quiet
            );
            write(publication.Plan, path);
            return File.ReadAllBytes(path);
        });
    }

    /// <summary>Lays one result out, without the plans that are not asked for.</summary>
    public static async Task CheckOut(StoredResult result, string? plan, string? folder, Workspace workspace)
    {
        var prefix = folder is null ? "" : $"{folder}/";
        var isResult = await result.One(prefix + ResultWriter.SummaryFile) is not null;
        if (!isResult || await result.One(prefix + SweepWriter.TableFile) is not null)
        {
            throw new InputException(
                new("folder"),
                "an export is made from one point's result",
                "Give one of the folders that result.json lists, such as points/001"
            );
        }
        var timetable = $"{prefix}{ResultWriter.PlansFolder}/{plan}/{Scenario.TimetableFile}";
        if (plan is not (null or TimetableSource.Today) && await result.One(timetable) is null)
            throw new InputException(new("plan"), $"there is no plan '{plan}'", "Give one from front.csv, or none");
        bool IsOfAnotherPlan(string path) =>
            plan is not null && path.Split('/') is [ResultWriter.PlansFolder, var own, ..] && own != plan;
        await result.CheckOut(prefix, path => Path.GetExtension(path) != ".html" && !IsOfAnotherPlan(path), workspace);
    }
}
