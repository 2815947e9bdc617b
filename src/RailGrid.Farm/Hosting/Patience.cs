using System.Diagnostics;

namespace RailGrid.Farm;

/// <summary>Repeats a job's steps through an outage, and says meanwhile what the job waits for.</summary>
/// <param name="limit">Of one step's waiting, after which its error stands.</param>
/// <param name="worker">Where the steps are taken, for the note.</param>
internal sealed class Patience(TimeSpan limit, CancellationToken leave, string? worker = null)
{
    /// <summary>For a run on a laptop, whose user is watching.</summary>
    public static readonly TimeSpan Short = TimeSpan.FromSeconds(10);
    public static readonly TimeSpan Long = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(3);
    private volatile string? cause;

    /// <summary>Of a job that cannot go on for now.</summary>
    public static JobStatus Waiting(JobStatus status, string cause) =>
        status with
        {
            Stage = "waiting",
            Note = Outage.Sentence(cause),
            IsHeldUp = true,
        };

    public JobStatus Explain(JobStatus status) => cause is { } now ? Waiting(status, Outage.On(worker, now)) : status;

    /// <param name="onWait">Is told the cause each time that the step has failed.</param>
    public async Task<T> Through<T>(Func<Task<T>> step, Action<string>? onWait = null)
    {
        Stopwatch? away = null;
        try
        {
            while (true)
            {
                leave.ThrowIfCancellationRequested();
                try
                {
                    return await step();
                }
                catch (Exception error) when (Outage.MayPass(error) && !(away?.Elapsed > limit))
                {
                    away ??= Stopwatch.StartNew();
                    cause = Outage.CauseOf(error);
                    onWait?.Invoke(Outage.CauseOf(error));
                    var pause = Outage.RetryAfter + away.Elapsed / 10;
                    await Task.Delay(pause < LongestPause ? pause : LongestPause, leave);
                }
            }
        }
        finally
        {
            if (away is not null)
                cause = null;
        }
    }

    public Task Through(Func<Task> step) =>
        Through(async () =>
        {
            await step();
            return true;
        });
}
