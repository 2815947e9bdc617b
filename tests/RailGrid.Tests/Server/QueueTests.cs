using System.Net;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class QueueTests
{
    [Fact]
    public async Task The_same_request_is_the_same_job_and_the_same_files_are_stored_once()
    {
        await using var server = await new TestServer().Start();
        var request = new JobBody("routes", await server.Upload("four-stations"), Name: "../../Elephant & Castle");
        var blobs = Directory.GetFiles(server.State["blobs"]);
        Assert.Equal(request.Scenario, await server.Upload("four-stations"));
        Assert.Equal(blobs, Directory.GetFiles(server.State["blobs"]));

        var answers = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => server.Post("jobs", request)));
        Assert.Equal(
            [.. Enumerable.Repeat(HttpStatusCode.OK, 5), HttpStatusCode.Created],
            answers.Select(answer => answer.StatusCode).Order()
        );
        var job = await server.Ended(Assert.Single(await server.Farm.Get<JobView[]>("jobs")));
        Assert.Equal(("finished", 1, request.Name), (job.State, job.Attempts, job.Name));
        Assert.Equal(job.Ended, (await server.Submit(request)).Ended);
        Assert.NotEqual(job.Id, (await server.Submit(request with { Seed = 2 })).Id);
    }

    [Fact]
    public async Task A_small_job_passes_large_sweeps_and_a_full_queue_answers_429()
    {
        await using var server = await new TestServer { MostQueued = 2 }.Start();
        var sweep = new JobBody(
            "first-train",
            await server.Upload("first-trains"),
            TestServer.Endless,
            ["search.islands=6,7,8,9"]
        );
        for (var seed = 1; seed <= 2; seed++)
            await server.Until(await server.Submit(sweep with { Seed = seed }), job => job.Evaluations > 0);
        var waiting = await server.Submit(sweep with { Seed = 3 });
        Assert.Equal("It waits for a place: 2 sweeps are running, 2 of them for the same user.", waiting.Note);

        var small = await server.Ended(
            await server.Submit(new JobBody("routes", await server.Upload("four-stations")))
        );
        Assert.Equal(
            ["finished", "queued", "running", "running"],
            (await server.Farm.Get<JobView[]>("jobs")).Select(job => job.State)
        );

        await server.Submit(sweep with { Seed = 4 });
        var refused = await server.Post("jobs", sweep with { Seed = 5 });
        Assert.Equal(HttpStatusCode.TooManyRequests, refused.StatusCode);
        Assert.NotNull(refused.Headers.RetryAfter);
        Assert.Equal(HttpStatusCode.OK, (await server.Post("jobs", small.Request)).StatusCode);

        Assert.Equal(
            "cancelled",
            (await server.Farm.Send<JobView>(HttpMethod.Post, $"jobs/{waiting.Id}/cancel")).State
        );
        Assert.Equal(HttpStatusCode.Created, (await server.Post("jobs", sweep with { Seed = 5 })).StatusCode);
    }

    [Fact]
    public async Task A_cancelled_job_keeps_its_front_and_goes_on_from_its_checkpoint()
    {
        await using var server = await new TestServer().Start();
        var job = await server.Until(
            await server.Submit(new JobBody("first-train", await server.Upload("first-trains"), TestServer.Endless)),
            now => now.Plans > 1
        );
        Assert.Equal(job.Plans, job.Front!.Length);

        await server.Farm.Send<JobView>(HttpMethod.Post, $"jobs/{job.Id}/cancel");
        Assert.Equal("cancelled", (await server.Ended(job)).State);
        Assert.Contains("\"stopped\": \"interrupted\"", await server.Text(job, "result.json"));

        var resumed = await server.Until(await server.Submit(job.Request), now => now.ReusedUnits > 0);
        Assert.Equal((job.Id, "running"), (resumed.Id, resumed.State));
    }

    [Fact]
    public async Task Pruning_removes_old_jobs_and_only_what_nothing_needs()
    {
        await using var server = await new TestServer().Start();
        var old = await server.Ended(
            await server.Submit(
                new JobBody("routes", await server.Upload("four-stations"), Vary: ["trains.capacity=40,50"])
            )
        );
        var oldBlobs = Directory.GetFiles(server.State["blobs"]);
        Assert.Equal(new Pruned(0, 0, 0), await server.Farm.Send<Pruned>(HttpMethod.Post, "prune", new PruneBody(30)));

        server.Ahead = TimeSpan.FromDays(31);
        var scenario = await server.Upload("first-trains");
        var recent = await server.Ended(
            await server.Submit(new JobBody("first-train", scenario, ["search.evaluations=2000"]))
        );
        var running = await server.Until(
            await server.Submit(new JobBody("first-train", scenario, TestServer.Endless, ["search.islands=2,3"])),
            job => job.Plans > 0
        );
        var pruned = await server.Farm.Send<Pruned>(HttpMethod.Post, "prune", new PruneBody(30));

        Assert.Equal((1, 1), (pruned.Jobs, pruned.Scenarios));
        // An empty timetable is the one blob that both scenarios have.
        Assert.InRange(oldBlobs.Count(File.Exists), 0, 1);
        await server.Stop();
        await server.Start();
        Assert.Equal([running.Id, recent.Id], (await server.Farm.Get<JobView[]>("jobs")).Select(job => job.Id));
        Assert.Contains("front.csv", ResultFiles.Unpack(await server.Farm.Download($"jobs/{recent.Id}/result")).Keys);
        Assert.Equal("running", (await server.Until(running, job => job.ReusedUnits > 0)).State);
        await server.Upload("four-stations");
        Assert.Equal("finished", (await server.Ended(await server.Submit(old.Request))).State);
    }
}
