using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Cli;

/// <summary>Follows a job on a shared farm to its end, and brings its result home.</summary>
internal static class RemoteRun
{
    private static readonly TimeSpan AskEvery = TimeSpan.FromSeconds(0.3);

    /// <summary>Ctrl-C cancels the job, and writes its best front so far, as it does on a laptop.</summary>
    public static async Task<int> Run(RunOptions options, ScenarioFolder scenario, JobBody request)
    {
        using var farm = new RemoteFarm(options.Farm!, FarmOptions.Token);
        using var folder = Delivery.Open(options.Out);
        var job = await farm.Send<JobView>(
            HttpMethod.Post,
            "jobs",
            request with
            {
                Scenario = await farm.Upload(scenario),
            }
        );
        Terminal.Say($"Job {job.Id} on {options.Farm}");
        using var interruption = new Interruption();
        farm.GiveUp = interruption.Token;
        return await Fetch(farm, job, folder, interruption.Token);
    }

    public static async Task<int> Fetch(RemoteFarm farm, JobView job, ResultFolder folder, CancellationToken cancel)
    {
        var route = RemoteFarm.Route("jobs", job.Id);
        var status = job.Ended is not null
            ? job.ToStatus()
            : await new ProgressView(null).Show(async report =>
            {
                while (job.Ended is null)
                {
                    report(job.ToStatus());
                    await Task.Delay(AskEvery, CancellationToken.None);
                    job = await (
                        cancel.IsCancellationRequested
                            ? farm.Send<JobView>(HttpMethod.Post, $"{route}/cancel")
                            : farm.Get<JobView>(route)
                    );
                }
                return job.ToStatus();
            });
        var packed = job.HasResult ? await farm.Download($"{route}/result") : null;
        return Delivery.Write(
            status,
            packed,
            folder,
            status.State == JobState.OutOfTime ? "Submit it with a longer time limit" : "Submit it again"
        );
    }
}
