using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Reports;

namespace RailGrid.Farm;

/// <summary>Packs a result into the store by way of a scratch file, so that it is never in memory whole.</summary>
internal sealed class ResultStore(Workshop workshop, Share share)
{
    private const int PlansPerThread = 8;
    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    /// <summary>Returns the hash of a job's packed result.</summary>
    /// <param name="writeAsUnits">For the plans that have orders. It hands them back in order.</param>
    public Task<string> Put(
        LoadedJob job,
        Solution solution,
        RunFacts facts,
        Func<IEnumerable<WritingOrder>, Action<WrittenPlan>, Task> writeAsUnits
    ) =>
        Put(async zip =>
        {
            var parts = new List<(string Id, byte[] Bytes)>();
            var inWords = new List<(string Id, PlanInWords Words)>();
            void Add(WrittenPlan plan)
            {
                if (plan.Id != ResultReport.Today)
                    inWords.Add((plan.Id, plan.Words));
                facts.Checksums[plan.Id] = plan.Checksum;
                zip.Add(plan.Files);
                parts.Add((plan.Id, plan.Part));
            }

            var plans = solution.Plans.Select((plan, index) => (Id: Solution.PlanId(index), Plan: plan)).ToList();
            if (ScenarioSettings.KeepsOnePlan(facts.Scenario.Settings))
                plans = [plans[solution.Recommended]];
            if (solution.TodaysPlan is { } today)
                plans.Add((ResultReport.Today, today));
            await writeAsUnits(
                from own in plans
                let order = own.Plan.Order
                where order is not null
                select new WritingOrder(own.Id, order, KeepsToday: solution.RecommendedId is null),
                Add
            );
            await WriteHere(job, plans.FindAll(own => own.Plan.Order is null), solution, facts.Work, Add);
            await workshop.Solvers.Run(share, () =>
                zip.Add(
                    ResultWriter
                        .Front(solution with { InWords = inWords }, facts)
                        .WithReport(facts.Scenario, solution, parts)
                )
            );
        });

    /// <summary>
    /// Of a sweep, or of a run over several days: returns the hashes of its own files and of the list of its parts.
    /// </summary>
    /// <param name="points">How each of the sweep's points ended.</param>
    public async Task<(string Result, string Parts)> Put(SweepSpec sweep, JobStatus[] points, SweepFacts facts)
    {
        var outcomes = new List<PointOutcome>();
        var parts = new List<ResultPart>();
        foreach (var (index, status) in points.Index())
        {
            var values = sweep.Points[index].Values;
            var folder = sweep.IsDayByDay ? DaysWriter.FolderOf(values[0]) : SweepWriter.FolderOf(index);
            var outcome = new PointOutcome(values, folder, status.Failure?.Message)
            {
                Faults = JsonSerializer.SerializeToNode(status.Failure?.Faults?.Select(FaultView.Of), SnakeCase),
            };
            if (status.Result is not null)
            {
                await using var packed = await workshop.Store.GetStream(status.Result);
                outcome = await workshop.Solvers.Run(share, () => Read(outcome, packed, sweep.IsDayByDay));
                var own = (await StoredResult.Of(workshop.Store, status)).Parts;
                parts.AddRange(own.Select(part => part with { Folder = $"{folder}/{part.Folder}".TrimEnd('/') }));
            }
            outcomes.Add(outcome);
        }
        var result = await Put(zip => workshop.Solvers.Run(share, () => zip.Add(FilesOf(sweep, outcomes, facts))));
        return (result, await workshop.Store.Put(new ResultParts([.. parts]).Pack()));
    }

    /// <summary>Keeps only what the sweep's own files are made from.</summary>
    private static PointOutcome Read(PointOutcome point, Stream packed, bool isDay)
    {
        var summary = JsonNode.Parse(ResultFiles.One(packed, ResultWriter.SummaryFile))!.AsObject();
        return point.With(summary) with { Files = isDay ? DaysWriter.Needed(packed, summary) : [] };
    }

    private async Task<string> Put(Func<ResultZip, Task> fill)
    {
        try
        {
            using var workspace = new Workspace();
            var path = workspace.PathFor("result.zip");
            using (var zip = new ResultZip(File.Create(path, 1 << 16)))
                await fill(zip);
            return await workshop.Store.PutFile(path);
        }
        catch (IOException error) when (Outage.IsDiskFull(error))
        {
            workshop.Health.RanOutOfScratch();
            throw;
        }
    }

    /// <summary>Plans that are at hand are small, and written side by side on this process's own threads.</summary>
    private async Task WriteHere(
        LoadedJob job,
        List<(string Id, Plan Plan)> plans,
        Solution solution,
        WorkLedger ledger,
        Action<WrittenPlan> add
    )
    {
        Task<(WrittenPlan Plan, double Seconds)> Write((string Id, Plan Plan) own) =>
            workshop.Solvers.Run(share, () =>
                WorkLedger.Timed(() => PlanWriting.Write(job, own.Id, own.Plan, solution.Network, solution.IsWeekly))
            );

        var times = new List<double>();
        foreach (var batch in plans.Chunk(PlansPerThread * workshop.Solvers.Count))
        {
            foreach (var (written, seconds) in await Task.WhenAll(batch.Select(Write)))
            {
                ledger.Own(() => add(written));
                times.Add(seconds);
            }
        }

        ledger.AddRound(times);
    }

    private ResultFiles FilesOf(SweepSpec sweep, List<PointOutcome> outcomes, SweepFacts facts)
    {
        var files = sweep.IsDayByDay
            ? DaysWriter.Write(facts, outcomes, Join(sweep, outcomes))
            : SweepWriter.Write(facts, outcomes);
        return files.WithReport(outcomes);
    }

    private JoinedDays Join(SweepSpec sweep, List<PointOutcome> days)
    {
        var jobs = Array.ConvertAll(sweep.Points, point => workshop.Jobs.Load(point.Job!.Id));
        var plans = jobs.Zip(days, (job, day) => (job.Scenario, DaysWriter.Trips(day, job.Scenario.Network)));
        return jobs[0].Planner.Join([.. plans]);
    }
}
