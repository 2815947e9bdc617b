namespace RailGrid.Farm;

/// <summary>Starts stored jobs on a farm and follows them.</summary>
internal sealed class FarmClient(IGrainFactory grains)
{
    /// <summary>
    /// Runs a job to its end, through the loss of its coordinator. <paramref name="interrupt"/> asks for the best front
    /// so far. <paramref name="leave"/> only stops following it.
    /// </summary>
    public async Task<JobStatus> Run(
        JobRef job,
        TimeSpan? timeLimit,
        Action<JobStatus> report,
        CancellationToken interrupt,
        CancellationToken leave = default
    )
    {
        IJobGrain grain = job.IsSweep
            ? grains.GetGrain<ISweepGrain>(job.Id)
            : grains.GetGrain<ICoordinatorGrain>(job.Id);
        var started = false;
        var failures = 0;
        while (true)
        {
            leave.ThrowIfCancellationRequested();
            try
            {
                if (!started)
                    await grain.Start(timeLimit);
                started = true;
                if (interrupt.IsCancellationRequested)
                    await grain.Interrupt();
                var status = await grain.Watch();
                if (status.State != JobState.Running)
                    return status;
                report(status);
                failures = 0;
            }
            catch (Exception error) when (Outage.MayPass(error) && failures + 1 < Outage.MostAttempts)
            {
                failures++;
                await Task.Delay(Outage.RetryAfter, leave);
            }
        }
    }
}
