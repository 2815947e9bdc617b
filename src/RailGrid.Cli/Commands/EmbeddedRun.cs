using System.Text.Json.Nodes;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Cli;

/// <summary>Runs a job on a silo inside this process, with its store inside the result folder.</summary>
internal sealed class EmbeddedRun : IDisposable
{
    private readonly RunOptions options;
    private readonly Interruption interruption = new();
    private readonly FolderBlobStore store;
    private readonly Task<LocalSilo> silo;

    /// <summary>Starts the silo at once, so that it comes up while the inputs are read. It is never stopped: nothing it holds outlives the process.</summary>
    public EmbeddedRun(RunOptions options)
    {
        this.options = options;
        store = new FolderBlobStore(ResultFolder.StoreIn(options.Out));
        silo = Task.Run(() => LocalSilo.Start(store, options.Threads));
    }

    /// <summary>Stores the job through <paramref name="submit"/>, runs it, writes and shows its result, and returns the exit code.</summary>
    public async Task<int> Run(Func<IBlobStore, Task<JobRef>> submit)
    {
        using var folder = new ResultFolder(options.Out) { KeepCheckpoints = Directory.Exists(ResultFolder.StoreIn(options.Out)) };
        var job = await submit(store);
        var farm = (await silo).Client;
        var status = await new ProgressView(options.TimeLimit).Show(report => farm.Run(job, options.TimeLimit, report, interruption.Token));
        if (status.Failure is { } failure) return ExitCode.Report(failure);

        folder.KeepCheckpoints = true;
        if (status.Result is null)
        {
            Terminal.Say("Stopped before there was a result, so nothing was written. Run the command again to carry on.");
            return ExitCode.Interrupted;
        }
        var files = await farm.Fetch(status.Result);
        var finished = status.State == JobState.Finished;
        var written = folder.Write(files, finished);
        folder.KeepCheckpoints = !finished;

        var (result, code) = (JsonNode.Parse(files[ResultWriter.SummaryFile])!, ExitCode.Done);
        if ((result["points"] ?? result["days"]) is JsonArray points) code = PointsTable.Print(result, points);
        else FrontTable.Print(result);
        Terminal.Result($"Written to {written}{(written == options.Out ? "" : ", since a finished result is never replaced by an unfinished one")}");
        if (!finished) Terminal.Say("The search was stopped early. Run the command again to carry on from its checkpoint.");
        return status.State == JobState.Interrupted ? ExitCode.Interrupted : code;
    }

    public void Dispose() => interruption.Dispose();
}
