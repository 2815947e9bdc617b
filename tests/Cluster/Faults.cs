using RailGrid.Server;

namespace RailGrid.Clusters;

/// <summary>
/// What can happen to a cluster of two workers while a job runs. Each returns once the harm is done, and anything
/// restarted is on its way.
/// </summary>
internal static class Faults
{
    public static readonly OrderedDictionary<string, Func<Cluster, JobView, Task>> All = new()
    {
        ["a worker is killed"] = (cluster, job) =>
            Kill(cluster, cluster.Workers.Keys.First(worker => worker != job.Silo)),
        ["the coordinator's silo is killed"] = (cluster, job) => Kill(cluster, job.Silo!),
        ["the coordinator's silo gets SIGTERM"] = async (cluster, job) =>
        {
            if (await cluster.Take(job.Silo!).Terminate() != 0)
                throw new InvalidOperationException("it did not leave cleanly");
        },
        ["storage is away for 20 s"] = async (cluster, _) =>
        {
            await cluster.StopStorage();
            await Task.Delay(TimeSpan.FromSeconds(20));
            await cluster.StartStorage();
        },
        ["all silos are killed and restarted"] = async (cluster, _) =>
        {
            foreach (var worker in cluster.Workers.Keys.ToList())
                await Kill(cluster, worker);
            await cluster.AddWorkers(2);
        },
    };

    private static Task Kill(Cluster cluster, string worker)
    {
        cluster.Take(worker).Kill();
        return Task.CompletedTask;
    }
}
