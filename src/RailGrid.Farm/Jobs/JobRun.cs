using System.Diagnostics;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>One attempt at a job: steps its search, closes it, and stores the result.</summary>
internal sealed class JobRun(Attempt attempt, Workshop workshop, IDispatcher dispatcher) : IJobRun
{
    private readonly string job = attempt.Job;
    private readonly Trial? trial = attempt.Trial;
    private readonly Share share = attempt.Allotted().Share;
    private readonly CancellationTokenSource leave = new();
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly WorkLedger ledger = new();
    private volatile JobStatus status = new() { State = JobState.Running };
    private volatile bool interrupted;
    private string problem = "";

    public JobStatus Status => Patience.Explain(trial?.Explain(status) ?? status);

    private Patience Patience =>
        LazyInitializer.EnsureInitialized(ref field, () => new(workshop.WaitLimit, leave.Token, workshop.Name));

    public void Interrupt() => interrupted = true;

    public void Abandon()
    {
        interrupted = true;
        leave.Cancel();
    }

    public async Task<JobStatus> Run()
    {
        Activity? span = null;
        try
        {
            if (trial is not null && !await Patience.Through(() => trial.Begin(() => interrupted)))
                return status with { State = JobState.Interrupted };
            var loaded = await Patience.Through(() => Own(() => workshop.Jobs.Load(job)));
            problem = loaded.Planner.Name;
            span = Telemetry.Span("search", loaded.Spec.Origin?.Trace)?.SetTag("railgrid.silo", workshop.Name);

            (await Own(() => loaded.Problem.Memory))?.Require(workshop.Solvers.Count, MemoryNeed.Available);

            var journal = new Journal(workshop.Store, loaded.Spec.SearchKey());
            await Patience.Through(journal.Load);
            var packer = new LotPacker(job, share, span?.Id);
            var runner = new RoundRunner(dispatcher, packer, journal, () => Checkpoint(journal), ledger);
            var search = await Own(() => loaded.Problem.Begin(loaded.Spec.Seed));

            // A time limit waits for the first plan, since it promises the best so far and not nothing.
            bool ShouldStop() =>
                interrupted
                || (status.Plans > 0 && !HasTimeFor(search.ClosingSeconds(complete: false) / dispatcher.Threads));

            var complete = await RunRounds(search.Rounds(), isKept: true, runner, search, ShouldStop);
            var fullClosing = search.ClosingSeconds(complete: true);
            if (fullClosing > search.ClosingSeconds(complete: false))
                complete &= HasTimeFor(fullClosing / dispatcher.Threads);

            var state = JobStates.AtEnd(complete, interrupted);
            var hasPlans = complete || status.Plans > 0;
            await runner.Checkpoint();
            if (
                !hasPlans
                || !await RunRounds(
                    search.Closing(complete),
                    isKept: !loaded.Spec.HasOwnClosing(),
                    runner,
                    search,
                    () => false
                )
                || leave.IsCancellationRequested
            )
            {
                return status with { State = JobStates.AtEnd(complete: false, interrupted) };
            }

            await runner.Checkpoint();
            status = status with { Stage = "checking plans" };
            var result = await Conclude(loaded, search, state, runner);
            return status with { State = state, Done = complete ? 1 : status.Done, Result = result };
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error);
            return status with { State = JobState.Failed, Failure = Failure.Of(error, workshop.Name) };
        }
        finally
        {
            span?.Dispose();
            workshop.Jobs.Forget(job);
        }
    }

    public void Dispose() => leave.Dispose();

    /// <summary>Half of a limit is kept for the search, however long its closing is.</summary>
    private bool HasTimeFor(double closingSeconds) =>
        attempt.TimeLimit is not { } limit
        || Stopwatch.GetElapsedTime(began).TotalSeconds
            < Math.Max(limit.TotalSeconds / 2, limit.TotalSeconds - closingSeconds);

    private async Task Checkpoint(Journal journal)
    {
        // A job that is leaving has one try, since it has only a few seconds.
        var isFurther = await (leave.IsCancellationRequested ? journal.Flush() : Patience.Through(journal.Flush));
        if (isFurther && trial is not null)
            await Patience.Through(trial.GotFurther);
    }

    private Task<T> Own<T>(Func<T> step) => workshop.Solvers.Run(share, () => ledger.Own(step));

    /// <summary>Returns false if they were stopped.</summary>
    private async Task<bool> RunRounds(
        IEnumerable<Round> all,
        bool isKept,
        RoundRunner runner,
        ISearch search,
        Func<bool> shouldStop
    )
    {
        bool ReportAndAsk()
        {
            Report(search, runner.ReusedUnits);
            return shouldStop();
        }

        using var rounds = all.GetEnumerator();
        var isWhole = true;
        while (isWhole && await Own(rounds.MoveNext))
            isWhole = await runner.Run(rounds.Current, isKept, ReportAndAsk, leave.Token);
        Report(search, runner.ReusedUnits);
        return isWhole;
    }

    private void Report(ISearch search, int reused)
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
    private async Task<string> Conclude(LoadedJob loaded, ISearch search, JobState state, RoundRunner runner)
    {
        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        var solution = await Own(() => search.Conclude(complete: state == JobState.Finished));
        status = status with { Plans = solution.Plans.Count };
        var ofDemand = loaded.Scenario.DemandNotes([.. loaded.Planner.DemandDays(loaded.Scenario)]);
        string[] ofFiles = ScenarioSettings.KeepsOnePlan(loaded.Scenario.Settings)
            ?
            [
                $"Only the files of {Solution.PlanId(solution.Recommended)} are kept, "
                    + $"as {ScenarioSettings.KeptPlans.InWords} asks.",
            ]
            : [];
        solution = solution with
        {
            ForAnyPlan = [.. solution.ForAnyPlan, .. ofDemand, .. ofFiles],
            Currency = loaded.Scenario.Get(ScenarioSettings.Currency),
            Year = Year.Of(loaded.Scenario.Settings, loaded.Planner.DemandDays(loaded.Scenario).Combined()),
        };

        var facts = new RunFacts(
            loaded.Planner.Name,
            loaded.Planner.Settings,
            loaded.Scenario,
            loaded.Spec.Seed,
            loaded.Spec.Inputs.Files,
            status.Evaluations,
            seconds,
            state.WhyStopped(),
            runner.ReusedUnits,
            ledger
        )
        {
            Days = [.. loaded.Spec.Inputs.Demand.Keys],
            Demand = loaded.Spec.Origin?.Demand ?? RunFacts.OwnDemand,
        };

        async Task WritePlans(IEnumerable<WritingOrder> orders, Action<WrittenPlan> accept)
        {
            var round = new Round(orders.Select(order => loaded.WritePlan.Unit(order, accept)));
            await runner.Run(round, isKept: false, () => false, leave.Token);
            leave.Token.ThrowIfCancellationRequested();
        }

        return await Patience.Through(() => new ResultStore(workshop, share).Put(loaded, solution, facts, WritePlans));
    }
}
