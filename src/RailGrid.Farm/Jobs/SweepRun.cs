using System.Diagnostics;
using RailGrid.Formats;
using RailGrid.Reports;

namespace RailGrid.Farm;

/// <summary>One attempt at a sweep: starts a job for each point, a few at a time, and gathers their results.</summary>
internal sealed class SweepRun(string id, TimeSpan? timeLimit, SiloServices silo) : IJobRun
{
    private readonly CancellationTokenSource interrupt = new();
    private readonly CancellationTokenSource leave = new();
    private readonly FarmClient farm = new(silo.Grains, silo.Store);
    private readonly long began = Stopwatch.GetTimestamp();
    private volatile JobStatus[] points = [];

    public JobStatus Status =>
        points is [_, ..] all
            ? new JobStatus
            {
                State = JobState.Running,
                Stage = $"{all.Count(HasEnded)} of {all.Length} done",
                Done = all.Average(point => HasEnded(point) ? 1 : point.Done),
                Evaluations = all.Sum(point => point.Evaluations),
                Plans = all.Sum(point => point.Plans),
                ReusedUnits = all.Sum(point => point.ReusedUnits),
            }
            : new JobStatus { State = JobState.Running };

    public void Interrupt() => interrupt.Cancel();

    public void Abandon() => leave.Cancel();

    public async Task<JobStatus> Run()
    {
        try
        {
            var spec = Records.Unpack<SweepSpec>(await silo.Store.Get(id));
            points =
            [
                .. spec.Points.Select(point => new JobStatus
                {
                    State = point.Job is null ? JobState.Failed : JobState.Unknown,
                    Failure = point.Refusal,
                }),
            ];

            // Points with the same search take turns, so that all but the first are answered from its journal.
            var searches = spec
                .Points.Index()
                .Where(point => point.Item.Job is not null)
                .GroupBy(point => point.Item.SearchKey)
                .ToList();
            var width = Math.Max(2, silo.Solvers.Count * silo.ActiveSilos.Count);
            var unstarted = searches.Count;
            await Parallel.ForEachAsync(
                searches,
                new ParallelOptions { MaxDegreeOfParallelism = width },
                async (search, _) =>
                {
                    var share =
                        (timeLimit - Stopwatch.GetElapsedTime(began))
                        / ((Interlocked.Decrement(ref unstarted) + width) / width)
                        / search.Count();
                    foreach (var (index, point) in search.TakeWhile(_ => !interrupt.IsCancellationRequested))
                    {
                        points[index] = await farm.Run(
                            point.Job!,
                            share,
                            status => points[index] = status,
                            interrupt.Token,
                            leave.Token
                        );
                    }
                }
            );
            return await Conclude(spec);
        }
        catch (Exception error)
        {
            return Status with { State = JobState.Failed, Failure = Failure.Of(error) };
        }
    }

    public void Dispose()
    {
        interrupt.Dispose();
        leave.Dispose();
    }

    private static bool HasEnded(JobStatus point) => point.State is not (JobState.Unknown or JobState.Running);

    private async Task<JobStatus> Conclude(SweepSpec spec)
    {
        var state =
            points.All(point => point.State is JobState.Finished or JobState.Failed) ? JobState.Finished
            : interrupt.IsCancellationRequested ? JobState.Interrupted
            : JobState.OutOfTime;
        if (spec.IsDayByDay ? points.Any(point => point.Result is null) : points.All(point => point.Result is null))
        {
            var failed = Array.FindIndex(points, point => point.Failure is not null);
            if (state != JobState.Finished)
                return Status with { State = state };
            var failure = points[failed].Failure!;
            return Status with
            {
                State = JobState.Failed,
                Failure = spec.IsDayByDay
                    ? failure with
                    {
                        Message = $"{spec.Points[failed].Values[0]}: {failure.Message}",
                    }
                    : failure,
            };
        }

        var outcomes = new List<PointOutcome>();
        foreach (var (point, status) in spec.Points.Zip(points))
        {
            outcomes.Add(
                new PointOutcome(
                    point.Values,
                    status.Result is null ? null : await farm.Fetch(status.Result),
                    status.Failure?.Message
                )
            );
        }
        var facts = new SweepFacts(
            spec.Problem,
            spec.Name,
            spec.Seed,
            spec.Keys,
            Stopwatch.GetElapsedTime(began).TotalSeconds,
            state.WhyStopped()
        );
        var packed = await silo.Solvers.Run(spec.Origin?.Owner ?? id, () =>
            (spec.IsDayByDay ? DaysWriter.Write(facts, outcomes) : SweepWriter.Write(facts, outcomes))
                .WithReport()
                .Pack()
        );
        return Status with { State = state, Result = await silo.Store.Put(packed) };
    }
}
