using System.Collections.Concurrent;
using System.Diagnostics;
using RailGrid.Cli;
using RailGrid.Server;

namespace RailGrid.Clusters;

/// <summary>
/// Twenty clients that each submit ten small jobs, one after the other, and ask after each three times a second until
/// it ends.
/// </summary>
internal static class Crowd
{
    public const int Clients = 20;
    public const int JobsEach = 10;

    /// <summary>Returns how the jobs ended, and the milliseconds of every status call, in order.</summary>
    public static async Task<(JobView[] Jobs, double[] Calls)> Visit(Cluster cluster, JobBody request)
    {
        var calls = new ConcurrentBag<double>();
        var ended = await Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(async client =>
                {
                    using var farm = new RemoteFarm(cluster.Url, Cluster.Token);
                    var following = new List<Task<JobView>>();
                    for (var number = 0; number < JobsEach; number++)
                    {
                        var submitted = await farm.Send<JobView>(
                            HttpMethod.Post,
                            "jobs",
                            request with
                            {
                                Seed = 1000 + client * JobsEach + number,
                            }
                        );
                        following.Add(
                            Daemon.Until(
                                async () =>
                                {
                                    await Task.Delay(200);
                                    var began = Stopwatch.GetTimestamp();
                                    var job = await farm.Get<JobView>($"jobs/{submitted.Id}");
                                    calls.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
                                    return job;
                                },
                                job => job.Ended is not null
                            )
                        );
                    }
                    return await Task.WhenAll(following);
                })
        );
        return ([.. ended.SelectMany(jobs => jobs)], [.. calls.Order()]);
    }
}
