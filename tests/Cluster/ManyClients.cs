using System.Collections.Concurrent;
using System.Diagnostics;
using RailGrid.Cli;
using RailGrid.Server;

namespace RailGrid.Clusters;

/// <summary>
/// Twenty clients that each submit ten small jobs, one after the other, and ask after each three times a second until
/// it ends.
/// </summary>
internal static class ManyClients
{
    public const int Clients = 20;
    public const int JobsEach = 10;

    /// <summary>Returns how the jobs ended, and the milliseconds of every status call, in order.</summary>
    public static async Task<(JobView[] Jobs, double[] Calls)> Visit(Cluster cluster, JobBody request)
    {
        var calls = new ConcurrentBag<double>();
        var clients = Enumerable.Range(0, Clients).Select(client => RunClient(cluster, request, client, calls));
        var ended = await Task.WhenAll(clients);
        return ([.. ended.SelectMany(jobs => jobs)], [.. calls.Order()]);
    }

    private static async Task<JobView[]> RunClient(
        Cluster cluster,
        JobBody request,
        int client,
        ConcurrentBag<double> calls
    )
    {
        using var farm = new RemoteFarm(cluster.Url, Cluster.Token);
        async Task<JobView> AskAfter(string id)
        {
            await Task.Delay(200);
            var began = Stopwatch.GetTimestamp();
            var job = await farm.Get<JobView>($"jobs/{id}");
            calls.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
            return job;
        }

        var following = new List<Task<JobView>>();
        for (var number = 0; number < JobsEach; number++)
        {
            // A seed of its own makes it a job of its own.
            var own = request with { Seed = 1000 + client * JobsEach + number };
            var submitted = await farm.Send<JobView>(HttpMethod.Post, "jobs", own);
            following.Add(Daemon.Until(() => AskAfter(submitted.Id), job => job.Ended is not null));
        }
        return await Task.WhenAll(following);
    }
}
