using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Core;
using RailGrid.Farm;

namespace RailGrid.Server;

internal static class LibraryRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("scenarios", ListScenarios).WithSummary("Lists scenarios, newest first.");
        api.MapPost("scenarios", AddScenario)
            .WithSummary("Uploads a scenario: a zip as the body, or its files as a multipart form.");
        ScenarioRoutes.Map(api);
        api.MapPost("scenarios/import", ImportRoute.Import)
            .WithSummary(
                "Makes a scenario from a multipart form: the files feed, ridership and aliases, "
                    + "and the fields week_of, time_is and drop_unmatched."
            );

        api.MapPut("scenarios/{id}/feed", GiveFeed)
            .WithSummary("Keeps the GTFS zip that a scenario was imported from, so that plans can be put into it.");

        api.MapGet("demand", ListDemand).WithSummary("Lists the newest demand of each name.");
        api.MapPut("demand/{name}", AddDemand)
            .WithSummary("Uploads a demand.csv, as the body, under a name that jobs and schedules can use.");
        api.MapDelete("demand/{name}", ForgetDemand).WithSummary("Forgets a name.");
    }

    /// <summary>Stores the files of a workspace as the caller's scenario.</summary>
    public static async Task<ScenarioView> Add(
        this ScenarioLibrary library,
        Workspace files,
        List<string> notes,
        Caller caller,
        string? feed = null
    )
    {
        var stored = await library.Add(files, notes, caller.Name, feed);
        await caller.Did("added scenario", $"{stored.Id} ({stored.Name})");
        return ScenarioView.Of(stored);
    }

    private static async Task<IEnumerable<ScenarioView>> ListScenarios(IBlobStore store)
    {
        var scenarios = await store.LoadAll<StoredScenario>(StoredScenario.Folder);
        return scenarios.OrderByDescending(scenario => scenario.Uploaded).Select(ScenarioView.Of);
    }

    private static async Task<IEnumerable<DemandView>> ListDemand(IBlobStore store)
    {
        var all = await store.LoadAll<StoredDemand>(StoredDemand.Folder);
        return all.OrderBy(demand => demand.Name).Select(DemandView.Of);
    }

    private static async Task<NoContent> ForgetDemand(
        string name,
        IBlobStore store,
        ScenarioLibrary library,
        Caller caller
    )
    {
        await caller.RequireOwn((await library.NewestDemand(name))?.MadeBy, $"demand {name}");
        if (!await store.Remove(UserNames.Key(StoredDemand.Folder, name)))
            throw Problems.NotFound($"demand '{name}'");
        await caller.Did("removed demand", name);
        return TypedResults.NoContent();
    }

    private static async Task<Ok<ScenarioView>> AddScenario(
        HttpRequest request,
        UploadLimits limits,
        ScenarioLibrary library,
        ReadingThreads readers,
        Caller caller
    )
    {
        using var upload = await Upload.Receive(request, limits, readers);
        using var scenario = new Workspace();
        await readers.Run(() => upload.UnpackScenario(scenario));
        return TypedResults.Ok(await library.Add(scenario, notes: [], caller));
    }

    private static async Task<ScenarioView> GiveFeed(
        string id,
        HttpRequest request,
        UploadLimits limits,
        ScenarioLibrary library,
        ReadingThreads readers,
        Caller caller
    )
    {
        var scenario = await library.Scenario(id);
        using var upload = await Upload.Receive(request, limits, readers);
        if (upload.Files is not [var only])
            throw Upload.Missing("one file");
        try
        {
            scenario = await library.GiveFeed(scenario, await library.StoreFeed(only.Path));
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Faults.Select(upload.AsSent)]);
        }
        await caller.Did("uploaded the feed of scenario", id);
        return ScenarioView.Of(scenario);
    }

    private static async Task<DemandView> AddDemand(
        string name,
        HttpRequest request,
        UploadLimits limits,
        ScenarioLibrary library,
        ReadingThreads readers,
        Caller caller
    )
    {
        using var upload = await Upload.Receive(request, limits, readers);
        if (upload.Files is not [var only])
            throw Upload.Missing("one file");
        var demand = await library.AddDemand(name, only.Path, caller.Name);
        await caller.Did("uploaded demand", name);
        return DemandView.Of(demand);
    }
}
