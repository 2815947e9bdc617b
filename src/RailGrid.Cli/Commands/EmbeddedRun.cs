using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Cli;

/// <summary>Runs a job inside this process, with its store inside the result folder.</summary>
internal static class EmbeddedRun
{
    /// <param name="read">Finds the input's faults, and returns what stores the job.</param>
    public static async Task<int> Run(RunOptions options, Func<Func<IBlobStore, Task<JobRef>>> read)
    {
        var began = Stopwatch.GetTimestamp();
        using var interruption = new Interruption();
        var store = new WatchedStore(
            new FolderBlobStore(ResultFolder.StoreIn(options.Out)),
            "the result folder",
            NullLogger.Instance
        );
        var submit = read();
        using var folder = Delivery.Open(options.Out);
        var job = await submit(store);

        // Only a sweep needs grains. Neither its silo nor the threads are stopped: nothing they hold outlives the
        // process.
        var farm = job.IsSweep ? (await LocalSilo.Start(store, options.Threads)).Client : null;
        var timeLeft = options.TimeLimit - Stopwatch.GetElapsedTime(began);
        Workshop Workshop() => new(store, new SolverThreads(options.Threads), new JobCache(store));
        var status = await new ProgressView(timeLeft).Show(report =>
            farm?.Run(job, () => Allotment.Sole, timeLeft, report, interruption.Token)
            ?? SoloRun.Run(job.Id, Workshop(), timeLeft, report, interruption.Token)
        );

        // Checkpoints are kept until a finished result is safely written.
        if (status.Failure is null)
            folder.KeepCheckpoints = true;
        var result = status.Result is null ? null : await StoredResult.Of(store, status);
        var code = await Delivery.Write(status, result?.Packed, folder, "Run the command again");
        if (status is { State: JobState.Finished, Holes: 0 })
            folder.KeepCheckpoints = false;
        return code;
    }
}
