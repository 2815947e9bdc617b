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
    )
    {
        Thorough.Require();
        return AssertSameBytesAnywhere(planner, Scenarios.Example(example, setting, "search.evaluations=12000"));
    }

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
            while (cluster.Exists(silo => silo.Services.Roster.Usable.Count < silos))
                await Task.Delay(20);

            var job = await new JobSubmission(
                store,
                PlannerCatalogue.Named(planner),
                scenario,
                new Dictionary<string, string>(),
                1
            ).Single(scenario.Settings);
            var status = await cluster[0].Client.Run(job, () => Allotment.Sole, null, _ => { }, CancellationToken.None);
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
        var step = new Step<int, int>("double", (number, _) => 2 * number);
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

    [Fact]
    public async Task A_lot_that_turns_out_long_hands_back_its_other_units_and_a_failure_names_the_worker()
    {
        using var folder = new TempFolder();
        var store = new FolderBlobStore(folder.Root);
        var scenario = Scenarios.Example(
            "first-trains",
            "search.islands=3",
            "search.epoch_evaluations=60000",
            "search.evaluations=180000"
        );
        var planner = PlannerCatalogue.Named("first-train");
        var job = await new JobSubmission(store, planner, scenario, new Dictionary<string, string>(), 1).Single(
            scenario.Settings
        );
        var units = planner.Take(scenario).Begin(1).Rounds().First().Units;
        var lot = new Lot(
            job.Id,
            units[0].Step.Name,
            [.. Enumerable.Repeat(units[0].Input, 1000)],
            Allotment.Sole.Share,
            null
        );
        using var solvers = new SolverThreads(1);
        var workshop = new Workshop(store, solvers, new JobCache(store), "north");

        Assert.InRange((await workshop.Run(lot, CancellationToken.None)).Results.Length, 1, 999);
        var failed = await workshop.Run(
            lot with
            {
                Inputs =
                [
                    [],
                ],
            },
            CancellationToken.None
        );
        Assert.StartsWith("on worker north, ", failed.Failure!.Message);
    }

    /// <summary>Windows refuses to move a file over one that is open.</summary>
    [Fact]
    public async Task A_blob_that_is_written_again_stays_the_same_file_unless_it_was_damaged()
    {
        using var folder = new TempFolder();
        var store = new FolderBlobStore(folder.Root);
        var hash = await store.Put([1, 2, 3]);
        var path = folder[$"blobs/{hash}"];
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
        await using (var open = (FileStream)await store.GetStream(hash))
        {
            await store.Put([1, 2, 3]);
            Assert.NotEqual(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(open.SafeFileHandle));
        }

        File.WriteAllBytes(path, [1]);
        await store.Put([1, 2, 3]);
        Assert.Equal([1, 2, 3], await store.Get(hash));
        Assert.Single(Directory.GetFiles(folder["blobs"]));
    }

    [Fact]
    public void A_solver_library_that_cannot_be_loaded_is_named_and_is_no_fault_of_the_files()
    {
        var failure = Failure.Of(new TypeInitializationException("PINVOKE", new DllNotFoundException()));
        Assert.Equal(FailureKind.Unfit, failure.Kind);
        Assert.StartsWith("OR-Tools, the solver library that this job needs, could not be loaded", failure.Message);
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
