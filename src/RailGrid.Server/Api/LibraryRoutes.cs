using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

internal static class LibraryRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("scenarios", ListScenarios).WithSummary("Lists scenarios, newest first.");
        api.MapPost("scenarios", AddScenario)
            .WithSummary("Uploads a scenario: a zip as the body, or its files as a multipart form.");
        api.MapPost("scenarios/import", Import)
            .WithSummary(
                "Makes a scenario from a multipart form: the files feed, ridership and aliases, "
                    + "and the fields week_of, time_is and drop_unmatched."
            );

        api.MapGet("demand", ListDemand).WithSummary("Lists the newest demand of each name.");
        api.MapPut("demand/{name}", AddDemand)
            .WithSummary("Uploads a demand.csv, as the body, under a name that jobs and schedules can use.");
        api.MapDelete("demand/{name}", ForgetDemand).WithSummary("Forgets a name.");
    }

    private static async Task<IEnumerable<ScenarioView>> ListScenarios(IBlobStore store)
    {
        var scenarios = await store.LoadAll<StoredScenario>(StoredScenario.Folder);
        return scenarios.OrderByDescending(scenario => scenario.Uploaded).Select(scenario => ScenarioView.Of(scenario));
    }

    private static async Task<IEnumerable<DemandView>> ListDemand(IBlobStore store)
    {
        var all = await store.LoadAll<StoredDemand>(StoredDemand.Folder);
        return all.OrderBy(demand => demand.Name).Select(DemandView.Of);
    }

    private static async Task<NoContent> ForgetDemand(string name, IBlobStore store)
    {
        if (!await store.Remove(UserNames.Key(StoredDemand.Folder, name)))
            throw Problems.NotFound($"demand '{name}'");
        return TypedResults.NoContent();
    }

    private static async Task<Ok<ScenarioView>> AddScenario(
        HttpRequest request,
        UploadLimits limits,
        ScenarioLibrary library,
        ReadingThreads readers
    )
    {
        using var upload = await Upload.Receive(request, limits, readers);
        using var scenario = new Workspace();
        await readers.Run(() => upload.UnpackScenario(scenario));
        var notes = new List<string>();
        return TypedResults.Ok(ScenarioView.Of(await library.Add(scenario, notes.Add), notes));
    }

    private static async Task<DemandView> AddDemand(
        string name,
        HttpRequest request,
        UploadLimits limits,
        ScenarioLibrary library,
        ReadingThreads readers
    )
    {
        using var upload = await Upload.Receive(request, limits, readers);
        if (upload.Files is not [var only])
            throw Missing("one file");
        return DemandView.Of(await library.AddDemand(name, only.Path));
    }

    private static async Task<Ok<ScenarioView>> Import(
        HttpRequest request,
        UploadLimits limits,
        ScenarioLibrary library,
        ReadingThreads readers
    )
    {
        using var upload = await Upload.Receive(request, limits, readers);
        using var scenario = new Workspace();
        var notes = new List<string>();
        try
        {
            await readers.Run(() => Convert(upload, scenario, notes));
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Faults.Select(upload.AsSent)]);
        }
        var stored = await library.Add(scenario, notes.Add);
        return TypedResults.Ok(ScenarioView.Of(stored, notes.ConvertAll(upload.AsSent)));
    }

    private static void Convert(Upload upload, Workspace scenario, List<string> notes)
    {
        var request = new FeedRequest();
        if (upload.Field("week_of") is { } date)
            request = request with { Dates = DateRange.WeekOf(Dates.ParseOption(date, "week_of")) };
        var path = upload.File("feed") ?? throw Missing("a file named feed");
        var feed = new FeedImport(path, request, Settings.Defaults, notes.Add);
        feed.Write(scenario.Root, notes.Add);
        notes.AddRange(feed.Notes);
        if (upload.File("ridership") is not { } ridership)
            return;

        var folder = ScenarioLibrary.Open(scenario, [], notes.Add);
        var demand = new RidershipImport(ridership, folder, RidershipRequestOf(upload));
        demand.Write();
        notes.AddRange(demand.Notes);
    }

    private static RidershipRequest RidershipRequestOf(Upload upload)
    {
        bool? Choice(string field, string no, string yes)
        {
            if (upload.Field(field) is not { } word)
                return null;
            if (word != no && word != yes)
                throw new InputException(new(field), $"'{word}' is not a choice", $"Give {no} or {yes}");
            return word == yes;
        }
        return new RidershipRequest
        {
            TimeIsExit = Choice("time_is", "entry", "exit"),
            DropUnmatched = Choice("drop_unmatched", "false", "true") ?? false,
            Aliases = upload.File("aliases"),
        };
    }

    private static InputException Missing(string what) =>
        new(new("the upload"), $"it must have {what}", $"See {Api.Root}/openapi.json");
}
