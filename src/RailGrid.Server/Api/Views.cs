using RailGrid.Farm;
using RailGrid.Planners;

namespace RailGrid.Server;

/// <param name="Kind"><c>bad-input</c>, <c>infeasible</c> or <c>internal</c>.</param>
internal sealed record ErrorView(string Kind, string Message);

/// <summary>
/// A job as the API shows it. It is kept apart from the stored ticket, so that each can change without breaking the
/// other.
/// </summary>
/// <param name="Done">From 0 to 1.</param>
/// <param name="Front">While the job runs, the two objectives of each plan so far.</param>
/// <param name="DemandHash">The SHA-256 of the named demand that it was planned on.</param>
internal sealed record JobView(
    string Id,
    string Name,
    string State,
    string Stage,
    double Done,
    long Evaluations,
    int Plans,
    double? Hypervolume,
    double[][]? Front,
    string? Note,
    ErrorView? Error,
    bool HasResult,
    int Attempts,
    int ReusedUnits,
    string? Silo,
    DateTimeOffset Submitted,
    DateTimeOffset? Started,
    DateTimeOffset? Ended,
    string? Schedule,
    DateTimeOffset? Tick,
    string? DemandHash,
    string[] Warnings,
    JobBody Request
)
{
    /// <summary>By the values of <see cref="JobState"/> and <see cref="FailureKind"/>.</summary>
    private static readonly string[] States =
        ["unknown", "running", "finished", "cancelled", "out-of-time", "failed", "queued"],
        Kinds = ["internal", "bad-input", "infeasible"];

    public static JobView Of(Ticket ticket)
    {
        var status = ticket.Status;
        return new JobView(
            ticket.Id,
            ticket.Name,
            States[(int)status.State],
            status.Stage,
            status.Done,
            status.Evaluations,
            status.Plans,
            status.Hypervolume,
            status.Front,
            status.Note,
            status.Failure is { } failure ? new(Kinds[(int)failure.Kind], failure.Message) : null,
            status.Result is not null,
            status.Attempts,
            status.ReusedUnits,
            status.Silo,
            ticket.Submitted,
            ticket.Started,
            ticket.Ended,
            ticket.Tick?.Schedule,
            ticket.Tick?.Time,
            ticket.Demand,
            ticket.Warnings,
            JobBody.Of(ticket.Request)
        );
    }

    public JobStatus ToStatus() =>
        new()
        {
            State = (JobState)Math.Max(0, Array.IndexOf(States, State)),
            Stage = Stage,
            Done = Done,
            Evaluations = Evaluations,
            Plans = Plans,
            Hypervolume = Hypervolume,
            Note = Note,
            ReusedUnits = ReusedUnits,
            Failure = Error is null
                ? null
                : new((FailureKind)Math.Max(0, Array.IndexOf(Kinds, Error.Kind)), Error.Message),
        };
}

/// <param name="Files">The SHA-256 of each.</param>
/// <param name="Notes">What was assumed on upload.</param>
internal sealed record ScenarioView(
    string Id,
    string Name,
    int Stations,
    int Lines,
    DateTimeOffset Uploaded,
    Dictionary<string, string> Files,
    List<string> Notes
)
{
    public static ScenarioView Of(StoredScenario stored, List<string>? notes = null) =>
        new(stored.Id, stored.Name, stored.Stations, stored.Lines, stored.Uploaded, stored.Files, notes ?? []);
}

internal sealed record DemandView(string Name, string Hash, long Bytes, DateTimeOffset Uploaded)
{
    public static DemandView Of(StoredDemand stored) => new(stored.Name, stored.Hash, stored.Bytes, stored.Uploaded);
}

/// <param name="Last">The job of the newest tick.</param>
internal sealed record ScheduleView(
    string Name,
    string Cron,
    string TimeZone,
    DateTimeOffset? Next,
    JobBody Request,
    JobView? Last
)
{
    public static async Task<ScheduleView> Of(Schedule schedule, IGrainFactory grains) =>
        new(
            schedule.Name,
            schedule.Cron,
            schedule.TimeZone,
            schedule.Next(),
            JobBody.Of(schedule.Request),
            (await grains.Queue().List(0, 1, schedule.Name)).Select(JobView.Of).FirstOrDefault()
        );
}

/// <param name="Objectives">What the two numbers of a live front are.</param>
/// <param name="PlansWeeks">It can be scheduled.</param>
internal sealed record PlannerView(string Name, string Summary, string[] Objectives, bool PlansWeeks)
{
    public static PlannerView Of(IPlanner planner) =>
        new(planner.Name, planner.Summary, planner.Axes, planner.WholeWeek is not null);
}
