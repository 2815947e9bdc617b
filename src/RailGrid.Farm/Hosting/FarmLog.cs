using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

internal static partial class FarmLog
{
    [LoggerMessage(LogLevel.Information, "Job {Job} is {State}")]
    public static partial void JobIs(this ILogger log, string job, JobState state);

    [LoggerMessage(LogLevel.Information, "Schedule {Schedule} started job {Job} for {Tick:u}")]
    public static partial void Ticked(this ILogger log, string schedule, string job, DateTimeOffset tick);

    [LoggerMessage(LogLevel.Warning, "Schedule {Schedule} waits, since the queue is full")]
    public static partial void TickWaits(this ILogger log, string schedule);

    [LoggerMessage(LogLevel.Warning, "The schedules could not be woken, and will be tried again: {Cause}")]
    public static partial void NotWoken(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Error, "This worker is unwell, and leaves its work to any that is well: {Cause}")]
    public static partial void Unwell(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Information, "This worker is well again")]
    public static partial void WellAgain(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "The queue does not answer yet: {Cause}")]
    public static partial void QueueIsAway(this ILogger log, string cause);

    [LoggerMessage(
        LogLevel.Error,
        "The stored {Key} is damaged or missing. What there is of it is set aside as {Aside}"
    )]
    public static partial void Damaged(this ILogger log, string key, string aside);

    [LoggerMessage(LogLevel.Warning, "The queue starts again from what is stored: {Cause}")]
    public static partial void QueueStepsDown(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "The list of past jobs could not be kept, and will be tried again: {Cause}")]
    public static partial void NotFiled(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Information, "Pruned {Jobs} jobs, {Scenarios} scenarios and {Blobs} blobs")]
    public static partial void Pruned(this ILogger log, int jobs, int scenarios, int blobs);

    [LoggerMessage(LogLevel.Warning, "Old jobs could not be pruned, and will be tried again: {Cause}")]
    public static partial void NotPruned(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "Job {Job} could not be recorded, and will be tried again: {Cause}")]
    public static partial void NotRecorded(this ILogger log, string job, string cause);
}
