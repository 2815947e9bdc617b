using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Planners;

namespace RailGrid.Server;

internal static class ScheduleRoutes
{
    public static void Map(RouteGroupBuilder schedules)
    {
        schedules
            .MapGet("", async (IBlobStore store, IGrainFactory grains) =>
                await Task.WhenAll(
                    (await store.LoadAll<Schedule>(Schedule.Folder))
                        .OrderBy(schedule => schedule.Name)
                        .Select(schedule => ScheduleView.Of(schedule, grains))
                )
            )
            .WithSummary("Lists schedules, with their next tick and last job.");
        schedules
            .MapPut("{name}", Add)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Adds a schedule. Another of that name is replaced only if asked.");
        schedules
            .MapDelete("{name}", async Task<NoContent> (string name, IGrainFactory grains) =>
                await grains.Schedule(name).Remove()
                    ? TypedResults.NoContent()
                    : throw Problems.NotFound($"schedule '{name}'")
            )
            .WithSummary("Removes a schedule. Its jobs stay.");
    }

    private static async Task<ScheduleView> Add(
        string name,
        ScheduleBody body,
        IGrainFactory grains,
        Intake intake,
        FarmClock clock,
        bool replace = false
    )
    {
        UserNames.Require(name, "the schedule's name");
        if (body.Demand is not null)
            UserNames.Require(body.Demand, "demand");
        var wholeWeek = PlannerCatalogue.Named(body.Problem).WholeWeek
            ?? throw new InputException(
                new("problem"),
                $"{body.Problem} does not plan a week",
                $"Give {string.Join(" or ", PlannerCatalogue.All.Where(planner => planner.WholeWeek is not null).Select(planner => planner.Name))}"
            );
        var request = new JobBody(
            body.Problem,
            body.Scenario,
            [.. wholeWeek, .. body.Set ?? []],
            null,
            body.Seed,
            body.TimeLimitS,
            body.Demand,
            name
        ).ToRequest();
        var schedule = new Schedule(name, body.Cron.Trim(), body.TimeZone, request, clock.Now);
        if (schedule.Next() is null)
            throw new InputException(new("cron"), $"'{body.Cron}' never comes", "Check the day and the month");
        await intake.Rehearse(request);

        var held = await grains.Schedule(name).Add(schedule, replace);
        return
            JsonSerializer.Serialize(held with { Since = default })
            == JsonSerializer.Serialize(schedule with { Since = default })
            ? await ScheduleView.Of(held, grains)
            : throw Problems.Conflict(
                $"There is another schedule named '{name}'. Remove it first, or ask to replace it."
            );
    }
}
