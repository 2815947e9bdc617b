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
        async Task<double> Seconds(string scenario, params string[] settings)
        {
            // Asking seldom, since this process and the api node take their time from the same two cores.
            var job = await cluster.Submit("routes", scenario, ++seed, settings);
            for (; job.Ended is null; job = await cluster.Until(job, _ => true))
                await Task.Delay(3000);
            return job.State == "finished"
                ? (job.Ended - job.Started)!.Value.TotalSeconds
                : throw new InvalidOperationException(cluster.Log);
        }
        async Task<double> Measure()
        {
            // A silo that has served for a while has its code compiled.
            await Seconds(
                bench.Data("bengaluru-week"),
                [.. EnumerationBenchmark.Peak, "routes.method=enumerate", "routes.max_routings=2"]
            );
            return await Seconds(
                bench.Data("bengaluru-week"),
                [.. EnumerationBenchmark.Peak, "routes.method=enumerate", "period.start=07:00", "period.end=15:00"]
            );
        }

        var one = await Measure();
        await cluster.AddWorkers(1);
        await cluster.Settle();
        var two = await Measure();
        Console.WriteLine($"one silo {one:0.0} s, two silos {two:0.0} s: {one / two:0.00} times as fast");

        // Units of almost no work, so that what is left is sending, journalling and merging them.
        foreach (var islands in new[] { 256, 256, 8 })
        {
            var before = (await cluster.Settle()).Silos.Sum(silo => silo.Started);
            var job = await cluster.Ended(
                await cluster.Submit(
                    "first-train",
                    Example("first-trains"),
                    ++seed,
                    $"search.islands={islands}",
                    "search.population=2",
                    "search.epoch_evaluations=4",
                    "search.evaluations=40000",
                    "search.patience=0"
                )
            );
            var epochs = (int)
                (await cluster.Farm.Get<JsonNode>($"jobs/{job.Id}/files/result.json"))["search"]!["epochs"]!;
            var milliseconds = (job.Ended - job.Started)!.Value.TotalMilliseconds;
            await Task.Delay(1500);
            var units = (await cluster.Settle()).Silos.Sum(silo => silo.Started) - before - epochs;
            Console.WriteLine(
                $"{islands} islands: {units:N0} empty units in {epochs} rounds, {milliseconds / units:0.00} ms a unit, {milliseconds / epochs:0.0} ms a round"
            );
        }
    }

    public static async Task Load()
    {
        using var cluster = await Cluster.Start(workers: 2);
        var first = await cluster.Ended(await cluster.Submit("routes", Example("four-stations"), 1));
        var clock = Stopwatch.StartNew();
        var (jobs, calls) = await Crowd.Visit(cluster, first.Request);
        Console.WriteLine(
            $"{jobs.Count(job => job is { State: "finished", Attempts: 1 })} of {jobs.Length} jobs finished at the first attempt in {clock.Elapsed.TotalSeconds:0} s; "
                + $"{calls.Length} status calls: median {calls[calls.Length / 2]:0} ms, 99th percentile {calls[calls.Length * 99 / 100]:0} ms; "
                + $"{(await cluster.Farm.Get<FarmLoad>("farm")).Silos.Length} of 2 silos alive"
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
            var job = await cluster.Until(
                await cluster.Submit(
                    "first-train",
                    Example("first-trains"),
                    seed,
                    "search.evaluations=2000000000",
                    "search.patience=0",
                    "search.epoch_evaluations=20000"
                ),
                now => now.Evaluations > 0
            );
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
}
