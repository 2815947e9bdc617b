using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Reports;

namespace RailGrid.Farm;

/// <param name="Id">The plan's, or that of today.</param>
/// <param name="KeepsToday">No plan is recommended. Only then has today a folder.</param>
internal sealed record WritingOrder(string Id, byte[] Plan, bool KeepsToday);

/// <param name="Files">Those of its folder.</param>
/// <param name="Part">Its part of the report.</param>
internal sealed record WrittenPlan(string Id, PackedFile[] Files, byte[] Part, PlanInWords Words, string Checksum);

/// <summary>Turns one plan into bytes.</summary>
internal static class PlanWriting
{
    /// <summary>The unit that lays a plan out and writes it, so that a thread holds one at a time.</summary>
    public static Step<WritingOrder, WrittenPlan> StepFor(LoadedJob job) =>
        new("write-plan", (order, _) =>
            Write(
                job,
                order.Id,
                job.Problem.LayOut(order.Plan),
                job.Scenario.Network,
                isWeekly: false,
                order.KeepsToday
            )
        );

    public static WrittenPlan Write(
        LoadedJob job,
        string id,
        Plan plan,
        Network network,
        bool isWeekly,
        bool keepsToday = false
    )
    {
        var sheets = id == ResultReport.Today && !keepsToday ? [] : ResultWriter.Sheets(plan, id, network, isWeekly);
        var words = PlanInWords.Of(
            plan.Timetable,
            network,
            from: job.Planner.StartsMidService ? job.Scenario.Start : 0
        ) with
        {
            Notes = plan.Notes,
        };
        var packed = new List<PackedFile>();
        var summed = new Dictionary<string, byte[]>();
        foreach (var sheet in sheets)
        {
            var contents = CsvWriter.ToBytes(sheet);
            packed.Add(PackedFile.Of(sheet.File, contents));
            if (PlanChecksum.Files.Contains(Path.GetFileName(sheet.File)))
                summed[sheet.File] = contents;
        }
        var checksum = PlanChecksum.Of(file => summed.GetValueOrDefault($"{ResultWriter.PlansFolder}/{id}/{file}"));
        return new WrittenPlan(id, [.. packed], ResultReport.PartOf(plan, network), words, checksum);
    }
}
