using System.Diagnostics;
using System.Text.Json.Nodes;
using RailGrid.Cli;
using RailGrid.Clusters;
using RailGrid.Server;

namespace RailGrid.Benchmarks;

/// <summary>What one job, and one user, can get from a farm of two workers.</summary>
internal static class FarmSharingBenchmark
{
    private const int Turns = 5;
    private const int Islands = 256;

    /// <summary>
    /// Units that score two plans each, so that what is left is sending, journalling and merging them.
    /// </summary>
    private static readonly string[] EmptyUnits =
    [
        $"search.islands={Islands}",
        "search.population=2",
        "search.epoch_evaluations=2",
        "search.evaluations=100000",
        "search.patience=0",
    ];

    /// <summary>Each build has a cluster of its own, and they take turns. The first job warms a cluster up.</summary>
    public static async Task Units()
    {
        if (EarlierBuildBenchmark.BuildOrSkip() is not { } earlier)
            return;
        using var before = await Cluster.StartOf(earlier, workers: 2);
        using var now = await Cluster.StartOf(null, workers: 2);
        var rates = new List<(double Before, double Now)>();
        for (var seed = 0; seed <= Turns; seed++)
            rates.Add((await UnitsASecond(before, seed), await UnitsASecond(now, seed)));
        var rateBefore = Median(rates.Skip(1).Select(rate => rate.Before));
        var rateNow = Median(rates.Skip(1).Select(rate => rate.Now));
        Console.WriteLine(
            $"{rateNow:N0} empty units a second against {rateBefore:N0}: {rateNow / rateBefore:0.0} times"
        );
    }

    public static async Task Fairness()
    {
        using var cluster = await Cluster.Start(workers: 2);
        using var sweeper = await As(cluster, "sweeper");
        using var other = await As(cluster, "other");
        string[] planners = ["routes", "first-train"];
        var seed = 0;
        async Task<List<double>> Times(string planner)
        {
            var small = new JobBody(planner, await cluster.Upload(Laptop.ScenarioOf(planner)));
            var seconds = new List<double>();
            for (var turn = 0; turn < Turns; turn++)
            {
                seed++;
                seconds.Add(await Seconds(other, small with { Seed = seed }));
            }
            return seconds;
        }

        // The first turns warm the cluster up.
        var alone = new Dictionary<string, double>();
        foreach (var planner in planners.Concat(planners).Concat(planners))
            alone[planner] = Median(await Times(planner));

        static string Hundred(int from) => string.Join(',', Enumerable.Range(from, 100));
        var large = await cluster.Upload(Path.Combine(Cluster.Repository(), "examples", "guangzhou-line3-north"));
        var request = new JobBody(
            "routes",
            large,
            Vary: [$"trains.capacity={Hundred(1400)}", $"routes.step_s={Hundred(60)}"]
        );
        var sweep = await sweeper.Send<JobView>(HttpMethod.Post, "jobs", request);
        await cluster.Until(sweep, job => job.Done > 0.001);
        foreach (var planner in planners)
        {
            var beside = await Times(planner);
            Console.WriteLine(
                $"{planner} takes {alone[planner]:0.00} s alone. Beside the sweep: median "
                    + $"{Median(beside) / alone[planner]:0.0} times that, slowest "
                    + $"{beside.Max() / alone[planner]:0.0} times"
            );
        }
        sweep = await cluster.Until(sweep, _ => true);
        Console.WriteLine($"the sweep is {sweep.State}: {sweep.Stage}");
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    private static async Task<RemoteFarm> As(Cluster cluster, string user)
    {
        await cluster.Farm.Send<UserView>(HttpMethod.Put, $"users/{user}", new UserBody("planner"));
        var made = await cluster.Farm.Send<TokenView>(HttpMethod.Put, $"users/{user}/tokens/own", new TokenBody());
        return new RemoteFarm(cluster.Url, made.Token);
    }

    /// <summary>From sending the request until the farm has recorded the end.</summary>
    private static async Task<double> Seconds(RemoteFarm farm, JobBody request)
    {
        var sent = DateTimeOffset.UtcNow;
        var job = await farm.Send<JobView>(HttpMethod.Post, "jobs", request);
        job = await Daemon.Until(() => farm.Get<JobView>($"jobs/{job.Id}"), now => now.Ended is not null);
        return job.State == "finished"
            ? (job.Ended!.Value - sent).TotalSeconds
            : throw new UnreachableException($"{job}");
    }

    private static async Task<double> UnitsASecond(Cluster cluster, int seed)
    {
        var job = await cluster.Submit("first-train", Laptop.ScenarioOf("first-train"), seed, EmptyUnits);
        var seconds = await FarmBenchmark.Seconds(cluster, job);
        var result = await cluster.Farm.Get<JsonNode>($"jobs/{job.Id}/files/result.json");
        return Islands * (int)result["search"]!["epochs"]! / seconds;
    }
}
