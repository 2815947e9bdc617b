using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>
/// Exports a plan of a stored result: the recommended one, unless another is named. For a sweep, a folder names the
/// point; for several days it may name one of them.
/// </summary>
internal sealed class ResultExports(IBlobStore store, ReadingThreads readers, FarmClock clock)
{
    /// <param name="days">On which one day's plan is to run, in place of its own.</param>
    public Task<ExportedFeed> Feed(JobStatus ended, string? plan, string? folder, FeedFacts facts, Days? days = null) =>
        Export(ended, new("", plan) { Days = days }, folder, (publication, path) =>
        {
            var warnings = new List<Phrase>();
            var export = new FeedExport(publication.Plan, facts, DateOnly.FromDateTime(clock.Now.Date), warnings.Add);
            export.Write(path);
            var duties = new RunEvents(publication.Plan, export.Trips());
            return ExportedFeed.At(path, duties, [.. publication.Notes, .. export.Notes()], warnings);
        });

    public Task<byte[]> Workbook(JobStatus ended, string? plan, string? folder) =>
        Export(ended, new("", plan) { IsWholeDay = true }, folder, (publication, path) =>
        {
            PlanWorkbook.Write(publication.Plan, path);
            return File.ReadAllBytes(path);
        });

    public Task<List<FirstAndLast>> FirstAndLastTrains(JobStatus ended, string? plan, string? folder) =>
        Export(ended, new("", plan) { IsWholeDay = true }, folder, (publication, _) =>
            FirstAndLast.Of(publication.Plan)
        );

    /// <param name="request">Without its source.</param>
    /// <param name="write">Is given a path that it may write to.</param>
    private async Task<T> Export<T>(
        JobStatus ended,
        ExportRequest request,
        string? folder,
        Func<Publication, string, T> write
    )
    {
        using var workspace = new Workspace();
        await CheckOut(await StoredResult.Of(store, ended), request.Plan, folder, workspace);
        return await readers.Run(() =>
        {
            using var publication = new Publication(request with { Source = workspace.Root }, ReadOptions.Quiet);
            return write(publication, workspace.PathFor("export"));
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
