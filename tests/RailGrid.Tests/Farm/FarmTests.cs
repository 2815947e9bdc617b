using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Tests.Farm;

public class FarmTests
{
    [Theory]
    [InlineData("routes", "guangzhou-line3-north", "routes.method=enumerate")]
    [InlineData("routes", "guangzhou-line3-north", "routes.method=evolve")]
    [InlineData("first-train", "first-trains", "search.islands=5")]
    public Task One_thread_two_threads_and_three_silos_give_the_same_bytes(
        string planner,
        string example,
        string setting
    ) => AssertSameBytesAnywhere(planner, Scenarios.Example(example, setting, "search.evaluations=12000"));

    [Fact]
    public async Task So_does_a_day_that_is_searched_in_parts()
    {
        Thorough.Require();
        using var metro = new GridMetro();
        await AssertSameBytesAnywhere(
            "day",
            metro.Read("search.evaluations=60000", "day.max_plans=3", "reliability.samples=2")
        );
    }

    private static async Task AssertSameBytesAnywhere(string planner, Scenario scenario)
    {
        async Task<Dictionary<string, byte[]>> Solve(int silos, int threads)
        {
            using var folder = new TempFolder();
            var store = new FolderBlobStore(folder.Root);
            var cluster = new List<LocalSilo>();
            while (cluster.Count < silos)
                cluster.Add(await LocalSilo.Start(store, threads, cluster.FirstOrDefault()));
            while (
                cluster.Exists(silo =>
                    silo.Services.Membership.GetApproximateSiloStatuses(onlyActive: true).Count < silos
                )
            )
            {
                await Task.Delay(20);
            }

            var job = await new JobSubmission(
                store,
                PlannerCatalogue.Named(planner),
                scenario,
                new Dictionary<string, string>(),
                1
            ).Single(scenario.Settings);
            var status = await cluster[0].Client.Run(job, null, _ => { }, CancellationToken.None);
            Assert.Equal((JobState.Finished, null), (status.State, status.Failure));
            Assert.All(cluster, silo =>
                Assert.True(silo.Services.Solvers.Started > 0, "a silo took no share of the work")
            );
            var files = ResultFiles.Unpack(await store.Get(status.Result!));
            foreach (var silo in cluster.AsEnumerable().Reverse())
                await silo.DisposeAsync();

            // The summary says how long the run took, and the report carries the summary.
            return files.Where(file => file.Key is not (ResultWriter.SummaryFile or "report.html")).ToDictionary();
        }

        var alone = await Solve(silos: 1, threads: 1);
        Assert.Equal(alone, await Solve(silos: 1, threads: 2));
        Assert.Equal(alone, await Solve(silos: 3, threads: 1));
    }

    [Fact]
    public async Task A_damaged_checkpoint_is_passed_over_and_a_whole_one_is_recalled()
    {
        using var folder = new TempFolder();
        var store = new FolderBlobStore(folder.Root);
        var step = new Step<int, int>("double", UnitKind.Task, (number, _) => 2 * number);
        Unit whole = step.Unit(1, _ => { });
        Unit damaged = step.Unit(2, _ => { });
        var journal = new Journal(store, "key");
        journal.Record(damaged, [4]);
        await journal.Flush();
        var path = Directory.GetFiles(folder["journals/key"]).Single();
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^9]);
        journal.Record(whole, [2]);
        await journal.Flush();

        var reopened = new Journal(store, "key");
        await reopened.Load();

        Assert.Equal([2], reopened.Recall(whole)!);
        Assert.Null(reopened.Recall(damaged));
    }

    [Theory]
    [InlineData("../outside")]
    [InlineData("/absolute")]
    [InlineData("jobs/a b")]
    public async Task A_key_cannot_name_a_path_outside_the_store(string key)
    {
        using var folder = new TempFolder();
        await Assert.ThrowsAsync<ArgumentException>(() => new FolderBlobStore(folder["store"]).Write(key, [1]));
    }
}
