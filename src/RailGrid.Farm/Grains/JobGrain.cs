using System.Text.Json;
using Orleans.Concurrency;

namespace RailGrid.Farm;

/// <summary>Answers for one job, and is keyed by its id.</summary>
[Alias("job")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Starts or resumes the job. Does nothing if it is running or finished.</summary>
    [Alias("start")]
    Task Start(TimeSpan? timeLimit);

    /// <summary>Answers when the job ends, or after a moment.</summary>
    [Alias("watch"), AlwaysInterleave]
    Task<JobStatus> Watch();

    [Alias("interrupt")]
    Task Interrupt();
}

/// <summary>Fans a search's units out, merges their results, checkpoints, and writes the result.</summary>
[Alias("coordinator")]
internal interface ICoordinatorGrain : IJobGrain;

/// <summary>Starts one job for each point of a grid.</summary>
[Alias("sweep")]
internal interface ISweepGrain : IJobGrain;

[GrainType("coordinator")]
internal sealed class CoordinatorGrain(SiloServices silo) : JobGrain(silo, (id, timeLimit) => new JobRun(id, timeLimit, silo)), ICoordinatorGrain;

[GrainType("sweep")]
internal sealed class SweepGrain(SiloServices silo) : JobGrain(silo, (id, timeLimit) => new SweepRun(id, timeLimit, silo)), ISweepGrain;

/// <summary>Keeps a job's record, and runs it off the grain's own thread so that every call stays short.</summary>
internal abstract class JobGrain(SiloServices silo, Func<string, TimeSpan?, IJobRun> begin) : Grain, IJobGrain, IDisposable
{
    private const int Format = 1;
    private static readonly TimeSpan WatchFor = TimeSpan.FromSeconds(0.2);
    private Record record = new(Format, null, new JobStatus());
    private IJobRun? run;
    private Task running = Task.CompletedTask;

    private string Key => $"jobs/{this.GetPrimaryKeyString()}";

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (await silo.Store.Read(Key) is { } stored) record = JsonSerializer.Deserialize<Record>(stored)!;
    }

    public async Task Start(TimeSpan? timeLimit)
    {
        if (run is not null || record.Status.State == JobState.Finished) return;
        await Save(new Record(Format, timeLimit, new JobStatus { State = JobState.Running }));
        ResumeIfLost();
    }

    public async Task<JobStatus> Watch()
    {
        ResumeIfLost();
        await Task.WhenAny(running, Task.Delay(WatchFor, silo.Time));
        return run?.Status ?? record.Status;
    }

    public Task Interrupt()
    {
        ResumeIfLost();
        run?.Interrupt();
        return Task.CompletedTask;
    }

    /// <summary>A silo that is leaving must not keep solving: the job's next coordinator will.</summary>
    public void Dispose()
    {
        run?.Interrupt();
        run = null;
    }

    /// <summary>A job that is recorded as running, and is not, carries on from its checkpoint.</summary>
    private void ResumeIfLost()
    {
        if (run is null && record.Status.State == JobState.Running) running = Run(run = begin(this.GetPrimaryKeyString(), record.TimeLimit));
    }

    private async Task Run(IJobRun attempt)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        var outcome = await Task.Run(attempt.Run);
        if (run != attempt) return;
        try
        {
            await Save(record with { Status = outcome });
        }
        catch (IOException)
        {
            // The client must still hear how the job ended, most of all when a full disk ended it.
            record = record with { Status = outcome };
        }
        run = null;
        attempt.Dispose();
        DelayDeactivation(TimeSpan.Zero);
    }

    private async Task Save(Record next)
    {
        await silo.Store.Write(Key, JsonSerializer.SerializeToUtf8Bytes(next));
        record = next;
    }

    private sealed record Record(int Format, TimeSpan? TimeLimit, JobStatus Status);
}
