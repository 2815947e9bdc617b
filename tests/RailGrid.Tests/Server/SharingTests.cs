using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

/// <summary>Users, schedules and jobs that want the same farm.</summary>
public class SharingTests
{
    [Fact]
    public async Task Ctrl_C_cancels_a_job_only_when_its_last_client_leaves()
    {
        await using var server = await new TestServer().Start();
        using var folder = new TempFolder();
        RunningProgram Solve(string name) =>
            RunningProgram.StartRailGrid([
                .. new[] { "solve", "first-train", Places.Example("first-trains"), "--farm", server.Url },
                .. new[] { "--out", folder[name] },
                .. TestServer.Endless.SelectMany(setting => new[] { "--set", setting }),
            ]);
        using var first = Solve("first");
        using var second = Solve("second");
        var store = new FolderBlobStore(server.State.Root);
        await Daemon.Until(() => store.LoadAll<Ticket>(Ticket.Folder), all => all is [{ Clients.Length: 2 }]);
        var job = await server.Until((await server.Jobs())[0], now => now.Evaluations > 20_000);

        // SIGTERM does what Ctrl-C does, and is not ignored when the tests run in the background.
        first.Signal("TERM");
        Assert.Contains("Someone else waits", first.Finish().Error);
        job = await server.Until(job, _ => true);
        Assert.Equal(("running", false), (job.State, job.Stopping));
        second.Signal("TERM");
        Assert.Equal(130, second.Finish().ExitCode);
        Assert.Equal("cancelled", (await server.Ended(job)).State);
        Assert.True(File.Exists(folder["second/front.csv"]));
    }

    [Fact]
    public async Task A_job_from_the_console_outlasts_any_client_and_one_that_is_stopping_answers_no_new_request()
    {
        await using var server = await new TestServer().Start();
        var request = new JobBody("first-train", await server.Upload("first-trains"), TestServer.Endless);
        var job = await server.Until(await server.Submit(request), now => now.Plans > 0);
        await server.Farm.Send<JobView>(HttpMethod.Post, "jobs?client=a", request);
        Assert.False((await server.Farm.Send<JobView>(HttpMethod.Post, $"jobs/{job.Id}/leave?client=a")).Stopping);

        Assert.True((await server.Cancel(job)).Stopping);
        var again = await server.Submit(request);
        Assert.Equal((false, null), (again.Stopping, again.Ended));
    }

    [Fact]
    public async Task A_schedule_has_one_job_running_and_one_waiting_and_can_take_them_with_it()
    {
        Thorough.Require();
        await using var server = await new TestServer().Start();
        var body = new ScheduleBody("* * * * * *", "day", await server.Upload("two-lines"), Set: TestServer.Endless);
        await server.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/busy", body);
        var second = (await Daemon.Until(() => server.Jobs(), all => all.Length >= 2))[0];
        await Task.Delay(TimeSpan.FromSeconds(3), TestContext.Current.CancellationToken);
        Assert.Equal(["queued", "running"], (await server.Jobs()).Select(job => job.State));

        Outcome Remove(params string[] options) =>
            InProcess.RailGrid(["schedule", "remove", "busy", "--farm", server.Url, .. options]).Succeeded();
        Assert.Contains("--cancel-jobs", Remove().Output);
        Remove("--cancel-jobs");
        Assert.Null((await server.Ended(second)).Started);
        var ended = await Daemon.Until(() => server.Jobs(), all => all.All(job => job.Ended is not null));
        Assert.Equal(["cancelled", "cancelled"], ended.Select(job => job.State));
    }

    [Fact]
    public async Task A_long_unit_keeps_neither_a_small_job_nor_a_cancel_waiting()
    {
        await using var server = await new TestServer().Start();
        string[] oneLongUnit =
        [
            "search.evaluations=2000000000",
            "search.epoch_evaluations=2000000000",
            "search.islands=1",
        ];
        var request = new JobBody("first-train", await server.Upload("first-trains"), oneLongUnit);
        var holder = await server.Until(await server.Submit(request), job => job.Stage == "evolving");
        var second = await server.Until(await server.Submit(request with { Seed = 2 }), job => job.Started is not null);

        Assert.Equal("cancelled", (await server.Ended(await server.Cancel(second))).State);
        var small = await server.Submit(new JobBody("routes", await server.Upload("four-stations")));
        Assert.Equal("finished", (await server.Ended(small)).State);
        Assert.Equal("running", (await server.Until(holder, _ => true)).State);
    }
}
