using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Farm;

[GenerateSerializer, Alias("failure-kind")]
internal enum FailureKind
{
    Internal = 0,
    BadInput = 1,
    Infeasible = 2,

    /// <summary>A disk, the storage or a worker was away for too long.</summary>
    Unavailable = 3,

    /// <summary>A stored blob that the job needs.</summary>
    Damaged = 4,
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
            OutOfMemoryException => new(
                FailureKind.BadInput,
                $"the problem does not fit in {MemoryNeed.Gigabytes(MemoryNeed.Available)} of memory. "
                    + $"{MemoryNeed.HowToShrink}. Fewer --threads also need less."
            ),
            DamagedBlobException => new(FailureKind.Damaged, $"{error.Message}. Submit the job again."),
            _ when Outage.MayPass(error) => new(FailureKind.Unavailable, $"{Outage.CauseOf(error)}."),
            _ => new(FailureKind.Internal, DetailOf(error)),
        };

    /// <summary>Its own words, and when debugging its stack trace.</summary>
    public static string DetailOf(Exception error) =>
        Environment.GetEnvironmentVariable("RAILGRID_DEBUG") is null ? error.Message : error.ToString();
}

internal sealed class JobFailedException(Failure failure) : Exception(failure.Message)
{
    public Failure Failure => failure;
}
