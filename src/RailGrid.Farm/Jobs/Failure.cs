using System.Runtime.InteropServices;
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

    /// <summary>The machine lacks a part of the program.</summary>
    Unfit = 5,
}

/// <summary>Why a unit or a job failed, in words for the user.</summary>
[GenerateSerializer, Immutable, Alias("failure")]
internal sealed record Failure([property: Id(0)] FailureKind Kind, [property: Id(1)] string Message)
{
    /// <summary>What the message says, as data. Null unless the input is at fault.</summary>
    [Id(2)]
    public StoredFault[]? Faults { get; init; }

    /// <param name="worker">Where it happened. It is named, unless the job would fail in the same way anywhere.</param>
    public static Failure Of(Exception error, string? worker)
    {
        var failure = Of(error);
        var isTheJobsOwn = error is JobFailedException or InputException or InfeasibleException or DamagedBlobException;
        return isTheJobsOwn ? failure : failure with { Message = Outage.On(worker, failure.Message) };
    }

    public static Failure Of(Exception error) =>
        error switch
        {
            JobFailedException failed => failed.Failure,
            InputException => new(FailureKind.BadInput, error.Message) { Faults = StoredFault.In(error) },
            InfeasibleException => new(FailureKind.Infeasible, error.Message) { Faults = StoredFault.In(error) },
            OutOfMemoryException => new(
                FailureKind.BadInput,
                $"the problem does not fit in {MemoryNeed.Gigabytes(MemoryNeed.Available)} of memory. "
                    + $"{MemoryNeed.HowToShrink}. Fewer --threads also need less."
            ),
            _ when error.GetBaseException() is DllNotFoundException or BadImageFormatException => new(
                FailureKind.Unfit,
                "OR-Tools, the solver library that this job needs, could not be loaded on "
                    + $"{RuntimeInformation.RuntimeIdentifier}. Install RailGrid again, whole, "
                    + "on Linux (glibc) or macOS "
                    + "for x64 or Arm, or on Windows for x64."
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
