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
    /// A twentieth of the time run so far, so that a crash loses little and a long job does not write blobs all the
    /// time. It is never under half a second, as in the first ten seconds it would be, nor over five.
    /// </summary>
    private TimeSpan CheckpointEvery =>
        TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(began).TotalSeconds / 20, 0.5, 5));

    public void Interrupt() => interrupted = true;

    public void Abandon() => interrupted = abandoned = true;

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

            var state =
                complete ? JobState.Finished
                : interrupted ? JobState.Interrupted
                : JobState.OutOfTime;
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
        var results = units.Select(journal.Recall).ToArray();
        var waiting = new Queue<int>(Enumerable.Range(0, units.Count).Where(index => results[index] is null));
        var running = new Dictionary<Task<UnitReply>, int>();
        var accepted = 0;
        var unfinished = waiting.Count;
        reused += units.Count - waiting.Count;
        while (true)
        {
            for (; accepted < units.Count && results[accepted] is { } result; accepted++)
                units[accepted].Accept(result);
            Report(search);
            if (waiting.Count + running.Count > 0 && ShouldStop())
                await stop.CancelAsync();
            while (
                !stop.IsCancellationRequested
                && waiting.TryPeek(out var next)
                && dispatcher.TryStart(units[next], stop.Token) is { } started
            )
            {
                running[started] = waiting.Dequeue();
            }
            if (abandoned)
                return false;
            if (running.Count == 0 && (waiting.Count == 0 || stop.IsCancellationRequested))
                break;

            await Task.WhenAny(running.Keys.Append<Task>(Task.Delay(Heartbeat)));
            foreach (var (task, index) in running.Where(unit => unit.Key.IsCompleted).ToList())
            {
                running.Remove(task);
                var reply = await task;
                results[index] = reply.Result;
                if (reply.State != UnitState.Finished)
                    continue;
                journal.Record(units[index], reply.Result!);
                unfinished--;
            }
            if (Stopwatch.GetElapsedTime(checkpointed) < CheckpointEvery)
                continue;
            await journal.Flush();
            checkpointed = Stopwatch.GetTimestamp();
        }
        foreach (
            var index in Enumerable.Range(accepted, units.Count - accepted).Where(index => results[index] is not null)
        )
        {
            units[index].Accept(results[index]!);
        }
        return unfinished == 0;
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
        var isOneDay = loaded.Planner.DemandDays(loaded.Scenario).Count() == 1;
        if (isOneDay && loaded.Scenario.DemandNote() is { } note)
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
