using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

internal static class LibraryRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("scenarios", async (IBlobStore store) =>
                (await store.LoadAll<StoredScenario>(StoredScenario.Folder))
                    .OrderByDescending(scenario => scenario.Uploaded)
                    .Select(scenario => ScenarioView.Of(scenario))
            )
            .WithSummary("Lists scenarios, newest first.");
        api.MapPost("scenarios", AddScenario)
            .WithSummary("Uploads a scenario: a zip as the body, or its files as a multipart form.");
        api.MapPost("scenarios/import", Import)
            .WithSummary(
                "Makes a scenario from a multipart form: the files feed, ridership and aliases, and the fields week_of, time_is and drop_unmatched."
            );

        api.MapGet("demand", async (IBlobStore store) =>
                (await store.LoadAll<StoredDemand>(StoredDemand.Folder))
                    .OrderBy(demand => demand.Name)
                    .Select(DemandView.Of)
            )
            .WithSummary("Lists the newest demand of each name.");
        api.MapPut("demand/{name}", AddDemand)
            .WithSummary("Uploads a demand.csv, as the body, under a name that jobs and schedules can use.");
        api.MapDelete("demand/{name}", async (string name, IBlobStore store) =>
                await store.Delete(UserNames.Key(StoredDemand.Folder, name))
                    ? TypedResults.NoContent()
                    : throw Problems.NotFound($"demand '{name}'")
            )
            .WithSummary("Forgets a name.");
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
        return DemandView.Of(
            await library.AddDemand(name, upload.Files is [var only] ? only.Path : throw Missing("one file"))
        );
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
            throw new InputException([
                .. error.Faults.Select(fault =>
                    fault with
                    {
                        Where = fault.Where with { File = upload.AsSent(fault.Where.File) },
                    }
                ),
            ]);
        }
        return TypedResults.Ok(
            ScenarioView.Of(await library.Add(scenario, notes.Add), notes.ConvertAll(upload.AsSent))
        );
    }

    private static void Convert(Upload upload, Workspace scenario, List<string> notes)
    {
        DateRange? week = upload.Field("week_of") is { } date
            ? DateRange.WeekOf(Dates.ParseOption(date, "week_of"))
            : null;
        bool? Choice(string field, string no, string yes) =>
            upload.Field(field) is not { } word ? null
            : word == no || word == yes ? word == yes
            : throw new InputException(new(field), $"'{word}' is not a choice", $"Give {no} or {yes}");

        var request = new FeedRequest { Dates = week };
        var feed = new FeedImport(
            upload.File("feed") ?? throw Missing("a file named feed"),
            request,
            Settings.Defaults,
            notes.Add
        );
        feed.Write(scenario.Root, notes.Add);
        notes.AddRange(feed.Notes);
        if (upload.File("ridership") is not { } ridership)
            return;

        var demand = new RidershipImport(
            ridership,
            ScenarioLibrary.Open(scenario, [], notes.Add),
            new RidershipRequest
            {
                TimeIsExit = Choice("time_is", "entry", "exit"),
                DropUnmatched = Choice("drop_unmatched", "false", "true") ?? false,
                Aliases = upload.File("aliases"),
            }
        );
        demand.Write();
        notes.AddRange(demand.Notes);
    }

    private static InputException Missing(string what) =>
        new(new("the upload"), $"it must have {what}", $"See {Api.Root}/openapi.json");
}
