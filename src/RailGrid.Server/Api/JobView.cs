using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <param name="Kind">One of <see cref="Kinds"/>.</param>
internal sealed record ErrorView(string Kind, string Message, FaultView[]? Faults = null)
{
    /// <summary>By the values of <see cref="FailureKind"/>.</summary>
    private static readonly string[] Kinds =
    [
        "internal",
        "bad-input",
        "infeasible",
        "unavailable",
        "damaged",
        "unavailable",
    ];

    public static ErrorView Of(Failure failure) =>
        new(Kinds[(int)failure.Kind], failure.Message, Array.ConvertAll(failure.Faults ?? [], FaultView.Of));

    public Failure ToFailure() => new((FailureKind)Math.Max(0, Array.IndexOf(Kinds, Kind)), Message);
}

/// <summary>A schedule's new plan against its previous one, on the new demand.</summary>
/// <param name="Previous">The id of the job that made that.</param>
internal sealed record ComparisonView(string Previous, string Answer, bool HasReport);

/// <summary>An estimate, made when a job is submitted, of its result when unpacked.</summary>
/// <param name="RecommendedBytes">With <c>result.plans=recommended</c>.</param>
internal sealed record SizeView(int Points, long Bytes, long RecommendedBytes)
{
    public static SizeView Of(JobSize size) => new(size.Points, size.Files, size.RecommendedFiles);
}

/// <summary>
/// A job as the API shows it. It is kept apart from the stored ticket, so that each can change without breaking the
/// other.
/// </summary>
/// <param name="Done">From 0 to 1.</param>
/// <param name="Front">While the job runs, the two objectives of each plan so far.</param>
/// <param name="DemandHash">The SHA-256 of the named demand that it was planned on.</param>
/// <param name="Stopping">It has been cancelled, and is writing its best front so far.</param>
/// <param name="FailedPoints">Of a sweep: those that submitting it again would run again.</param>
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
    JobBody Request,
    ComparisonView? Comparison = null,
    bool Stopping = false,
    int FailedPoints = 0,
    SizeView? Size = null,
    string? MadeBy = null,
    string? Build = null,
    string? DemandFrom = null
)
{
    /// <summary>By the values of <see cref="JobState"/>.</summary>
    private static readonly string[] States =
    [
        "unknown",
        "running",
        "finished",
        "cancelled",
        "out-of-time",
        "failed",
        "queued",
    ];

    public static JobView Of(Ticket ticket)
    {
        var status = ticket.Status;
        return new JobView(
            ticket.Id,
            ticket.Name,
            States[(int)(status.IsHeldUp && ticket.Ended is null ? JobState.Queued : status.State)],
            status.Stage,
            status.Done,
            status.Evaluations,
            status.Plans,
            status.Hypervolume,
            status.Front,
            status.Note,
            status.Failure is { } failure ? ErrorView.Of(failure) : null,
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
            JobBody.Of(ticket.Request),
            ticket.Comparison is { } compared
                ? new(compared.Previous, compared.Answer, compared.Report is not null)
                : null,
            ticket.IsStopping,
            status.Holes,
            ticket.Size is { } size ? SizeView.Of(size) : null,
            ticket.MadeBy,
            ticket.Build,
            ticket.DemandFrom ?? ticket.Request.Demand ?? RunFacts.OwnDemand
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
            Failure = Error?.ToFailure(),
            Holes = FailedPoints,
        };
}
