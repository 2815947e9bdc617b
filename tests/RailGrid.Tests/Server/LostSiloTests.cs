using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class LostSiloTests
{
    /// <summary>Two servers on one folder have two activations of every grain, as a cluster has after a thaw.</summary>
    [Fact]
    public async Task A_silo_that_thaws_does_not_overwrite_what_was_done_without_it()
    {
        await using var frozen = await new TestServer().Start();
        string[] settings = ["search.evaluations=60000", "search.patience=0", "search.epoch_evaluations=2000"];
        var request = new JobBody("first-train", await frozen.Upload("first-trains"), settings);
        var thaw = new TaskCompletionSource();
        frozen.BeforeStoring = (verb, key) =>
            (verb, key.Split('/')[0]) is ("write", Journal.Root) ? thaw.Task : Task.CompletedTask;
        var job = await frozen.Until(await frozen.Submit(request), now => now.Plans > 0);
        frozen.BeforeStoring = (_, _) => thaw.Task;
        var staleCancel = frozen.Http.PostAsync($"jobs/{job.Id}/cancel", null, TestContext.Current.CancellationToken);

        var other = await new TestServer { State = frozen.State }.Start();
        await other.Cancel(job);
        Assert.Equal("cancelled", (await other.Ended(job)).State);
        var finished = await other.Ended(await other.Submit(request));
        Assert.Equal("finished", finished.State);
        var result = await other.Farm.Download($"jobs/{job.Id}/result");
        await other.Stop();

        thaw.SetResult();
        await staleCancel;
        var seen = await frozen.Ended(job);
        Assert.Equal((finished.State, finished.Ended), (seen.State, seen.Ended));
        await frozen.Restart();
        Assert.Equal(finished.Ended, Assert.Single(await frozen.Jobs()).Ended);
        Assert.Equal(result, await frozen.Farm.Download($"jobs/{job.Id}/result"));
    }

    [Fact]
    public async Task A_job_that_a_stale_queue_accepted_is_taken_up_by_the_other()
    {
        Thorough.Require();
        await using var current = await new TestServer().Start();
        var request = new JobBody("routes", await current.Upload("four-stations"));
        await current.Ended(await current.Submit(request));
        var stale = await new TestServer { State = current.State }.Start();
        stale.BeforeStoring = (_, key) =>
            key.StartsWith(JobRecord.Folder) ? throw new IOException() : Task.CompletedTask;
        var job = await stale.Submit(request with { Seed = 2 });
        stale.Die();
        await stale.Stop();

        var listed = await Daemon.Until(() => current.Jobs(), all => all is [{ Ended: not null }, _]);
        Assert.Equal((job.Id, "finished"), (listed[0].Id, listed[0].State));
    }

    [Fact]
    public async Task A_write_that_is_sent_twice_counts_once_and_an_overtaken_one_never()
    {
        using var folder = new TempFolder();
        var store = new FolderBlobStore(folder.Root);
        static PruneTurn Turn(string silo) => new(default, silo);
        var first = await store.Save("turn", Turn("a"), null);
        Assert.Equal(first, await store.Save("turn", Turn("a"), null));
        await store.Save("turn", Turn("b"), first.Version);

        await Assert.ThrowsAsync<OvertakenException>(() => store.Save("turn", Turn("c"), first.Version));
        await Assert.ThrowsAsync<OvertakenException>(() => store.Save("turn", Turn("c"), null));
        Assert.False(await store.DeleteVersion("turn", first.Version));
        Assert.Equal(Turn("b"), await store.Load<PruneTurn>("turn"));
    }

    [Fact]
    public async Task A_job_that_kills_its_silo_fails_with_the_cause_and_its_neighbours_finish()
    {
        Thorough.Require();
        await using var server = await new TestServer { Threads = 2 }.Start();
        var scenario = await server.Upload("four-stations");

        // Nothing runs until all three are in, and the neighbours store nothing while the poison may strike.
        server.BeforeStoring = (_, key) =>
            key.StartsWith(JobRecord.Folder) ? throw new IOException() : Task.CompletedTask;
        var jobs = new List<JobView>();
        for (var seed = 1; seed <= 3; seed++)
            jobs.Add(await server.Submit(new JobBody("routes", scenario, Seed: seed)));
        var poison = (await new FolderBlobStore(server.State.Root).Load<Ticket>(Ticket.KeyOf(jobs[1].Id)))!.Job!.Id;
        var deaths = 0;
        var isDead = false;
        async Task Strike(string verb, string key)
        {
            if (key == $"{ContentAddressing.Folder}/{poison}")
            {
                await Task.Delay(700);
                server.Die();
                isDead = true;
            }
            else if (verb == "write" && key.StartsWith(Journal.Root))
            {
                await Task.Delay(1500);
            }
        }
        server.BeforeStoring = Strike;

        async Task<JobView[]> Supervise()
        {
            if (isDead)
            {
                isDead = false;
                deaths++;
                await server.Restart();
            }
            return await server.Jobs();
        }
        var ended = await Daemon.Until(Supervise, all => all.All(job => job.Ended is not null) || deaths > 10);

        Assert.Equal(["finished", "failed", "finished"], ended.Select(job => job.State));
        Assert.Contains("lost 4 times in a row", ended[1].Error!.Message);
        Assert.Equal(Trial.MostLosses, deaths);
    }

    [Fact]
    public async Task Restarts_in_good_order_are_not_held_against_a_job()
    {
        Thorough.Require();
        await using var server = await new TestServer().Start();
        string[] oneLongUnit =
        [
            "search.evaluations=2000000000",
            "search.epoch_evaluations=2000000000",
            "search.islands=1",
        ];
        var job = await server.Submit(new JobBody("first-train", await server.Upload("first-trains"), oneLongUnit));
        for (var attempt = 1; attempt <= Trial.MostLosses + 1; attempt++)
        {
            job = await server.Until(job, now => now.Attempts == attempt && now.Stage == "evolving");
            Assert.Equal("running", job.State);
            await server.Restart();
        }
    }
}
