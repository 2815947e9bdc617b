using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Reports;

namespace RailGrid.Farm;

/// <summary>A schedule's new plan against its previous one.</summary>
/// <param name="Previous">The id of the job that made that.</param>
/// <param name="Report">The hash of the report. Null if the two could not be compared, as the answer then says.</param>
/// <param name="Figures">The hash of what <c>compare --json</c> would print, if there is a report.</param>
[GenerateSerializer, Immutable, Alias("tick-comparison")]
internal sealed record TickComparison(
    [property: Id(0)] string Previous,
    [property: Id(1)] string Answer,
    [property: Id(2)] string? Report = null,
    [property: Id(3)] string? Figures = null
);

/// <summary>Tries a schedule's previous plan on the newest demand, to show whether changing is worth it.</summary>
internal sealed class TickComparer(IBlobStore store, ScenarioLibrary library, ReadingThreads readers)
{
    private static readonly string[] FilesOfAPlan =
    [
        ResultWriter.SummaryFile,
        Scenario.TimetableFile,
        DutySheets.TripsShape.File,
        DutySheets.EmptyRunsShape.File,
    ];

    /// <param name="result">How the new one's job ended.</param>
    public async Task<TickComparison> Compare(Ticket ticket, JobStatus result, Ticket previous)
    {
        using var inputs = new Workspace();
        using var earlier = new Workspace();
        using var newer = new Workspace();
        try
        {
            await library.CheckOut(await library.Scenario(ticket.Request.Scenario), ticket.Demand, inputs);
            await Unpack(previous.Status, earlier);
            await Unpack(result, newer);

            var (answer, report, figures) = await readers.Run(() =>
            {
                var folder = ScenarioLibrary.Open(inputs, ticket.Request.Set, _ => { });
                var scenario = folder.Read();
                var comparison = TimetableComparer.Compare(
                    scenario,
                    TimetableSource.Read(earlier.Root, scenario, folder.Options) with
                    {
                        Name = "the previous plan",
                    },
                    TimetableSource.Read(newer.Root, scenario, folder.Options) with
                    {
                        Name = "the new plan",
                    },
                    Days.All
                );
                return (
                    comparison.Answer(),
                    ComparisonReport.Of(comparison),
                    ResultWriter.ToBytes(comparison.ToJson())
                );
            });
            return new TickComparison(previous.Id, answer, await store.Put(report), await store.Put(figures));
        }
        catch (InputException error)
        {
            // The schedule may have been given another network since. No message names a folder of the server's.
            var cause = error.Message.Replace(earlier.Root + Path.DirectorySeparatorChar, "").ReplaceLineEndings(" ");
            return new TickComparison(previous.Id, $"The previous plan cannot be tried on this scenario: {cause}");
        }
    }

    private async Task Unpack(JobStatus ended, Workspace workspace)
    {
        static bool IsNeeded(string path) =>
            FilesOfAPlan.Contains(Path.GetFileName(path))
            && !path.StartsWith(DaysWriter.FolderOf(""), StringComparison.Ordinal);

        await (await StoredResult.Of(store, ended)).CheckOut("", IsNeeded, workspace);
    }
}
