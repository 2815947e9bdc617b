using Orleans.Runtime.Placement;

namespace RailGrid.Farm;

/// <summary>Starts stored jobs on a farm and follows them.</summary>
/// <param name="waitLimit">For a farm that does not answer.</param>
internal sealed class FarmClient(IGrainFactory grains, Roster roster, TimeSpan waitLimit)
{
    /// <summary>
    /// Runs a job to its end, through the loss of its coordinator. <paramref name="interrupt"/> asks for the best front
    /// so far, and starts nothing. <paramref name="leave"/> only stops following it.
    /// </summary>
    /// <param name="allotted">Is asked before every call.</param>
    public async Task<JobStatus> Run(
        JobRef job,
        Func<Allotment> allotted,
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
            var allotment = allotted();
            if (PlaceFor(allotment) is { } silo)
                RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            if (interrupt.IsCancellationRequested)
                await grain.Interrupt(allotment);
            else if (status.State == JobState.Unknown)
                await grain.Start(timeLimit, allotment);
            return await grain.Watch(allotment);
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

    /// <summary>It counts only for a job that has no coordinator.</summary>
    private SiloAddress? PlaceFor(Allotment allotment) =>
        allotment
            .In(roster)
            .Shuffle()
            .OrderBy(silo => silo.Load.Address != allotment.Home)
            .Select(silo => silo.Address)
            .FirstOrDefault();
}
