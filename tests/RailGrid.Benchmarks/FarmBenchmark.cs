using System.Diagnostics;
using System.Text.Json.Nodes;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Benchmarks;

/// <summary>The farm as real processes on Azurite, all on this machine.</summary>
internal static class FarmBenchmark
{
    private static string Example(string name) => Path.Combine(Cluster.Repository(), "examples", name);

    /// <summary>
    /// Each job has a seed of its own, so that none is answered from another's checkpoint. The search is exact, so the
    /// work is the same.
    /// </summary>
    public static async Task Scaling(Bench bench)
    {
        using var cluster = await Cluster.Start(workers: 1);
        var seed = 0;
        Task<JobView> Submit(string problem, string scenario, string[] settings)
        {
            seed++;
            return cluster.Submit(problem, scenario, seed, settings);
        }
        async Task<double> Measure()
        {
            var bengaluru = bench.Data("bengaluru-week");
            string[] exact = [.. EnumerationBenchmark.Peak, "routes.method=enumerate"];

            // A silo that has served for a while has its code compiled.
            await Seconds(cluster, await Submit("routes", bengaluru, [.. exact, "routes.max_routings=2"]));
            var job = await Submit("routes", bengaluru, [.. exact, "period.start=07:00", "period.end=15:00"]);
            return await Seconds(cluster, job);
        }

        var one = await Measure();
        await cluster.AddWorkers(1);
        await cluster.Settle();
        var two = await Measure();
        Console.WriteLine($"one silo {one:0.0} s, two silos {two:0.0} s: {one / two:0.00} times as fast");
    }

    /// <summary>
    /// Checks the <see cref="Replay"/> of a large day on one silo against that run, and against two silos.
    /// </summary>
    public static async Task Replayed(Bench bench)
    {
        using var cluster = await Cluster.Start(workers: 1);
        var metro = LargeBenchmark.Metro(bench, seed: 1);
        var job = await cluster.Submit("day", metro, 1);
        var one = await Seconds(cluster, job);
        var recorded = await cluster.Farm.Get<JsonNode>($"jobs/{job.Id}/files/result.json");
        Console.WriteLine($"one silo {one:0.0} s, replayed {Replay.Seconds(recorded, 1):0.0} s");

        await cluster.AddWorkers(1);
        await cluster.Settle();
        var two = await Seconds(cluster, await cluster.Submit("day", metro, 2));
        Console.WriteLine($"two silos {two:0.0} s, replayed {Replay.Seconds(recorded, 2):0.0} s");
    }

    public static async Task Load()
    {
        using var cluster = await Cluster.Start(workers: 2);
        var first = await cluster.Ended(await cluster.Submit("routes", Example("four-stations"), 1));
        var clock = Stopwatch.StartNew();
        var (jobs, calls) = await ManyClients.Visit(cluster, first.Request);
        var seconds = clock.Elapsed.TotalSeconds;
        var atOnce = jobs.Count(job => job is { State: "finished", Attempts: 1 });
        var load = await cluster.Farm.Get<FarmLoad>("farm");
        Console.WriteLine(
            $"{atOnce} of {jobs.Length} jobs finished at the first attempt in {seconds:0} s; "
                + $"{calls.Length} status calls: median {calls[calls.Length / 2]:0} ms, "
                + $"99th percentile {calls[calls.Length * 99 / 100]:0} ms; {load.Silos.Length} of 2 silos alive"
        );
    }

    /// <summary>From the kill, or from storage coming back, until the job has passed where it was.</summary>
    public static async Task Recovery()
    {
        using var cluster = await Cluster.Start(workers: 2);
        foreach (var (seed, (fault, strike)) in Faults.All.Index())
        {
            await cluster.AddWorkers(2 - cluster.Workers.Count);
            await cluster.Settle();
            string[] endless = ["search.evaluations=2000000000", "search.patience=0", "search.epoch_evaluations=20000"];
            var submitted = await cluster.Submit("first-train", Example("first-trains"), seed, endless);
            var job = await cluster.Until(submitted, now => now.Evaluations > 0);
            var clock = Stopwatch.StartNew();
            await strike(cluster, job);
            if (fault.StartsWith("storage", StringComparison.Ordinal))
                clock.Restart();
            await Task.Delay(1000);
            var stalled = await cluster.Until(job, _ => true);
            await cluster.Until(job, now => now.Evaluations > Math.Max(job.Evaluations, stalled.Evaluations));
            Console.WriteLine($"{fault}: work resumed within {clock.Elapsed.TotalSeconds:0} s");
            await cluster.Ended(await cluster.Farm.Send<JobView>(HttpMethod.Post, $"jobs/{job.Id}/cancel"));
        }
    }

    /// <summary>Asks seldom, since this process and the api node take their time from the same two cores.</summary>
    public static async Task<double> Seconds(Cluster cluster, JobView job)
    {
        while (job.Ended is null)
        {
            await Task.Delay(3000);
            job = await cluster.Farm.Get<JobView>($"jobs/{job.Id}");
        }
        if (job.State != "finished")
            throw new InvalidOperationException(cluster.Log);
        return (job.Ended - job.Started)!.Value.TotalSeconds;
    }
}
