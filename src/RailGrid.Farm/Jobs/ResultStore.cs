using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Reports;

namespace RailGrid.Farm;

/// <summary>Packs a result into the store by way of a scratch file, so that it is never in memory whole.</summary>
internal sealed class ResultStore(SiloServices silo, string owner)
{
    private const int PlansPerThread = 8;

    /// <summary>Returns the hash of a job's packed result.</summary>
    public Task<string> Put(Solution solution, RunFacts facts) => Put(zip => AddSolution(zip, solution, facts));

    /// <summary>Returns the hash of the packed result of a sweep, or of a run over several days.</summary>
    /// <param name="points">How each of the sweep's points ended.</param>
    public Task<string> Put(SweepSpec sweep, JobStatus[] points, SweepFacts facts) =>
        Put(zip => AddSweep(zip, sweep, points, facts));

    /// <summary>
    /// Copies a point's result into its folder, and keeps only what the sweep's own files are made from.
    /// </summary>
    private static PointOutcome AddPoint(ResultZip zip, PointOutcome point, byte[] packed, bool isDay)
    {
        zip.AddUnder(point.Folder, packed);
        var summary = JsonNode.Parse(ResultFiles.One(packed, ResultWriter.SummaryFile))!;
        return point with { Summary = summary, Files = isDay ? DaysWriter.Needed(packed, summary) : [] };
    }

    private async Task<string> Put(Func<ResultZip, Task> fill)
    {
        using var workspace = new Workspace();
        var path = workspace.PathFor("result.zip");
        using (var zip = new ResultZip(File.Create(path, 1 << 16)))
            await fill(zip);
        return await silo.Store.PutFile(path);
    }

    /// <summary>
    /// A front may have hundreds of timetables, so a batch is written side by side while the last is packed.
    /// </summary>
    private async Task AddSolution(ResultZip zip, Solution solution, RunFacts facts)
    {
        Task<ResultFiles> WritePlan(int index) => silo.Solvers.Run(owner, () => ResultWriter.Plan(solution, index));

        var front = silo.Solvers.Run(owner, () =>
            ResultWriter.Front(solution, facts).WithReport(facts.Scenario, solution)
        );
        var packing = Task.CompletedTask;
        foreach (var batch in Enumerable.Range(0, solution.Plans.Count).Chunk(PlansPerThread * silo.Solvers.Count))
        {
            var writing = Task.WhenAll(batch.Select(WritePlan));
            await Task.WhenAll(packing, writing);
            packing = silo.Solvers.Run(owner, () => zip.Add(writing.Result));
        }
        await Task.WhenAll(packing, front);
        await silo.Solvers.Run(owner, () => zip.Add(front.Result));
    }

    private async Task AddSweep(ResultZip zip, SweepSpec sweep, JobStatus[] points, SweepFacts facts)
    {
        var outcomes = new List<PointOutcome>();
        foreach (var (index, status) in points.Index())
        {
            var values = sweep.Points[index].Values;
            var folder = sweep.IsDayByDay ? DaysWriter.FolderOf(values[0]) : SweepWriter.FolderOf(index);
            var outcome = new PointOutcome(values, folder, status.Failure?.Message);
            if (status.Result is not null)
            {
                var packed = await silo.Store.Get(status.Result);
                outcome = await silo.Solvers.Run(owner, () => AddPoint(zip, outcome, packed, sweep.IsDayByDay));
            }
            outcomes.Add(outcome);
        }
        await silo.Solvers.Run(owner, () =>
        {
            var files = sweep.IsDayByDay
                ? DaysWriter.Write(facts, outcomes, Join(sweep, outcomes))
                : SweepWriter.Write(facts, outcomes);
            zip.Add(files.WithReport(outcomes));
        });
    }

    private JoinedDays Join(SweepSpec sweep, List<PointOutcome> days)
    {
        var jobs = Array.ConvertAll(sweep.Points, point => silo.Jobs.Load(point.Job!.Id));
        var plans = jobs.Zip(days, (job, day) => (job.Scenario, DaysWriter.Trips(day, job.Scenario.Network)));
        return jobs[0].Planner.Join([.. plans]);
    }
}
