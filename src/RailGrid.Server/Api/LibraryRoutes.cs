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
        ImportRoutes.Map(api);
        api.MapPut("scenarios/{id}/feed", GiveFeed)
            .WithSummary("Keeps the GTFS zip that a scenario was imported from, so that plans can be put into it.");

        DemandRoutes.Map(api);
    }

    /// <summary>Stores the files of a workspace as the caller's scenario.</summary>
    public static async Task<ScenarioView> Add(
        this ScenarioLibrary library,
        Workspace files,
        ScenarioOrigin origin,
        Caller caller
    ) => await library.Keep(await library.Draft(files, origin, caller.Name), caller);

    public static async Task<ScenarioView> Keep(this ScenarioLibrary library, StoredScenario draft, Caller caller)
    {
        var stored = await library.Keep(draft);
        await caller.Did("added scenario", $"{stored.Id} ({stored.Called()})");
        return ScenarioView.Of(stored);
    }

    private static async Task<IEnumerable<ScenarioView>> ListScenarios(IBlobStore store)
    {
        var scenarios = await store.LoadAll<StoredScenario>(StoredScenario.Folder);
        return scenarios
            .Where(scenario => !scenario.IsUnlisted)
            .OrderByDescending(scenario => scenario.Uploaded)
            .Select(ScenarioView.Of);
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
        return TypedResults.Ok(await library.Add(scenario, new ScenarioOrigin(), caller));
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
            var feed = await library.StoreFeed(only.Path);
            scenario = await library.Change(scenario, held => held with { Feed = feed });
        }
        catch (InputException error)
        {
            throw upload.AsSent(error);
        }
        await caller.Did("uploaded the feed of scenario", id);
        return ScenarioView.Of(scenario);
    }
}
