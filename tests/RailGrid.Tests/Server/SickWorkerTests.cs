using System.Security.Cryptography;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

/// <summary>Workers that are alive, but cannot work or are of another build.</summary>
public class SickWorkerTests
{
    [Fact]
    public async Task Work_moves_from_a_sick_worker_and_comes_back_and_a_job_stays_on_one_build_through_an_upgrade()
    {
        Thorough.Require();
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        Places.Require(File.Exists(Cluster.Azurite), "Azurite in artifacts/azurite, which .ci/install installs");
        using var otherBuild = new OtherBuild();

        // The queue is then on the first worker, which is the first to fall ill.
        using var cluster = await Cluster.StartWithFaultyStorage(workers: 1);
        var endless = await cluster.Submit("first-train", Places.Example("first-trains"), 1, TestServer.Endless);
        await cluster.AddWorkers(1);
        await cluster.Settle();
        await Sicken(cluster, endless, Sickness.CutOffFromStorage, "storage does not answer");
        await Sicken(cluster, endless, Sickness.WithoutScratchSpace, "scratch files cannot be kept in");
        await Upgrade(cluster, endless, otherBuild);
        await UploadOneBlobSideBySide(cluster);
    }

    private static async Task<JobView> Small(Cluster cluster)
    {
        var seed = (await cluster.Farm.Get<JobView[]>("jobs")).Length;
        var job = await cluster.Ended(await cluster.Submit("routes", Places.Example("four-stations"), seed));
        Assert.Equal(("finished", null), (job.State, job.Error));
        return job;
    }

    private static async Task<long> Started(Cluster cluster, string worker) =>
        (await cluster.Settle()).Silos.Single(silo => silo.Address == worker).Started;

    private static async Task Sicken(Cluster cluster, JobView endless, Sickness sickness, string cause)
    {
        var sick = (await cluster.Until(endless, job => job is { Silo: not null, Evaluations: > 0 })).Silo!;
        Assert.Contains(cause, await cluster.SetHealth(sick, sickness, isSick: true));
        var moved = await cluster.Until(endless, job =>
            job is { State: "running", Evaluations: > 0 } && job.Silo != sick
        );
        Assert.Null(moved.Ended);
        var week = await cluster.Upload(Laptop.ScenarioOf("week"));
        await cluster.Farm.Send<ScheduleView>(
            HttpMethod.Put,
            $"schedules/{sickness}",
            new ScheduleBody("0 22 29 2 *", "week", week)
        );
        await Small(cluster);

        var before = await Started(cluster, sick);
        await Small(cluster);
        Assert.Equal(before, await Started(cluster, sick));
        await cluster.SetHealth(sick, sickness, isSick: false);
        await Daemon.Until(() => Started(cluster, sick), now => now > before);
    }

    private static async Task Upgrade(Cluster cluster, JobView endless, OtherBuild otherBuild)
    {
        var old = cluster.Workers.Keys.ToList();
        cluster.Build = otherBuild.Folder;
        await cluster.AddWorkers(1);
        var newer = cluster.Workers.Keys.Except(old).Single();
        await cluster.Take(old[0]).Terminate();
        Assert.Equal(Build.Id, (await Small(cluster)).Build);
        Assert.Equal(0, await Started(cluster, newer));

        await cluster.ReplaceApi();
        var build = (await Small(cluster)).Build;
        Assert.NotEqual(Build.Id, build);
        endless = await cluster.Until(endless, job => job.Silo == old[1]);
        Assert.Equal((Build.Id, 0), (endless.Build, endless.Warnings.Length));

        await cluster.Take(old[1]).Terminate();
        endless = await cluster.Until(endless, job => job is { Evaluations: > 0 } && job.Silo == newer);
        Assert.Equal((build, 0, null), (endless.Build, endless.ReusedUnits, endless.Ended));
        Assert.Contains("run from the start", Assert.Single(endless.Warnings));
    }

    private static async Task UploadOneBlobSideBySide(Cluster cluster)
    {
        var store = await new StorageAccount(cluster.Connection, "railgrid").Open();
        var large = RandomNumberGenerator.GetBytes(9 << 20);
        var hashes = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => store.Put(large)));
        Assert.Equal(large.Length, (await store.Get(hashes[0])).Length);
    }
}
