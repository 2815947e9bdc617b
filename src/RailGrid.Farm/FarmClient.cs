namespace RailGrid.Farm;

/// <summary>Starts stored jobs on a farm and follows them.</summary>
/// <param name="waitLimit">For a farm that does not answer.</param>
internal sealed class FarmClient(IGrainFactory grains, TimeSpan waitLimit)
{
    /// <summary>
    /// Runs a job to its end, through the loss of its coordinator. <paramref name="interrupt"/> asks for the best front
    /// so far, and starts nothing. <paramref name="leave"/> only stops following it.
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
        var patience = new Patience(waitLimit, leave);
        var status = new JobStatus();

        // A job is unknown until it has been started, and again if its record has been damaged.
        async Task<JobStatus> Ask()
        {
            if (interrupt.IsCancellationRequested)
                await grain.Interrupt();
            else if (status.State == JobState.Unknown)
                await grain.Start(timeLimit);
            return await grain.Watch();
        }
        void Wait(string cause) => report(Patience.Waiting(status with { State = JobState.Running }, cause));

        while (true)
        {
            status = await patience.Through(Ask, Wait);
            if (status.State == JobState.Running)
                report(status);
            else if (status.State != JobState.Unknown)
                return status;
            else if (interrupt.IsCancellationRequested)
                return status with { State = JobState.Interrupted };
        }
    }
}
