using System.Diagnostics;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// One attempt at a job: steps its search, has each round's units run or recalled, and stores the result.
/// </summary>
internal sealed class JobRun(string job, TimeSpan? timeLimit, SiloServices silo) : IJobRun
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(0.1);
    private readonly CancellationTokenSource stop = new();
    private readonly long began = Stopwatch.GetTimestamp();
    private long checkpointed = Stopwatch.GetTimestamp();
    private volatile JobStatus status = new() { State = JobState.Running };
    private volatile bool interrupted;
    private volatile bool abandoned;
    private string owner = "";
    private string problem = "";
    private int reused;

    public JobStatus Status => status;

    /// <summary>
    /// A twentieth of the time run so far, within 0.5 to 5 s. After its first ten seconds, a job loses about a
    /// twentieth of its work at most in a crash, and a long one does not write blobs all the time.
    /// </summary>
    private TimeSpan CheckpointEvery =>
        TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(began).TotalSeconds / 20, 0.5, 5));

    public void Interrupt() => interrupted = true;

    public void Abandon()
    {
        abandoned = true;
        interrupted = true;
    }

    public async Task<JobStatus> Run()
    {
        Activity? span = null;
        try
        {
            var loaded = await silo.Solvers.Run(owner, () => silo.Jobs.Load(job));
            owner = loaded.Spec.Origin?.Owner ?? job;
            problem = loaded.Planner.Name;
            span = Telemetry.Span("search", loaded.Spec.Origin?.Trace)?.SetTag("railgrid.silo", silo.Name);
            var journal = new Journal(silo.Store, loaded.Spec.SearchKey());
            await journal.Load();
            var search = await silo.Solvers.Run(owner, () => loaded.Problem.Begin(loaded.Spec.Seed));
            var complete = await RunRounds(search, journal, new Dispatcher(job, new JobOrigin(owner, span?.Id), silo));
            await journal.Flush();
            Report(search);

            var state = JobStates.AtEnd(complete, interrupted);
            if (abandoned || (!complete && status.Plans == 0))
                return status with { State = state };
            status = status with { Stage = "checking plans" };
            var result = await Conclude(loaded, search, state);
            return status with { State = state, Done = complete ? 1 : status.Done, Result = result };
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error);
            await stop.CancelAsync();
            return status with { State = JobState.Failed, Failure = Failure.Of(error) };
        }
        finally
        {
            span?.Dispose();
            silo.Jobs.Forget(job);
        }
    }

    public void Dispose() => stop.Dispose();

    private async Task<bool> RunRounds(ISearch search, Journal journal, Dispatcher dispatcher)
    {
        using var rounds = search.Rounds().GetEnumerator();
        while (await silo.Solvers.Run(owner, rounds.MoveNext))
        {
            if (!await RunRound(rounds.Current.Units, search, journal, dispatcher))
                return false;
        }
        return true;
    }

    /// <summary>Returns false if the job was stopped before every unit had finished.</summary>
    private async Task<bool> RunRound(IReadOnlyList<Unit> units, ISearch search, Journal journal, Dispatcher dispatcher)
    {
        var round = new RoundProgress(units, journal);
        reused += round.Recalled;
        while (true)
        {
            round.AcceptInOrder();
            Report(search);
            if (!round.IsOver && ShouldStop())
                await stop.CancelAsync();
            round.StartWaiting(dispatcher, stop.Token);
            if (abandoned)
                return false;
            if (round.IsOver || (stop.IsCancellationRequested && !round.IsAnyRunning))
                break;

            await round.Collect(Heartbeat);
            await CheckpointIfDue(journal);
        }
        round.AcceptRest();
        return round.IsComplete;
    }

    private async Task CheckpointIfDue(Journal journal)
    {
        if (Stopwatch.GetElapsedTime(checkpointed) < CheckpointEvery)
            return;
        await journal.Flush();
        checkpointed = Stopwatch.GetTimestamp();
    }

    /// <summary>A time limit waits for the first plan, since it promises the best so far and not nothing.</summary>
    private bool ShouldStop() => interrupted || (Stopwatch.GetElapsedTime(began) >= timeLimit && status.Plans > 0);

    private void Report(ISearch search)
    {
        var now = search.Status;
        if (now.Evaluations > status.Evaluations)
            Telemetry.Evaluations.Add(now.Evaluations - status.Evaluations, Telemetry.Tag("problem", problem));
        if (now.Hypervolume is { } hypervolume)
            Telemetry.Hypervolume.Record(hypervolume, Telemetry.Tag("problem", problem));
        status = status with
        {
            Stage = now.Stage,
            Done = now.Done,
            Evaluations = now.Evaluations,
            Plans = now.Plans,
            Hypervolume = now.Hypervolume,
            Note = now.Note,
            ReusedUnits = reused,
            Front = now.Front?.Select(double[] (plan) => [plan.First, plan.Second]).ToArray(),
        };
    }

    /// <summary>Returns the hash of the stored result.</summary>
    private async Task<string> Conclude(LoadedJob loaded, ISearch search, JobState state)
    {
        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        var solution = await silo.Solvers.Run(owner, () => search.Conclude(complete: state == JobState.Finished));
        status = status with { Plans = solution.Plans.Count };
        if (loaded.Scenario.DemandNote([.. loaded.Planner.DemandDays(loaded.Scenario)]) is { } note)
            solution = solution with { Notes = [.. solution.Notes, note] };
        return await new ResultStore(silo, owner).Put(
            solution,
            new RunFacts(
                loaded.Planner.Name,
                loaded.Planner.Settings,
                loaded.Scenario,
                loaded.Spec.Seed,
                loaded.Spec.Inputs.Files,
                status.Evaluations,
                seconds,
                state.WhyStopped(),
                reused
            )
        );
    }
}
