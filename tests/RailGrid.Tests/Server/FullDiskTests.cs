using System.Net;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class FullDiskTests
{
    private const string Cause = "disk of the farm's state folder is full";
    private static readonly CancellationToken Stop = TestContext.Current.CancellationToken;

    [Fact]
    public async Task Health_the_job_and_the_command_line_all_name_a_full_disk_and_the_job_goes_on_after()
    {
        Thorough.Require();
        await using var server = await new TestServer().Start();
        var job = await server.Submit(
            new JobBody("first-train", await server.Upload("first-trains"), TestServer.Endless)
        );
        await server.Until(job, now => now.Plans > 0);
        server.BeforeStoring = (verb, _) => verb == "write" ? throw HookedStore.DiskFull() : Task.CompletedTask;

        var health = await server.Http.GetAsync("/healthz", Stop);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, health.StatusCode);
        Assert.Contains(Cause, await health.Content.ReadAsStringAsync(Stop));
        var held = await server.Until(job, now => now.State != "running");
        Assert.Equal(("queued", "waiting"), (held.State, held.Stage));
        Assert.Contains(Cause, held.Note);
        using var folder = new TempFolder();
        var command = InProcess.RailGrid(
            "solve",
            "routes",
            Places.Example("four-stations"),
            "--out",
            folder["out"],
            "--farm",
            server.Url
        );
        Assert.Equal(2, command.ExitCode);
        Assert.Contains($"error: The {Cause}", command.Error);
        Assert.DoesNotContain("fault in RailGrid", command.Error);

        server.BeforeStoring = null;

        // Units that were under way count while it still waits.
        var resumed = await server.Until(job, now => now.State != "queued");
        var going = await server.Until(job, now => now.Evaluations > resumed.Evaluations);
        Assert.Equal(("running", 1, null), (going.State, going.Attempts, going.Note));
        await Daemon.Until(() => server.Http.GetAsync("/healthz", Stop), answer => answer.IsSuccessStatusCode);
    }

    [Fact]
    public async Task A_full_disk_can_be_pruned()
    {
        Thorough.Require();
        await using var server = await new TestServer().Start();
        await server.Ended(await server.Submit(new JobBody("routes", await server.Upload("four-stations"))));
        await server.Filed();
        await server.Stop();
        var hasRoom = false;
        server.BeforeStoring = (verb, _) =>
        {
            hasRoom |= verb == "delete";
            return verb == "write" && !hasRoom ? throw HookedStore.DiskFull() : Task.CompletedTask;
        };
        await server.Start();
        Assert.Equal(1, (await server.Prune(0)).Jobs);
    }

    [Fact]
    public async Task A_disk_that_is_full_now_and_then_leaves_no_holes_in_a_sweep()
    {
        Thorough.Require();
        await using var server = await new TestServer().Start();
        var request = new JobBody(
            "routes",
            await server.Upload("four-stations"),
            Vary: ["trains.capacity=40,50,60,70"]
        );
        var job = await server.Submit(request);
        var failed = new System.Collections.Concurrent.ConcurrentDictionary<string, int>();
        server.BeforeStoring = (verb, key) =>
            verb == "write" && failed.AddOrUpdate(key.Split('/')[0], 0, (_, count) => count + 1) % 3 == 0
                ? throw HookedStore.DiskFull()
                : Task.CompletedTask;

        job = await server.Ended(job);
        Assert.Equal(("finished", 0), (job.State, job.FailedPoints));
        Assert.Equal(5, (await server.Farm.Get<ResultPart[]>($"jobs/{job.Id}/parts")).Length);
        Assert.Contains(Journal.Root, failed.Keys);
    }

    [Fact]
    public async Task Submitting_a_sweep_again_runs_its_failed_points_and_keeps_the_others()
    {
        await using var server = await new TestServer().Start();
        var request = new JobBody(
            "routes",
            await server.Upload("four-stations"),
            Vary: ["trains.capacity=40,50,60,-1"]
        );
        var loads = 0;
        server.BeforeStoring = (verb, key) =>
            verb == "list" && key.StartsWith($"{Journal.Root}/") && Interlocked.Increment(ref loads) == 2
                ? throw new InsufficientMemoryException()
                : Task.CompletedTask;
        var job = await server.Ended(await server.Submit(request));
        Assert.Equal(("finished", 1), (job.State, job.FailedPoints));
        var before = await server.Farm.Get<ResultPart[]>($"jobs/{job.Id}/parts");
        server.Ahead = TimeSpan.FromHours(2);
        await server.Prune(30);

        job = await server.Ended(await server.Submit(request));
        var after = await server.Farm.Get<ResultPart[]>($"jobs/{job.Id}/parts");
        Assert.Equal(("finished", 0, 4, 4), (job.State, job.FailedPoints, after.Length, loads));
        Assert.Equal(before.Skip(1), after.Intersect(before));

        // The point that was refused would only be refused again.
        Assert.Equal(job.Ended, (await server.Submit(request)).Ended);
    }

    [Fact]
    public void A_full_scratch_disk_is_called_that()
    {
        var failure = Failure.Of(HookedStore.DiskFull());
        Assert.Equal(FailureKind.Unavailable, failure.Kind);
        Assert.Contains("scratch files", failure.Message);
    }
}
