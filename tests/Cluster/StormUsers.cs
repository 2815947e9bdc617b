using System.Net.Http.Json;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Clusters;

/// <summary>
/// Submits, cancels, schedules and prunes, and throws as soon as the farm shows something that it must not.
/// </summary>
internal sealed class StormUsers(Cluster cluster, int seed)
{
    private const int MostOpen = 5;

    /// <summary>Longer than a call can be under way, so that no job is pruned before it has been checked.</summary>
    private static readonly TimeSpan PruneMargin = TimeSpan.FromSeconds(20);
    private readonly Random random = new(seed);
    private readonly Laptop laptop = new();

    /// <summary>By id and time of submission, since a job that is submitted again is another run.</summary>
    private readonly Dictionary<(string Id, DateTimeOffset Submitted), JobView> runs = [];
    private readonly Dictionary<string, ResultPart[]> results = [];
    private readonly HashSet<string> cancelled = [];
    private readonly List<(JobView Job, string Hash)> finished = [];
    private DateTimeOffset prunedUpTo;

    public int Pruned { get; private set; }

    public int Finished => finished.Count;

    public IEnumerable<JobView> Runs => runs.Values;

    public async Task Work(CancellationToken calm)
    {
        var week = await cluster.Upload(Laptop.ScenarioOf("week"));
        var schedule = new ScheduleBody("*/15 * * * * *", "week", week, Set: ["search.evaluations=2000"]);
        await cluster.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/often", schedule);
        while (!calm.IsCancellationRequested)
        {
            var looked = DateTimeOffset.UtcNow;
            var open = await Look();
            var stopped = runs.Values.Where(job => job is { State: "cancelled", Schedule: null }).ToList();
            var task = random.Next(10) switch
            {
                0 when open.Count > 0 => Cancel(open[random.Next(open.Count)]),
                1 when stopped.Count > 0 && open.Count < MostOpen => SubmitAgain(stopped[random.Next(stopped.Count)]),
                2 => Prune(looked - PruneMargin),
                _ when open.Count < MostOpen => SubmitNew(),
                _ => Task.CompletedTask,
            };
            await task;
            await Task.Delay(300, CancellationToken.None);
        }
        await cluster.Farm.Delete("schedules/often");
    }

    /// <summary>Waits for every job to end, and compares every finished one with a laptop's.</summary>
    public async Task Settle()
    {
        await Daemon.Until(Look, open => open.Count == 0);
        foreach (var job in (await List()).Where(job => job.State == "finished"))
            await RequireSameResult(job);
        foreach (var (job, hash) in finished)
            Require(hash == await laptop.Hash(job.Request), job, "its files are not those of a laptop");
        var ticks = runs.Values.Where(job => job.Tick is not null).ToList();
        Require(ticks.DistinctBy(job => job.Tick).Count() == ticks.Count, ticks[0], "a tick ran twice");
        Require(!cluster.Log.Contains("is damaged"), ticks[0], "something was found damaged");
    }

    private static void Require(bool holds, JobView job, string otherwise)
    {
        if (!holds)
            throw new InvalidOperationException($"{otherwise}: {job}");
    }

    private Task<JobView[]> List() => cluster.Farm.Get<JobView[]>("jobs?take=1000");

    /// <summary>Returns the jobs that are open.</summary>
    private async Task<List<JobView>> Look()
    {
        var listed = await List();
        Require(
            listed.DistinctBy(job => job.Id).Count() == listed.Length,
            listed.FirstOrDefault()!,
            "a job is listed twice"
        );
        foreach (var job in listed)
            await See(job);

        // A list may be a moment old, so a job that it lacks is asked for by name.
        var newest = runs.Values.GroupBy(job => job.Id, (_, own) => own.MaxBy(job => job.Submitted)!).ToList();
        foreach (var job in newest.Where(job => !(job.Ended <= prunedUpTo) && listed.All(other => other.Id != job.Id)))
            await See(await cluster.Farm.Get<JobView>($"jobs/{job.Id}"));
        var open = runs.Values.Where(job => job.Ended is null).ToList();
        foreach (
            var alike in listed
                .Where(job => job is { Schedule: not null, Ended: null })
                .GroupBy(job => job.Started is null)
        )
        {
            Require(alike.Count() == 1, alike.First(), "a schedule has two jobs running, or two waiting");
        }
        return open;
    }

    private async Task See(JobView job)
    {
        if (runs.GetValueOrDefault((job.Id, job.Submitted)) is { Ended: not null } before)
        {
            Require(job.Ended is null || (job.State, job.Ended) == (before.State, before.Ended), job, "it ended twice");
            return;
        }
        runs[(job.Id, job.Submitted)] = job;
        if (job.Ended is null || (job.State == "cancelled" && cancelled.Contains(job.Id)))
            return;
        Require(job is { State: "finished", FailedPoints: 0 }, job, "it did not finish");
        await RequireSameResult(job);
        finished.Add((job, Laptop.HashOf(ResultFiles.Unpack(await cluster.Farm.Download($"jobs/{job.Id}/result")))));
    }

    private async Task RequireSameResult(JobView job)
    {
        var parts = await cluster.Farm.Get<ResultPart[]>($"jobs/{job.Id}/parts");
        results.TryAdd(job.Id, parts);
        Require(results[job.Id].SequenceEqual(parts), job, "its finished result has changed");
    }

    private async Task SubmitNew()
    {
        var problem = random.Next(2) == 0 ? "routes" : "first-train";
        var request = new JobBody(
            problem,
            await cluster.Upload(Laptop.ScenarioOf(problem)),
            problem == "routes"
                ? []
                : ["search.evaluations=30000", "search.patience=0", "search.epoch_evaluations=1000"],
            random.Next(3) == 0 ? ["trains.capacity=40,50,60"] : [],
            Seed: random.Next(4 + runs.Count / 8),
            Name: $"job {runs.Count}"
        );
        await See(await cluster.Farm.Send<JobView>(HttpMethod.Post, "jobs", request));
    }

    private async Task SubmitAgain(JobView job)
    {
        if (!results.ContainsKey(job.Id) && !runs.Values.Any(run => run.Id == job.Id && run.Ended is null))
            await See(await cluster.Farm.Send<JobView>(HttpMethod.Post, "jobs", job.Request));
    }

    private async Task Cancel(JobView job)
    {
        cancelled.Add(job.Id);
        await See(await cluster.Farm.Send<JobView>(HttpMethod.Post, $"jobs/{job.Id}/cancel"));
    }

    /// <summary>It is sent once, since a repeat would reach further.</summary>
    private async Task Prune(DateTimeOffset endedBy)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Authorization = new("Bearer", Cluster.Token);
        var age = DateTimeOffset.UtcNow - endedBy;
        try
        {
            using var answer = await http.PostAsJsonAsync(
                $"{cluster.Url}{Api.Root}/prune",
                new PruneBody(age.TotalDays),
                Api.Json
            );
            if (answer.IsSuccessStatusCode)
                Pruned += (await answer.Content.ReadFromJsonAsync<Pruned>(Api.Json))!.Jobs;
            else if ((int)answer.StatusCode != 503)
                throw new InvalidOperationException($"prune answered {await answer.Content.ReadAsStringAsync()}");
        }
        catch (HttpRequestException)
        {
            // The api node is being upgraded.
        }
        prunedUpTo = DateTimeOffset.UtcNow - age;
    }
}
