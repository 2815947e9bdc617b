using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>Starts stored jobs on a farm and follows them.</summary>
internal sealed class FarmClient(IGrainFactory grains, IBlobStore store)
{
    /// <summary>Runs a job to its end. <paramref name="interrupt"/> asks for the best front so far; it does not abandon the job.</summary>
    public async Task<JobStatus> Run(JobRef job, TimeSpan? timeLimit, Action<JobStatus> report, CancellationToken interrupt)
    {
        IJobGrain grain = job.IsSweep ? grains.GetGrain<ISweepGrain>(job.Id) : grains.GetGrain<ICoordinatorGrain>(job.Id);
        await grain.Start(timeLimit);
        while (true)
        {
            if (interrupt.IsCancellationRequested) await grain.Interrupt();
            var status = await grain.Watch();
            if (status.State != JobState.Running) return status;
            report(status);
        }
    }

    public async Task<ResultFiles> Fetch(string result) => ResultFiles.Unpack(await store.Get(result));
}
