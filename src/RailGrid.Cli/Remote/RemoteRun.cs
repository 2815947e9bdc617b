using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Cli;

/// <summary>Follows a job on a shared farm to its end, and brings its result home.</summary>
internal sealed class RemoteRun(RemoteFarm farm, ResultFolder folder)
{
    private static readonly TimeSpan AskEvery = TimeSpan.FromSeconds(0.3);

    /// <summary>By this the farm knows who waits for a job.</summary>
    private readonly string asClient = $"?client={Guid.NewGuid():N}";

    /// <summary>
    /// Ctrl-C cancels the job and writes its best front so far, as it does on a laptop, unless another waits for it.
    /// </summary>
    public static async Task<int> Run(RunOptions options, ScenarioFolder scenario, JobBody request)
    {
        using var farm = new RemoteFarm(options.Farm!, FarmOptions.Token);
        using var folder = Delivery.Open(options.Out);
        var run = new RemoteRun(farm, folder);
        var uploaded = await farm.Upload(scenario);
        var job = await farm.Send<JobView>(
            HttpMethod.Post,
            $"jobs{run.asClient}",
            request with
            {
                Scenario = uploaded,
            }
        );
        using var interruption = new Interruption();
        farm.GiveUp = interruption.Token;
        Terminal.Say($"Job {job.Id} on {options.Farm}");
        return await run.Fetch(job, interruption.Token);
    }

    public async Task<int> Fetch(JobView job, CancellationToken leave)
    {
        var route = RemoteFarm.Route("jobs", job.Id);
        async Task<JobStatus> Follow(Action<JobStatus> report)
        {
            while (job.Ended is null)
            {
                report(job.ToStatus());
                await Task.Delay(AskEvery, CancellationToken.None);
                var isLeaving = leave.IsCancellationRequested;
                job = isLeaving
                    ? await farm.Send<JobView>(HttpMethod.Post, $"{route}/leave{asClient}")
                    : await farm.Get<JobView>(route + asClient);
                if (isLeaving && !job.Stopping)
                    break;
            }
            return job.ToStatus();
        }

        var status = job.Ended is null ? await new ProgressView(timeLimit: null).Show(Follow) : job.ToStatus();
        if (job.Ended is null)
        {
            Terminal.Say(
                $"Someone else waits for job {job.Id}, so it carries on, and nothing was written. "
                    + "jobs fetch gets its result, and jobs cancel stops it for everyone."
            );
            return ExitCode.Interrupted;
        }
        var howToResume = status.State == JobState.OutOfTime ? "Submit it with a longer time limit" : "Submit it again";
        return job.HasResult
            ? await Download(route, status, howToResume)
            : await Delivery.Write(status, null, folder, howToResume);
    }

    /// <summary>Part by part. If the farm has to make a damaged one again, the list of parts is a new one.</summary>
    private async Task<int> Download(string route, JobStatus status, string howToResume)
    {
        Task<ResultPart[]> List() => farm.Get<ResultPart[]>($"{route}/parts");
        PackedPart Packed(ResultPart part) => new(part.Folder, () => farm.DownloadStream($"{route}/parts/{part.Hash}"));
        var parts = await List();
        while (true)
        {
            try
            {
                return await Delivery.Write(status, parts.Select(Packed), folder, howToResume);
            }
            catch (JobFailedException)
            {
                var now = await List();
                if (now.SequenceEqual(parts))
                    throw;
                parts = now;
            }
        }
    }
}
