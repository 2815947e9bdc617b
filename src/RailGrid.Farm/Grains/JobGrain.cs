namespace RailGrid.Farm;

[GrainType("coordinator")]
internal sealed class CoordinatorGrain(SiloServices silo)
    : JobGrain(silo, attempt => new JobRun(attempt, silo.Workshop, new Dispatcher(attempt, silo))),
        ICoordinatorGrain;

[GrainType("sweep")]
internal sealed class SweepGrain(SiloServices silo)
    : JobGrain(silo, attempt => new SweepRun(attempt, silo)),
        ISweepGrain;

/// <summary>
/// Keeps a job's record, and runs it off the grain's own thread so that every call stays short. Orleans may have two
/// activations for a while: the one whose write is overtaken steps down.
/// </summary>
internal abstract class JobGrain(SiloServices silo, Func<Attempt, IJobRun> begin)
    : Grain,
        IJobGrain,
        IIncomingGrainCallFilter,
        IDisposable
{
    private static readonly TimeSpan WatchFor = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan CheckpointWithin = TimeSpan.FromSeconds(5);
    private HeldRecord<JobRecord> record = null!;
    private IJobRun? run;
    private Task? opening;
    private Task running = Task.CompletedTask;
    private bool isLeaving;
    private volatile Allotment allotted = Allotment.Sole;

    private string Id => this.GetPrimaryKeyString();

    private JobStatus Recorded => record.Value.Status;

    /// <summary>
    /// The record is read by the first call, so that a silo without storage can still pass the grain on.
    /// </summary>
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        if (opening is null or { IsFaulted: true })
            opening = Open();
        await opening;
        await context.Invoke();
    }

    /// <summary>A silo that is leaving checkpoints, and leaves the rest to the job's next coordinator.</summary>
    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Dispose();
        await Task.WhenAny(running, Task.Delay(CheckpointWithin, cancellationToken));
    }

    public async Task Start(TimeSpan? timeLimit, Allotment allotment)
    {
        Accept(allotment);
        var stays = silo.IsShared ? Recorded.State != JobState.Unknown : Recorded.State == JobState.Finished;
        if (run is not null || stays)
            return;
        var started = new JobStatus { State = JobState.Running, Attempts = Recorded.Attempts };
        try
        {
            await record.Change(_ => new JobRecord(timeLimit, started));
        }
        catch (OvertakenException error)
        {
            StepDown();
            throw new OutageException(error.Message);
        }
        ResumeIfLost();
    }

    public async Task<JobStatus> Watch(Allotment allotment)
    {
        Accept(allotment);
        ResumeIfLost();
        await Task.WhenAny(running, Task.Delay(WatchFor));
        return run is null ? Recorded : run.Status with { Attempts = Recorded.Attempts, Silo = silo.Name };
    }

    public Task Interrupt(Allotment allotment)
    {
        Accept(allotment);
        ResumeIfLost();
        run?.Interrupt();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        isLeaving = true;
        run?.Abandon();
        run = null;
    }

    private async Task Open()
    {
        var key = JobRecord.KeyOf(Id);
        var stored = await silo.Store.LoadVersioned<JobRecord>(key);
        record = new(silo.Store, key, stored?.Value ?? new JobRecord(null, new JobStatus()), stored?.Version);
    }

    private void Accept(Allotment allotment)
    {
        if (allotment.Build != Build.Id)
        {
            WellPlacement.Move(GrainContext);
            throw new OutageException("the job is looking for a worker of its own build");
        }
        allotted = allotment;
    }

    private void StepDown()
    {
        Dispose();
        DeactivateOnIdle();
    }

    /// <summary>A job that is recorded as running, and is not, carries on from its checkpoint.</summary>
    private void ResumeIfLost()
    {
        if (run is not null || isLeaving || Recorded.State != JobState.Running)
            return;
        var trial = silo.IsShared ? new Trial(Id, record, silo.Grains) : null;
        run = begin(new Attempt(Id, record.Value.TimeLimit, trial, () => allotted));
        running = Run(run, trial);
    }

    private async Task Run(IJobRun attempt, Trial? trial)
    {
        // Orleans would take a grain that gets no calls for idle, though its job is running.
        DelayDeactivation(TimeSpan.FromDays(365));
        try
        {
            await SaveOrRemember(status => status with { Attempts = status.Attempts + 1 });
            var outcome = await Task.Run(attempt.Run);
            if (run != attempt)
            {
                await (trial?.Excuse() ?? Task.CompletedTask);
                return;
            }
            await SaveOrRemember(status => outcome with { Attempts = status.Attempts, Front = null });
            run = null;
            attempt.Dispose();
            DelayDeactivation(TimeSpan.Zero);
        }
        catch (OvertakenException)
        {
            StepDown();
        }
        finally
        {
            trial?.Dispose();
        }
    }

    /// <summary>The client must still hear how the job ended, most of all when a full disk ended it.</summary>
    private async Task SaveOrRemember(Func<JobStatus, JobStatus> change)
    {
        JobRecord Changed(JobRecord held) => held with { Status = change(held.Status) };
        try
        {
            await record.Change(Changed);
        }
        catch (Exception error) when (Outage.MayPass(error))
        {
            record.Remember(Changed);
        }
    }
}
