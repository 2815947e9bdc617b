using System.IO.Compression;
using RailGrid.Clusters;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

/// <summary>
/// Each zip in <c>Fixtures</c> is the state folder of a released version, on synthetic examples. Add one for a new
/// format; never make one again.
/// </summary>
public class StoredFarmTests
{
    [Fact]
    public async Task A_farm_stored_in_format_1_opens_whole_and_carries_on()
    {
        Thorough.Require();
        await using var server = await Opened("farm-format-1.zip");
        var stored = await Daemon.Until(() => server.Farm.Get<JobView[]>("jobs"), jobs => jobs.Length == 4);
        var jobs = (await Task.WhenAll(stored.Select(server.Ended))).ToDictionary(job => job.Name);

        Assert.All(jobs.Values, job => Assert.Equal(("finished", null), (job.State, job.Error)));
        Assert.Equal(
            Scenarios.ReadFront(Path.Combine(Places.Example("four-stations"), "exact_front.csv")).Length,
            jobs["finished"].Plans
        );
        Assert.Contains("p020,7800.00,1399.50", await server.Text(jobs["finished"], "front.csv"));
        Assert.NotEmpty(await server.Farm.Download($"jobs/{jobs["finished"].Id}/gtfs?plan=p002"));
        Assert.Equal((2, true), (jobs["running"].Attempts, jobs["running"].Plans > 1));
        Assert.Contains("points/002", await server.Text(jobs["running sweep"], "sweep.csv"));

        var schedule = Assert.Single(await server.Farm.Get<ScheduleView[]>("schedules"));
        var demand = Assert.Single(await server.Farm.Get<DemandView[]>("demand"));
        Assert.Equal(
            ("weekly", "0 22 * * SUN", DateTimeOffset.Parse("2027-01-10T22:00+01:00")),
            (schedule.Name, schedule.Cron, schedule.Next)
        );
        Assert.Equal(demand.Hash, jobs["weekly"].DemandHash);
    }

    [Fact]
    public async Task A_farm_stored_in_format_2_opens_whole_and_carries_on()
    {
        Thorough.Require();
        await using var server = await Opened("farm-format-2.zip");
        var stored = await Daemon.Until(() => server.Jobs(), jobs => jobs.Length == 4);
        var jobs = (await Task.WhenAll(stored.Select(server.Ended))).ToDictionary(job => job.Name);

        Assert.All(jobs.Values, job => Assert.Equal(("finished", null), (job.State, job.Error)));
        Assert.Contains("p020,7800.00,1399.50", await server.Text(jobs["finished"], "front.csv"));
        Assert.Equal(jobs["finished"].Id, jobs["finished sweep"].Request.WhatIfOf);
        Assert.Contains("20% higher", await server.Text(jobs["finished sweep"], "points/002/result.json"));
        Assert.NotEmpty(await server.Farm.Download($"jobs/{jobs["finished sweep"].Id}/xlsx?folder=points/001"));
        Assert.Equal((2, true), (jobs["running"].Attempts, jobs["running"].Plans > 1));
        Assert.Equal(Assert.Single(await server.Farm.Get<DemandView[]>("demand")).Hash, jobs["weekly"].DemandHash);
    }

    private static Task<TestServer> Opened(string fixture)
    {
        var server = new TestServer();
        ZipFile.ExtractToDirectory(
            Path.Combine(Places.Repository, "tests", "RailGrid.Tests", "Fixtures", fixture),
            server.State.Root
        );

        // Past the schedule's first tick, whatever today's date is.
        server.Ahead = new DateTimeOffset(2027, 1, 5, 0, 0, 0, TimeSpan.Zero) - DateTimeOffset.UtcNow;
        return server.Start();
    }
}
