using RailGrid.Clusters;

namespace RailGrid.Tests.Server;

public class StormTests
{
    /// <summary>The benchmark <c>farm-storm</c> is the same, with a thousand faults.</summary>
    [Fact]
    public async Task Every_job_ends_once_with_a_laptops_bytes_while_storage_and_silos_fail()
    {
        Thorough.Require();
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        Places.Require(File.Exists(Cluster.Azurite), "Azurite in artifacts/azurite, which .ci/install installs");
        using var cluster = await Cluster.StartWithFaultyStorage(workers: 2);
        var storm = new Storm(cluster, seed: 1);

        var broken = await Record.ExceptionAsync(() => storm.Run(faults: 40));

        Assert.True(broken is null, $"{broken}\n{cluster.Log}");
        Assert.Contains(storm.Users.Runs, job => job is { State: "finished", Tick: null });
    }
}
