using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>What can be seen of one scenario, and made from it.</summary>
internal static class ScenarioRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("examples", () => Example.All.Where(example => example.Planner != Example.Import))
            .WithSummary("Lists the example scenarios.");
        api.MapPost("examples/{name}", AddExample).WithSummary("Adds an example to the farm's scenarios.");
        api.MapGet("scenarios/{id}", Show)
            .WithSummary("Gives a scenario's network, its settings, and its small tables.");
        api.MapPut("scenarios/{id}/name", Rename).WithSummary("Renames a scenario. Its id stays.");
        api.MapDelete("scenarios/{id}", Delete)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Takes a scenario off the list. Its files stay until its jobs are pruned.");
        api.MapGet("scenarios/{id}/review", Review)
            .WithSummary("Gives its demand by hour, today's figures, and its faults.");
        api.MapGet("scenarios/{id}/demand", Passengers).WithSummary("Gives its passengers by day and by hour.");
        api.MapGet("scenarios/{id}/differences/{other}", ScenarioDifferences.Between)
            .WithSummary("Lists the settings and the rows in which two scenarios differ.");
        api.MapPost("scenarios/{id}/tables", ChangeTables)
            .WithSummary("Makes another scenario from it, with other rows in stabling, standards or line_limits.");
    }

    private static async Task<ScenarioView> AddExample(string name, ScenarioLibrary library, Caller caller)
    {
        using var workspace = new Workspace();
        foreach (var (file, open) in (Example.Named(name) ?? throw Problems.NotFound($"example '{name}'")).Files())
        {
            await using var from = open();
            await using var to = File.Create(workspace.PathFor(file));
            await from.CopyToAsync(to);
        }
        return await library.Add(workspace, new ScenarioOrigin(), caller);
    }

    private static async Task<ScenarioDetail> Show(string id, ScenarioLibrary library)
    {
        var stored = await library.Scenario(id);
        return await library.Read(stored, workspace =>
            ScenarioDetail.Of(stored, ScenarioLibrary.Open(workspace, [], _ => { }))
        );
    }

    private static async Task<ScenarioReview> Review(string id, ScenarioLibrary library) =>
        await library.Read(await library.Scenario(id), ScenarioReview.Of);

    private static async Task<PassengerCounts> Passengers(string id, ScenarioLibrary library) =>
        await library.Read(await library.Scenario(id), workspace =>
            PassengerCounts.Of(ScenarioLibrary.Open(workspace, [], _ => { }).Read())
        );

    private static async Task<ScenarioView> ChangeTables(
        string id,
        EditedTables tables,
        ScenarioLibrary library,
        DerivedScenarios derived,
        Caller caller
    ) => await derived.With(await library.Scenario(id), tables, caller);

    private static async Task<ScenarioView> Rename(string id, NameBody body, ScenarioLibrary library, Caller caller)
    {
        UserNames.Require(body.Name, "name", inRoute: false);
        var stored = await library.Scenario(id);
        await caller.RequireOwn(stored.MadeBy, $"scenario {id}");
        var renamed = await library.Change(stored, held => held with { Title = body.Name.Trim() });
        await caller.Did("renamed scenario", $"{id} ({stored.Called()}, now {renamed.Called()})");
        return ScenarioView.Of(renamed);
    }

    private static async Task<NoContent> Delete(string id, ScenarioLibrary library, IBlobStore store, Caller caller)
    {
        var stored = await library.Scenario(id);
        await caller.RequireOwn(stored.MadeBy, $"scenario {id}");
        var schedules = await store.LoadAll<Schedule>(Schedule.Folder);
        if (schedules.FirstOrDefault(schedule => schedule.Request.Scenario == id) is { } planned)
            throw Problems.Conflict($"The schedule '{planned.Name}' plans it. Remove that first.");
        await library.Change(stored, held => held with { IsUnlisted = true });
        await caller.Did("deleted scenario", $"{id} ({stored.Called()})");
        return TypedResults.NoContent();
    }
}
