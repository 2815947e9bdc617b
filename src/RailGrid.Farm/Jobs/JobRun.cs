using System.Text;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Reports;

namespace RailGrid.Farm;

/// <summary>One attempt at a job: steps its search, has each round's units run or recalled, and stores the result.</summary>
internal sealed class JobRun(string job, TimeSpan? timeLimit, SiloServices silo) : IJobRun
{
    private static readonly TimeSpan CheckpointEvery = TimeSpan.FromSeconds(0.5), Heartbeat = TimeSpan.FromSeconds(0.1);
    private readonly CancellationTokenSource stop = new();
    private readonly Dispatcher dispatcher = new(job, silo);
    private readonly long began = silo.Time.GetTimestamp();
    private long checkpointed = silo.Time.GetTimestamp();
    private volatile JobStatus status = new() { State = JobState.Running };
    private volatile bool interrupted;
    private int reused;

    public JobStatus Status => status;

    public void Interrupt() => interrupted = true;

    public async Task<JobStatus> Run()
    {
        try
        {
            var loaded = await silo.Solvers.Run(() => silo.Jobs.Load(job));
            var journal = new Journal(silo.Store, loaded.Spec.SearchKey());
            await journal.Load();
            var search = await silo.Solvers.Run(() => loaded.Problem.Begin(loaded.Spec.Seed));
            var complete = await RunRounds(search, journal);
            await journal.Flush();
            Report(search);

            var state = complete ? JobState.Finished : interrupted ? JobState.Interrupted : JobState.OutOfTime;
            if (!complete && status.Plans == 0) return status with { State = state };
            status = status with { Stage = "checking plans" };
            var packed = await silo.Solvers.Run(() => Conclude(loaded, search, state).Pack());
            return status with { State = state, Done = complete ? 1 : status.Done, Result = await silo.Store.Put(packed) };
        }
        catch (Exception error)
        {
            await stop.CancelAsync();
            return status with { State = JobState.Failed, Failure = Failure.Of(error) };
        }
        finally
        {
            silo.Jobs.Forget(job);
        }
    }

    public void Dispose() => stop.Dispose();

    private async Task<bool> RunRounds(ISearch search, Journal journal)
    {
        using var rounds = search.Rounds().GetEnumerator();
        while (await silo.Solvers.Run(rounds.MoveNext))
        {
            if (!await RunRound(rounds.Current.Units, search, journal)) return false;
        }
        return true;
    }

    /// <summary>Returns false if the job was stopped before every unit had finished.</summary>
    private async Task<bool> RunRound(IReadOnlyList<Unit> units, ISearch search, Journal journal)
    {
        var results = units.Select(journal.Recall).ToArray();
        var waiting = new Queue<int>(Enumerable.Range(0, units.Count).Where(index => results[index] is null));
        var running = new Dictionary<Task<UnitReply>, int>();
        var (accepted, unfinished) = (0, waiting.Count);
        reused += units.Count - waiting.Count;
        while (true)
        {
            for (; accepted < units.Count && results[accepted] is { } result; accepted++) units[accepted].Accept(result);
            Report(search);
            if (waiting.Count + running.Count > 0 && ShouldStop()) await stop.CancelAsync();
            while (!stop.IsCancellationRequested && waiting.TryPeek(out var next) && dispatcher.TryStart(units[next], stop.Token) is { } started)
                running[started] = waiting.Dequeue();
            if (running.Count == 0 && (waiting.Count == 0 || stop.IsCancellationRequested)) break;

            await Task.WhenAny(running.Keys.Append<Task>(Task.Delay(Heartbeat, silo.Time)));
            foreach (var (task, index) in running.Where(unit => unit.Key.IsCompleted).ToList())
            {
                running.Remove(task);
                var reply = await task;
                results[index] = reply.Result;
                if (reply.State != UnitState.Finished) continue;
                journal.Record(units[index], reply.Result!);
                unfinished--;
            }
            if (silo.Time.GetElapsedTime(checkpointed) < CheckpointEvery) continue;
            await journal.Flush();
            checkpointed = silo.Time.GetTimestamp();
        }
        foreach (var index in Enumerable.Range(accepted, units.Count - accepted).Where(index => results[index] is not null)) units[index].Accept(results[index]!);
        return unfinished == 0;
    }

    /// <summary>A time limit waits for the first plan, since it promises the best so far and not nothing.</summary>
    private bool ShouldStop() => interrupted || (silo.Time.GetElapsedTime(began) >= timeLimit && status.Plans > 0);

    private void Report(ISearch search)
    {
        var (stage, done, evaluations, plans, hypervolume, note) = search.Status;
        status = status with { Stage = stage, Done = done, Evaluations = evaluations, Plans = plans, Hypervolume = hypervolume, Note = note, ReusedUnits = reused };
    }

    private ResultFiles Conclude(LoadedJob loaded, ISearch search, JobState state)
    {
        var seconds = silo.Time.GetElapsedTime(began).TotalSeconds;
        var solution = search.Conclude(complete: state == JobState.Finished);
        if (loaded.Scenario.DemandNote() is { } note) solution = solution with { Notes = [.. solution.Notes, note] };
        var files = ResultWriter.Write(solution,
            new RunFacts(loaded.Planner, loaded.Scenario, loaded.Spec.Seed, loaded.Spec.Inputs.Files, status.Evaluations, seconds, state.WhyStopped(), reused));
        files[ResultReport.File] = Encoding.UTF8.GetBytes(ResultReport.Render(loaded.Scenario.Name, solution));
        return files;
    }
}
