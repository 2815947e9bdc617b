using System.CommandLine;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class ScheduleCommand
{
    private const string Example =
        "schedule add weekly day metro --cron \"0 22 * * SUN\" --time-zone Asia/Kolkata --demand ridership";
    private static readonly Argument<string> Name = new("NAME") { Description = "The schedule's name." };
    private static readonly Argument<string> Problem = new Argument<string>("PROBLEM")
    {
        Description = "The planner. day plans all seven days.",
    }.AcceptOnlyFromAmong([
        .. PlannerCatalogue.All.Where(planner => planner.WholeWeek is not null).Select(planner => planner.Name),
    ]);
    private static readonly Option<string> Cron = new("--cron")
    {
        Description = "Minute, hour, day, month and weekday.",
        HelpName = "EXPRESSION",
        Required = true,
    };
    private static readonly Option<string> Zone = new("--time-zone")
    {
        Description = "Of the cron expression.",
        HelpName = "ZONE",
        DefaultValueFactory = _ => "UTC",
    };
    private static readonly Option<string> Demand = new("--demand")
    {
        Description = "Plans on the newest demand uploaded under this name.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Feed = new("--feed")
    {
        Description = "The feed that the scenario was imported from, for jobs fetch --whole-feed.",
        HelpName = "FEED.zip",
    };
    private static readonly Option<bool> Replace = new("--replace")
    {
        Description = "Replaces a schedule of the same name.",
    };

    private static readonly Option<bool> CancelJobs = new("--cancel-jobs")
    {
        Description = "Also stops its jobs that are running or waiting.",
    };

    public static Command Create() =>
        new("schedule", ScenarioOptions.Describe("Has a shared farm plan the week again and again.", Example))
        {
            FarmOptions.Create(
                "add",
                "Uploads a scenario, and plans its week at every tick.",
                Example,
                [
                    Name,
                    Problem,
                    ScenarioOptions.Folder,
                    Cron,
                    Zone,
                    Demand,
                    Feed,
                    Replace,
                    ScenarioOptions.Set,
                    RunOptions.SeedOption,
                    RunOptions.EffortOption,
                    RunOptions.TimeLimitOption,
                ],
                Add
            ),
            FarmOptions.Create(
                "list",
                "Lists schedules, with their next tick and last job.",
                "schedule list",
                [ScenarioOptions.Json],
                List
            ),
            FarmOptions.Create(
                "remove",
                "Removes a schedule. Its jobs stay.",
                "schedule remove weekly",
                [Name, CancelJobs],
                Remove
            ),
        };

    private static string RouteOf(ParseResult parsed)
    {
        UserNames.Require(parsed.GetRequiredValue(Name), Name.Name);
        return RemoteFarm.Route("schedules", parsed.GetRequiredValue(Name));
    }

    private static async Task<int> Add(RemoteFarm farm, ParseResult parsed)
    {
        var route = RouteOf(parsed);
        var folder = ScenarioOptions.Open(parsed);
        var demand = parsed.GetValue(Demand);
        var limit = TimeLimits.Of(parsed.GetValue(RunOptions.TimeLimitOption), RunOptions.TimeLimitOption.Name);
        // Reading it here finds faults before anything is sent, and shows which files the jobs need.
        folder.Read();
        var scenario = await farm.Upload(folder);
        if (parsed.GetValue(Feed) is { } feed)
            await farm.Upload<ScenarioView>(HttpMethod.Put, $"scenarios/{scenario}/feed", InputFile.At(feed));
        var body = new ScheduleBody(
            parsed.GetRequiredValue(Cron),
            parsed.GetRequiredValue(Problem),
            scenario,
            parsed.GetRequiredValue(Zone),
            demand,
            ScenarioOptions.Overrides(parsed),
            parsed.GetValue(RunOptions.SeedOption),
            limit?.TotalSeconds
        );
        var schedule = await farm.Send<ScheduleView>(
            HttpMethod.Put,
            $"{route}?replace={parsed.GetValue(Replace)}",
            body
        );
        if (demand is not null && !(await farm.Get<DemandView[]>("demand")).Any(known => known.Name == demand))
            Terminal.Warn($"No demand is named '{demand}' yet. Ticks fail until railgrid demand upload gives it some.");
        Terminal.Result($"Schedule '{schedule.Name}' next runs at {FarmOptions.When(schedule.Next)}.");
        return ExitCode.Done;
    }

    private static async Task<int> List(RemoteFarm farm, ParseResult parsed)
    {
        var schedules = await farm.Get<ScheduleView[]>("schedules");
        static string[] Row(ScheduleView schedule) =>
            [
                schedule.Name,
                schedule.Request.Problem,
                schedule.Cron,
                schedule.TimeZone,
                schedule.Request.Demand ?? "",
                FarmOptions.When(schedule.Next),
                $"{schedule.Last?.Id} {schedule.Last?.State}",
                schedule.MadeBy ?? "",
            ];
        string[] header = ["name", "problem", "cron", "time zone", "demand", "next", "last job", "by"];
        return FarmOptions.Print(parsed, schedules, header, schedules.Select(Row), "There are no schedules.");
    }

    private static async Task<int> Remove(RemoteFarm farm, ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(Name);
        var route = RouteOf(parsed);
        var open = (await farm.Get<ScheduleView[]>("schedules")).FirstOrDefault(one => one.Name == name)?.OpenJobs
            ?? [];
        var jobs = $"{(open.Length == 1 ? "job" : "jobs")} {string.Join(" and ", open)}";
        var cancels = parsed.GetValue(CancelJobs) || (open.Length > 0 && Terminal.Asks($"Also cancel its {jobs}?"));
        await farm.Delete($"{route}?cancel={cancels}");
        Terminal.Result($"Removed the schedule '{name}'.");
        if (open.Length > 0)
        {
            Terminal.Result(
                cancels ? $"Cancelled its {jobs}." : $"That leaves its {jobs} to run. Add --cancel-jobs to stop that."
            );
        }
        return ExitCode.Done;
    }
}
