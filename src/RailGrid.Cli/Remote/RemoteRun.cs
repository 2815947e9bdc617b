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
        var uploaded = await farm.Upload(scenario);
        var job = await farm.Send<JobView>(HttpMethod.Post, "jobs", request with { Scenario = uploaded });
        Terminal.Say($"Job {job.Id} on {options.Farm}");
        using var interruption = new Interruption();
        farm.GiveUp = interruption.Token;
        return await Fetch(farm, job, folder, interruption.Token);
    }

    public static async Task<int> Fetch(RemoteFarm farm, JobView job, ResultFolder folder, CancellationToken cancel)
    {
        var route = RemoteFarm.Route("jobs", job.Id);
        async Task<JobStatus> Follow(Action<JobStatus> report)
        {
            while (job.Ended is null)
            {
                report(job.ToStatus());
                await Task.Delay(AskEvery, CancellationToken.None);
                job = cancel.IsCancellationRequested
                    ? await farm.Send<JobView>(HttpMethod.Post, $"{route}/cancel")
                    : await farm.Get<JobView>(route);
            }
            return job.ToStatus();
        }

        var status = job.Ended is null ? await new ProgressView(timeLimit: null).Show(Follow) : job.ToStatus();
        var packed = job.HasResult ? await farm.Download($"{route}/result") : null;
        var howToResume = status.State == JobState.OutOfTime ? "Submit it with a longer time limit" : "Submit it again";
        return Delivery.Write(status, packed, folder, howToResume);
    }
}
