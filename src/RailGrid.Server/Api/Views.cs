using RailGrid.Farm;

namespace RailGrid.Server;

/// <param name="Files">The SHA-256 of each.</param>
/// <param name="Notes">What was assumed on upload.</param>
internal sealed record ScenarioView(
    string Id,
    string Name,
    int Stations,
    int Lines,
    DateTimeOffset Uploaded,
    Dictionary<string, string> Files,
    string[] Notes,
    string? MadeBy = null,
    bool HasFeed = false,
    WordsPart[][]? NoteParts = null,
    string? DemandFrom = null
)
{
    public static ScenarioView Of(StoredScenario stored) =>
        new(
            stored.Id,
            stored.Called(),
            stored.Stations,
            stored.Lines,
            stored.Uploaded,
            stored.Files,
            stored.Notes ?? [],
            stored.MadeBy,
            stored.Feed is not null,
            Array.ConvertAll(stored.AllRemarks(), remark => remark.Parts),
            stored.DemandFrom
        );
}

internal sealed record DemandView(string Name, string Hash, long Bytes, DateTimeOffset Uploaded, string? MadeBy = null)
{
    public static DemandView Of(StoredDemand stored) =>
        new(stored.Name, stored.Hash, stored.Bytes, stored.Uploaded, stored.MadeBy);
}

/// <param name="Last">The job of the newest tick.</param>
/// <param name="OpenJobs">The ids of its jobs that have not ended.</param>
internal sealed record ScheduleView(
    string Name,
    string Cron,
    string TimeZone,
    DateTimeOffset? Next,
    JobBody Request,
    JobView? Last,
    string[]? OpenJobs = null,
    string? MadeBy = null
)
{
    public static async Task<ScheduleView> Of(Schedule schedule, IGrainFactory grains) =>
        new(
            schedule.Name,
            schedule.Cron,
            schedule.TimeZone,
            schedule.Next(),
            JobBody.Of(schedule.Request),
            (await grains.Queue().List(0, 1, schedule.Name)).Select(JobView.Of).FirstOrDefault(),
            [.. (await grains.Queue().OpenTicks(schedule.Name)).Select(ticket => ticket.Id)],
            schedule.MadeBy
        );
}
