using System.CommandLine;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class JobsCommand
{
    private const string ExampleId = "3f9c0a7e51b2d864";
    private static readonly Argument<string> Id = new("ID") { Description = "The job, as jobs list shows it." };
    private static readonly Option<string> Schedule = new("--schedule")
    {
        Description = "Only this schedule's jobs.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Gtfs = new("--gtfs")
    {
        Description = "Also writes the recommended plan's feed.",
        HelpName = "FEED.zip",
    };
    private static readonly Option<string> WholeFeed = new("--whole-feed")
    {
        Description = "Also writes the scenario's own feed, with the recommended plan in it.",
        HelpName = "FEED.zip",
    };
    private static readonly Option<string> Compared = new("--comparison")
    {
        Description = "Also writes the report of a schedule's plan against its previous one.",
        HelpName = "FILE.html",
    };

    private static readonly Option<double> Age = new("--older-than")
    {
        Description = "Days since a job ended.",
        HelpName = "DAYS",
        Required = true,
    };

    public static Command Create() =>
        new(
            "jobs",
            ScenarioOptions.Describe("Looks after the jobs of a shared farm.", "jobs list --farm http://127.0.0.1:8080")
        )
        {
            FarmOptions.Create(
                "list",
                "Lists jobs, newest first.",
                "jobs list --schedule weekly",
                [Schedule, .. FarmOptions.Paging, ScenarioOptions.Json],
                List
            ),
            FarmOptions.Create(
                "show",
                "Shows where a job stands.",
                $"jobs show {ExampleId}",
                [Id, ScenarioOptions.Json],
                async (farm, parsed) => Show(parsed, await farm.Get<JobView>(RouteOf(parsed)))
            ),
            FarmOptions.Create(
                "cancel",
                "Stops a job, which keeps its best front so far.",
                $"jobs cancel {ExampleId}",
                [Id],
                Cancel
            ),
            FarmOptions.Create(
                "fetch",
                "Writes a job's result, once it has ended.",
                $"jobs fetch {ExampleId} --out out/week",
                [Id, RunOptions.OutOption, Gtfs, WholeFeed, Compared],
                Fetch
            ),
            FarmOptions.Create(
                "prune",
                "Removes old jobs, and blobs that nothing needs.",
                "jobs prune --older-than 90",
                [Age],
                Prune
            ),
        };

    private static string RouteOf(ParseResult parsed) => RemoteFarm.Route("jobs", parsed.GetRequiredValue(Id));

    private static async Task<int> List(RemoteFarm farm, ParseResult parsed)
    {
        var filter = parsed.GetValue(Schedule) is { } name ? $"&schedule={Uri.EscapeDataString(name)}" : "";
        var jobs = await farm.Get<JobView[]>($"jobs?{FarmOptions.Page(parsed)}{filter}");
        static string[] Row(JobView job) =>
            [
                job.Id,
                job.Name,
                job.Request.Problem,
                job.State,
                $"{job.Done:0%}",
                $"{job.Plans}",
                FarmOptions.When(job.Submitted),
                job.MadeBy ?? "",
            ];
        string[] header = ["id", "name", "problem", "state", "done", "plans", "submitted", "by"];
        return FarmOptions.Print(parsed, jobs, header, jobs.Select(Row), "There are no jobs.");
    }

    private static int Show(ParseResult parsed, JobView job)
    {
        string?[][] facts =
        [
            ["name", job.Name],
            ["problem", job.Request.Problem],
            ["state", job.State],
            ["progress", job.Ended is null ? $"{job.Done:0%}, {job.Stage}" : null],
            ["plans", $"{job.Plans}"],
            ["evaluations", $"{job.Evaluations:N0}"],
            ["set", string.Join(' ', job.Request.Set ?? [])],
            ["vary", string.Join(' ', job.Request.Vary ?? [])],
            ["demand", job.Request.Demand],
            ["schedule", job.Schedule],
            ["submitted", FarmOptions.When(job.Submitted)],
            ["by", job.MadeBy],
            ["ended", FarmOptions.When(job.Ended)],
            ["silo", job.Silo],
            ["note", job.Note],
            ["comparison", job.Comparison?.Answer],
            ["error", job.Error?.Message.ReplaceLineEndings(" ")],
        ];
        var known = facts.Where(fact => !string.IsNullOrEmpty(fact[1]));
        return FarmOptions.Print(parsed, job, ["job", job.Id], known.Select(string[] (fact) => [fact[0]!, fact[1]!]));
    }

    private static async Task<int> Cancel(RemoteFarm farm, ParseResult parsed)
    {
        var job = await farm.Send<JobView>(HttpMethod.Post, $"{RouteOf(parsed)}/cancel");
        Terminal.Result(
            job.Ended is null
                ? $"Job {job.Id} is stopping. jobs fetch gets its best front so far."
                : $"Job {job.Id} is {job.State}."
        );
        return ExitCode.Done;
    }

    private static async Task<int> Fetch(RemoteFarm farm, ParseResult parsed)
    {
        var job = await farm.Get<JobView>(RouteOf(parsed));
        using var folder = Delivery.Open(parsed.GetPath(RunOptions.OutOption));

        // Here a job that was cancelled is no interruption: its result is what was asked for.
        var code = await new RemoteRun(farm, folder).Fetch(job, CancellationToken.None);
        if (code == ExitCode.Interrupted)
            code = (await farm.Get<JobView>(RouteOf(parsed))).HasResult ? ExitCode.Done : ExitCode.BadInput;
        if (code != ExitCode.Done)
            return code;

        if ((await farm.Get<JobView>(RouteOf(parsed))).Comparison is { } comparison)
            Terminal.Result(comparison.Answer);
        await SaveIfAsked(farm, parsed, Gtfs, "gtfs");
        await SaveIfAsked(farm, parsed, Compared, "comparison.html");
        await SaveIfAsked(farm, parsed, WholeFeed, "whole-feed");
        if (parsed.GetValue(WholeFeed) is not null)
            await TellOfWholeFeed(farm, parsed);
        return code;
    }

    private static async Task TellOfWholeFeed(RemoteFarm farm, ParseResult parsed)
    {
        var said = await farm.Send<FeedNotesView>(HttpMethod.Get, $"{RouteOf(parsed)}/whole-feed/notes");
        Array.ForEach(said.Warnings, warning => Terminal.Warn(warning));
        Array.ForEach(said.Notes, note => Terminal.Result($"- {note}"));
    }

    private static async Task SaveIfAsked(RemoteFarm farm, ParseResult parsed, Option<string> option, string route)
    {
        if (parsed.GetValue(option) is null)
            return;
        var path = parsed.GetPath(option);
        var contents = await farm.Download($"{RouteOf(parsed)}/{route}");
        StagedFiles.WriteOne(path, stream => stream.Write(contents));
    }

    private static async Task<int> Prune(RemoteFarm farm, ParseResult parsed)
    {
        // JSON has no infinity, so one is sent as another number that the farm refuses.
        var days = double.IsFinite(parsed.GetValue(Age)) ? parsed.GetValue(Age) : -1;
        var pruned = await farm.Send<Pruned>(HttpMethod.Post, "prune", new PruneBody(days));
        Terminal.Result($"Removed {pruned.Jobs:N0} jobs, {pruned.Scenarios:N0} scenarios and {pruned.Blobs:N0} blobs.");
        if (pruned.SetAside > 0)
        {
            Terminal.Warn(
                $"{pruned.SetAside:N0} damaged files lie in the farm's folder {Damage.Folder}/. Its log names each."
            );
        }
        return ExitCode.Done;
    }
}
