using System.Diagnostics;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>One attempt at a sweep: starts a job for each point, a few at a time, and gathers their results.</summary>
internal sealed class SweepRun(Attempt attempt, SiloServices silo) : IJobRun
{
    private readonly Trial? trial = attempt.Trial;
    private readonly Share share = attempt.Allotted().Share;
    private readonly CancellationTokenSource interrupt = new();
    private readonly CancellationTokenSource leave = new();
    private readonly long began = Stopwatch.GetTimestamp();
    private volatile JobStatus[] points = [];
    private Patience? patience;

    public JobStatus Status
    {
        get
        {
            var status = Total(points);
            status = trial?.Explain(status) ?? status;
            return patience?.Explain(status) ?? status;
        }
    }

    /// <summary>How many of a sweep's searches run at once.</summary>
    public static int Width(int threads, int silos) => Math.Max(2, threads * silos);

    public void Interrupt() => interrupt.Cancel();

    public void Abandon() => leave.Cancel();

    public async Task<JobStatus> Run()
    {
        try
        {
            patience = new Patience(silo.Workshop.WaitLimit, leave.Token, silo.Title);
            var spec = Records.Unpack<SweepSpec>(await patience.Through(() => silo.Store.Get(attempt.Job)));
            points = Array.ConvertAll(spec.Points, Unstarted);
            await RunPoints(spec);
            await PassPlansOn(spec, patience);

            // Each point has a trial of its own. The sweep's covers only the work that it does itself.
            if (trial is not null)
                await patience.Through(() => trial.Begin(() => leave.IsCancellationRequested));
            return await patience.Through(() => Conclude(spec));
        }
        catch (Exception error)
        {
            return Total(points) with { State = JobState.Failed, Failure = Failure.Of(error, silo.Title) };
        }
    }

    public void Dispose()
    {
        interrupt.Dispose();
        leave.Dispose();
    }

    private static JobStatus Total(JobStatus[] all)
    {
        if (all.Length == 0)
            return new JobStatus { State = JobState.Running };
        var running = Array.FindAll(all, point => point.State == JobState.Running);
        return new JobStatus
        {
            State = JobState.Running,
            Stage = $"{all.Count(HasEnded)} of {all.Length} done",
            Done = all.Average(point => HasEnded(point) ? 1 : point.Done),
            Evaluations = all.Sum(point => point.Evaluations),
            Plans = all.Sum(point => point.Plans),
            ReusedUnits = all.Sum(point => point.ReusedUnits),
            Note = Array.Find(running, point => point.IsHeldUp)?.Note,
            IsHeldUp = running.Length > 0 && running.All(point => point.IsHeldUp),
        };
    }

    /// <summary>Settings that were refused, or that allow no plan, would fail in the same way again.</summary>
    private static int HolesIn(SweepPoint point, JobStatus status) =>
        point.Job is not null && status.Failure is { Kind: not FailureKind.Infeasible } ? 1 : status.Holes;

    private static bool HasEnded(JobStatus point) => point.State is not (JobState.Unknown or JobState.Running);

    private static JobStatus Unstarted(SweepPoint point) =>
        new() { State = point.Job is null ? JobState.Failed : JobState.Unknown, Failure = point.Refusal };

    private Task RunPoints(SweepSpec spec)
    {
        // Points with the same search take turns, so that all but the first are answered from its journal.
        var runnable = Enumerable.Range(0, spec.Points.Length).Where(index => spec.Points[index].Job is not null);
        var searches = runnable.GroupBy(index => spec.Points[index].SearchKey).ToList();
        var unstarted = searches.Count;

        async Task RunSearch(IEnumerable<int> indices)
        {
            // The time that is left is shared among this wave of searches and those still to come.
            var stillToStart = Interlocked.Decrement(ref unstarted);
            var waves = 1 + stillToStart / WidthNow();
            var timeLeft = attempt.TimeLimit - Stopwatch.GetElapsedTime(began);
            var timeLimit = timeLeft / waves / indices.Count();

            // Even once interrupted it asks after every point, since an earlier attempt may have started it.
            foreach (var index in indices)
            {
                void Report(JobStatus status) => points[index] = status;
                Report(await RunPoint(spec.Points[index].Job!, timeLimit, Report));
            }
        }
        return SideBySide(searches, RunSearch);
    }

    private int WidthNow() => Width(silo.Solvers.Count, attempt.Allotted().In(silo.Roster).Count);

    private Task<JobStatus> RunPoint(JobRef job, TimeSpan? timeLimit, Action<JobStatus> report) =>
        silo.Client.Run(
            job,
            () => attempt.Allotted() with { Home = null },
            timeLimit,
            report,
            interrupt.Token,
            leave.Token
        );

    /// <summary>As many at once as the sweep's silos have room for, which changes while it runs.</summary>
    private async Task SideBySide<T>(IEnumerable<T> all, Func<T, Task> run)
    {
        var running = new List<Task>();
        foreach (var item in all)
        {
            while (running.Count >= WidthNow())
            {
                var ended = await Task.WhenAny(running);
                running.Remove(ended);
                await ended;
            }
            running.Add(run(item));
        }
        await Task.WhenAll(running);
    }

    /// <summary>A point whose search was cut short takes no offers, since that would start its search again.</summary>
    private async Task PassPlansOn(SweepSpec spec, Patience patience)
    {
        var offers = new Offers(spec, silo.Workshop, share);
        async Task Take(int index)
        {
            var hasSearched = points[index] is { State: JobState.Finished } or { Failure.Kind: FailureKind.Infeasible };
            if (!hasSearched || interrupt.IsCancellationRequested || spec.Points[index].Job is not { } own)
                return;
            if (await patience.Through(() => offers.For(index, own, points)) is not { } job)
                return;
            var status = await RunPoint(job, timeLimit: null, _ => { });
            points[index] =
                status.State == JobState.Interrupted ? points[index] with { State = JobState.Interrupted } : status;
        }

        foreach (var wave in offers.Waves)
            await SideBySide(wave, Take);
    }

    private async Task<JobStatus> Conclude(SweepSpec spec)
    {
        // Inputs can be made again, but only for the whole sweep.
        if (Array.Find(points, point => point.Failure?.Kind == FailureKind.Damaged) is { } damaged)
            throw new JobFailedException(damaged.Failure!);

        var complete = points.All(point => point.State is JobState.Finished or JobState.Failed);
        var status = Total(points) with
        {
            State = JobStates.AtEnd(complete, interrupt.IsCancellationRequested),
            Holes = spec.Points.Zip(points, HolesIn).Sum(),
        };
        var results = points.Count(point => point.Result is not null);
        if (results < (spec.IsDayByDay ? points.Length : 1))
            return complete ? throw new JobFailedException(FirstFailure(spec)) : status;

        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        var facts = new SweepFacts(spec.Problem, spec.Name, spec.Seed, spec.Keys, seconds, status.State.WhyStopped());
        var (result, parts) = await new ResultStore(silo.Workshop, share).Put(spec, points, facts);
        return status with { Result = result, Parts = parts };
    }

    private Failure FirstFailure(SweepSpec spec)
    {
        var index = Array.FindIndex(points, point => point.Failure is not null);
        var failure = points[index].Failure!;
        return spec.IsDayByDay
            ? failure with
            {
                Message = $"{spec.Points[index].Values[0]}: {failure.Message}",
            }
            : failure;
    }
}
