using RailGrid.Core;

namespace RailGrid.Farm;

[GenerateSerializer, Alias("job-state")]
internal enum JobState
{
    Unknown = 0,
    Running = 1,
    Finished = 2,
    Interrupted = 3,
    OutOfTime = 4,
    Failed = 5,
    Queued = 6,
}

internal static class JobStates
{
    /// <summary>
    /// Of a run that did not fail. One that is neither complete nor interrupted has met its time limit.
    /// </summary>
    public static JobState AtEnd(bool complete, bool interrupted)
    {
        if (complete)
            return JobState.Finished;
        return interrupted ? JobState.Interrupted : JobState.OutOfTime;
    }

    /// <summary>As <c>stopped</c> in <c>result.json</c>.</summary>
    public static string? WhyStopped(this JobState state) =>
        state switch
        {
            JobState.Interrupted => "interrupted",
            JobState.OutOfTime => "time-limit",
            _ => null,
        };
}

[GenerateSerializer, Alias("failure-kind")]
internal enum FailureKind
{
    Internal = 0,
    BadInput = 1,
    Infeasible = 2,
}

/// <summary>Why a unit or a job failed, in words for the user.</summary>
[GenerateSerializer, Immutable, Alias("failure")]
internal sealed record Failure([property: Id(0)] FailureKind Kind, [property: Id(1)] string Message)
{
    public static Failure Of(Exception error) =>
        error switch
        {
            JobFailedException failed => failed.Failure,
            InputException => new(FailureKind.BadInput, error.Message),
            InfeasibleException => new(FailureKind.Infeasible, error.Message),
            _ => new(
                FailureKind.Internal,
                Environment.GetEnvironmentVariable("RAILGRID_DEBUG") is null ? error.Message : error.ToString()
            ),
        };
}

internal sealed class JobFailedException(Failure failure) : Exception(failure.Message)
{
    public Failure Failure => failure;
}

/// <summary>Where a job stands.</summary>
[GenerateSerializer, Immutable, Alias("job-status")]
internal sealed record JobStatus
{
    [Id(0)]
    public JobState State { get; init; }

    [Id(1)]
    public string Stage { get; init; } = "starting";

    /// <summary>From 0 to 1.</summary>
    [Id(2)]
    public double Done { get; init; }

    [Id(3)]
    public long Evaluations { get; init; }

    [Id(4)]
    public int Plans { get; init; }

    [Id(5)]
    public double? Hypervolume { get; init; }

    [Id(6)]
    public string? Note { get; init; }

    /// <summary>The hash of the packed result. A job stopped before its first plan has none.</summary>
    [Id(7)]
    public string? Result { get; init; }

    [Id(8)]
    public Failure? Failure { get; init; }

    [Id(9)]
    public int ReusedUnits { get; init; }

    /// <summary>The two objectives of each plan so far, as the search reckons them.</summary>
    [Id(10)]
    public double[][]? Front { get; init; }

    /// <summary>How many coordinators have taken the job up: one, unless a silo was lost.</summary>
    [Id(11)]
    public int Attempts { get; init; }

    /// <summary>Where the coordinator is, while the job runs.</summary>
    [Id(12)]
    public string? Silo { get; init; }
}
