using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Cli;

/// <summary>Runs a job on a silo inside this process, with its store inside the result folder.</summary>
internal static class EmbeddedRun
{
    /// <summary>
    /// The silo comes up while the inputs are read. It is never stopped: nothing it holds outlives the process.
    /// </summary>
    public static async Task<int> Run(RunOptions options, Func<JobOrder> read)
    {
        using var interruption = new Interruption();
        var store = new FolderBlobStore(ResultFolder.StoreIn(options.Out));
        var jobs = new JobCache(store);
        var silo = Task.Run(() => LocalSilo.Start(store, options.Threads, jobs: jobs));
        var order = read();

        using var folder = Delivery.Open(options.Out);
        var job = await order.Store(store, options.Seed);
        using var ready = new CancellationTokenSource();
        var siloIsUp = ready.Token;
        var spareCore = options.Threads > 1 && !job.IsSweep;
        if (spareCore)
            new Thread(() => jobs.WarmUp(job.Id, siloIsUp)) { IsBackground = true }.Start();
        var farm = (await silo).Client;
        await ready.CancelAsync();
        var status = await new ProgressView(options.TimeLimit).Show(report =>
            farm.Run(job, options.TimeLimit, report, interruption.Token)
        );
        // Checkpoints are kept until a finished result is safely written.
        if (status.Failure is null)
            folder.KeepCheckpoints = true;
        var packed = status.Result is null ? null : await store.Get(status.Result);
        var code = Delivery.Write(status, packed, folder, "Run the command again");
        if (status.State == JobState.Finished)
            folder.KeepCheckpoints = false;
        return code;
    }
}
