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
