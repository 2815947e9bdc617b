using System.Text.Json;
using Orleans.Concurrency;

namespace RailGrid.Farm;

/// <summary>One a job, keyed by the hash of its <see cref="JobSpec"/>.</summary>
[Alias("coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Starts or resumes the job. Does nothing if it is running.</summary>
    [Alias("start")]
    Task Start(TimeSpan? timeLimit);

    /// <summary>Answers when the job ends, or after a moment.</summary>
    [Alias("watch"), AlwaysInterleave]
    Task<JobStatus> Watch();

    [Alias("interrupt")]
    Task Interrupt();
}

[GrainType("coordinator")]
internal sealed class CoordinatorGrain(SiloServices silo) : Grain, ICoordinatorGrain, IDisposable
{
    private const int Format = 1;
    private static readonly TimeSpan WatchFor = TimeSpan.FromSeconds(0.2);
    private Record record = new(Format, null, new JobStatus());
    private JobRun? run;
    private Task running = Task.CompletedTask;

    private string Key => $"jobs/{this.GetPrimaryKeyString()}";

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (await silo.Store.Read(Key) is { } stored) record = JsonSerializer.Deserialize<Record>(stored)!;
    }

    public async Task Start(TimeSpan? timeLimit)
    {
        if (run is not null) return;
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
        if (run is null && record.Status.State == JobState.Running) running = Run(run = new JobRun(this.GetPrimaryKeyString(), record.TimeLimit, silo));
    }

    private async Task Run(JobRun attempt)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        var outcome = await Task.Run(attempt.Run);
        attempt.Dispose();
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
        DelayDeactivation(TimeSpan.Zero);
    }

    private async Task Save(Record next)
    {
        await silo.Store.Write(Key, JsonSerializer.SerializeToUtf8Bytes(next));
        record = next;
    }

    private sealed record Record(int Format, TimeSpan? TimeLimit, JobStatus Status);
}
