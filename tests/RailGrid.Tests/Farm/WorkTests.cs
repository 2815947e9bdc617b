using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Tests.Farm;

/// <summary>What a job takes in time and memory.</summary>
public class WorkTests
{
    private const double Gigabyte = 1 << 30;

    [Fact]
    public void The_critical_path_has_each_rounds_longest_unit_and_the_cpu_time_has_all()
    {
        var ledger = new WorkLedger();
        ledger.AddRound([1, 4, 2]);
        ledger.AddRound([]);
        ledger.AddRound([3]);
        Assert.Equal((10, 7), (ledger.CpuSeconds, ledger.CriticalPathSeconds));
        Assert.Equal("[[3,7,4],[1,3,3]]", ledger.ToJson()["rounds"]!.ToJsonString());
    }

    [Fact]
    public async Task A_result_has_the_times_of_its_rounds_down_to_the_writing_of_each_plan()
    {
        using var folder = new TempFolder();
        var store = new FolderBlobStore(folder.Root);
        var scenario = Scenarios.Example("four-stations");
        var submission = new JobSubmission(
            store,
            PlannerCatalogue.Named("routes"),
            scenario,
            new Dictionary<string, string>(),
            1
        );
        var job = await submission.Single(scenario.Settings);
        using var solvers = new SolverThreads(2);
        var status = await SoloRun.Run(
            job.Id,
            new Workshop(store, solvers, new JobCache(store), "test"),
            null,
            _ => { },
            CancellationToken.None
        );

        var result = JsonNode.Parse(ResultFiles.Unpack(await store.Get(status.Result!))[ResultWriter.SummaryFile])!;
        var rounds = result["work"]!["rounds"]!.AsArray();
        double With(int column) =>
            (double)result["work"]!["coordinator_seconds"]! + rounds.Sum(round => (double)round![column]!);
        Assert.Equal(With(1), (double)result["cpu_seconds"]!, 0.01);
        Assert.Equal(With(2), (double)result["critical_path_seconds"]!, 0.01);
        Assert.Equal(result["plans"]!.AsArray().Count, (int)rounds[^1]![0]!);
    }

    [Theory]
    [InlineData(4, 8.0, null)]
    [InlineData(4, 5.0, "on 4 threads, and there is 5.0 GB. Use --threads 2")]
    [InlineData(1, 2.0, "need at least 2.5 GB of memory, and there is 2.0 GB. Shorten the period")]
    public void A_problem_that_cannot_fit_is_refused_with_its_size_and_what_would_help(
        int threads,
        double gigabytes,
        string? words
    )
    {
        var need = new MemoryNeed("900 stations", Shared: Gigabyte, EachThread: 1.5 * Gigabyte);
        var error = Record.Exception(() => need.Require(threads, gigabytes * Gigabyte));
        Assert.Equal(words is null, error is null);
        if (words is not null)
        {
            Assert.All(["900 stations", words], part =>
                Assert.Contains(part, Assert.IsType<InputException>(error).Message)
            );
        }
    }

    [Theory]
    [InlineData("day")]
    [InlineData("routes")]
    public void Thousands_of_stations_that_are_all_destinations_need_gigabytes_and_a_city_does_not(string planner)
    {
        using var folder = new TempFolder();
        var stations = Enumerable.Range(0, 4000).ToList();
        var calls = Enumerable
            .Range(0, 99)
            .SelectMany(line =>
                Enumerable.Range(0, 41).Select(call => $"L{line},0,s{40 * line + call},{(call == 0 ? 0 : 60)},20\n")
            );
        folder.Write("stations.csv", "station\n" + string.Concat(stations.Select(station => $"s{station}\n")));
        folder.Write("lines.csv", "line,direction,station,run_s,dwell_s\n" + string.Concat(calls));
        folder.Write(
            "demand.csv",
            "origin,destination,passengers\n" + string.Concat(stations.Skip(1).Select(station => $"s0,s{station},5\n"))
        );
        folder.Write("scenario.toml", "[period]\nstart = \"08:00\"\nend = \"09:00\"\n[routes]\nmax_routings = 100\n");
        void Require(Scenario scenario, double gigabytes) =>
            PlannerCatalogue.Named(planner).Pose(scenario).Memory!.Require(threads: 1, gigabytes * Gigabyte);

        Assert.Contains(
            "4,000 stations",
            Assert.Throws<InputException>(() => Require(Scenarios.Read(folder.Root), 2)).Message
        );
        Require(Scenarios.Example("riverton"), 0.1);
    }

    [Theory]
    [InlineData(0.0, 9.0, true)]
    [InlineData(0.0, 5.0, false)]
    [InlineData(8.9, 9.0, false)]
    public void A_native_solver_is_stopped_only_if_memory_is_short_and_it_took_it(
        double before,
        double after,
        bool isStopped
    )
    {
        var held = before;
        using var interrupted = new ManualResetEventSlim();
        var watch = new NativeSolve(() => held * 10 * Gigabyte, 100 * Gigabyte);
        bool Solve()
        {
            held = after;
            return interrupted.Wait(isStopped ? 60_000 : 300);
        }

        var error = Record.Exception(() => Assert.False(watch.Watch(Solve, interrupted.Set, CancellationToken.None)));
        Assert.Equal(isStopped ? typeof(InsufficientMemoryException) : null, error?.GetType());
    }

    [Fact]
    public void Running_out_of_memory_all_the_same_is_no_fault_of_the_program()
    {
        var failure = Failure.Of(new InsufficientMemoryException());
        Assert.Equal(FailureKind.BadInput, failure.Kind);
        Assert.Contains("does not fit", failure.Message);
    }
}
