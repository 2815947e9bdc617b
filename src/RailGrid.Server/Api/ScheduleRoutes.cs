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
        schedules.MapGet("", List).WithSummary("Lists schedules, with their next tick and last job.");
        schedules
            .MapPut("{name}", Add)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Adds a schedule. Another of that name is replaced only if asked.");
        schedules
            .MapDelete("{name}", Remove)
            .WithSummary("Removes a schedule. Its jobs stay, and with cancel those that have not ended are stopped.");
    }

    private static async Task<ScheduleView[]> List(IBlobStore store, IGrainFactory grains)
    {
        var schedules = await store.LoadAll<Schedule>(Schedule.Folder);
        var byName = schedules.OrderBy(schedule => schedule.Name);
        return await Task.WhenAll(byName.Select(schedule => ScheduleView.Of(schedule, grains)));
    }

    private static async Task RequireOwn(string name, IBlobStore store, Caller caller)
    {
        var held = await store.Load<Schedule>(UserNames.Key(Schedule.Folder, name));
        await caller.RequireOwn(held?.MadeBy, $"schedule {name}");
    }

    private static async Task<NoContent> Remove(
        string name,
        IGrainFactory grains,
        IBlobStore store,
        Caller caller,
        bool cancel = false
    )
    {
        await RequireOwn(name, store, caller);
        var existed = await grains.Schedule(name).Remove();
        if (existed)
            await caller.Did("removed schedule", name);

        // The one that waits goes first, or it would start when the other stops.
        var open = cancel ? await grains.Queue().OpenTicks(name) : [];
        foreach (var ticket in open.OrderBy(ticket => ticket.Started is not null))
            await JobRoutes.Cancel(ticket.Id, grains, caller);
        if (!existed && open.Length == 0)
            throw Problems.NotFound($"schedule '{name}'");
        return TypedResults.NoContent();
    }

    private static async Task<ScheduleView> Add(
        string name,
        ScheduleBody body,
        IGrainFactory grains,
        Intake intake,
        ScenarioLibrary library,
        DerivedScenarios derived,
        FarmClock clock,
        IBlobStore store,
        Caller caller,
        bool replace = false
    )
    {
        UserNames.Require(name, "the schedule's name");
        if (body.Demand is not null)
            UserNames.Require(body.Demand, "demand");
        var request = RequestOf(name, body);
        var schedule = new Schedule(name, body.Cron.Trim(), body.TimeZone, request, clock.Now, MadeBy: caller.Name);
        schedule.RequireOneMeaning();
        if (schedule.Next() is null)
            throw new InputException(new("cron"), $"'{body.Cron}' never comes", "Check the day and the month");
        if (replace)
            await RequireOwn(name, store, caller);
        if (body.Tables is { Count: > 0 })
            schedule = schedule with { Request = await derived.For(request, body.Tables, plan: null, caller) };
        else
            await intake.Rehearse(request, await library.Scenario(request.Scenario));

        var held = await grains.Schedule(name).Add(schedule, replace);
        if (!AreSame(held, schedule))
        {
            throw Problems.Conflict(
                $"There is another schedule named '{name}'. Remove it first, or ask to replace it."
            );
        }
        if (held.Since == schedule.Since)
            await caller.Did("set schedule", name);
        return await ScheduleView.Of(held, grains);
    }

    /// <summary>The job that each tick submits.</summary>
    private static JobRequest RequestOf(string name, ScheduleBody body)
    {
        if (PlannerCatalogue.Named(body.Problem).WholeWeek is not { } wholeWeek)
        {
            var able = PlannerCatalogue
                .All.Where(planner => planner.WholeWeek is not null)
                .Select(planner => planner.Name);
            throw new InputException(
                new("problem"),
                $"{body.Problem} does not plan a week",
                $"Give {string.Join(" or ", able)}"
            );
        }
        string[] settings = [.. wholeWeek, .. body.Set ?? []];
        var job = new JobBody(
            body.Problem,
            body.Scenario,
            settings,
            null,
            body.Seed,
            body.TimeLimitS,
            body.Demand,
            name
        );
        return job.ToRequest();
    }

    /// <summary>
    /// As JSON, since a record compares its arrays by reference. Who added each, and when, does not count.
    /// </summary>
    private static bool AreSame(Schedule a, Schedule b) =>
        JsonSerializer.Serialize(a with { Since = default, MadeBy = null })
        == JsonSerializer.Serialize(b with { Since = default, MadeBy = null });
}
