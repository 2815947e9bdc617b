using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// Finds the job that kills its silo. A loss is written down before an attempt, and struck out when it gets further.
/// All jobs on that silo are lost together, so those with a loss go on one at a time, each on its coordinator's silo:
/// the innocent reach their next checkpoint, and the guilty one alone is lost again.
/// </summary>
internal sealed class Trial(string job, HeldRecord<JobRecord> record, IGrainFactory grains) : IDisposable
{
    public const int MostLosses = 4;
    private readonly ITrialGrain turn = grains.GetGrain<ITrialGrain>(0);
    private Timer? renewing;
    private bool isCounted;
    private volatile bool isWaiting;

    /// <summary>The job has the turn, and its units must stay on this silo.</summary>
    public bool IsAlone => renewing is not null;

    public JobStatus Explain(JobStatus status) =>
        isWaiting ? Patience.Waiting(status, "a worker was lost, so its jobs go on one at a time") : status;

    /// <summary>Returns false if the job was stopped while it waited for its turn.</summary>
    public async Task<bool> Begin(Func<bool> isStopped)
    {
        var losses = record.Value.Fruitless;
        if (losses >= MostLosses)
            throw new JobFailedException(Verdict(losses));
        if (losses > 0 && !IsAlone && !await TakeTurn(isStopped))
            return false;
        await record.Change(held => held with { Fruitless = losses + 1 });
        isCounted = true;
        return true;
    }

    /// <summary>The job has stored work that it will not have to do again.</summary>
    public async Task GotFurther()
    {
        if (!isCounted)
            return;
        await record.Change(held => held with { Fruitless = 0 });
        isCounted = false;
        Dispose();
    }

    /// <summary>An attempt whose silo leaves in good order is no loss.</summary>
    public Task Excuse() =>
        isCounted ? record.Change(held => held with { Fruitless = held.Fruitless - 1 }) : Task.CompletedTask;

    public void Dispose()
    {
        if (renewing is null)
            return;
        renewing.Dispose();
        renewing = null;
        turn.Release(job).Ignore();
    }

    private static Failure Verdict(int losses) =>
        new(
            FailureKind.BadInput,
            $"the job's worker was lost {losses} times in a row before the job got any further, so it is taken to be "
                + $"the cause. Most likely it needs more than {MemoryNeed.Gigabytes(MemoryNeed.Available)} "
                + $"of memory. {MemoryNeed.HowToShrink}."
        );

    private async Task<bool> TakeTurn(Func<bool> isStopped)
    {
        while (!await turn.Claim(job))
        {
            if (isStopped())
                return false;
            isWaiting = true;
            await Task.Delay(Outage.RetryAfter);
        }
        isWaiting = false;
        renewing = new Timer(_ => turn.Claim(job).Ignore(), null, Outage.RetryAfter, Outage.RetryAfter);
        return true;
    }
}
