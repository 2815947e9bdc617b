using RailGrid.Core;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>Making scenarios from an operator's own files. Each route takes a multipart form.</summary>
internal static class ImportRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("options", () => OptionsView.All)
            .WithSummary("Describes the fields of the imports and the exports.");
        api.MapPost("scenarios/import", ([AsParameters] Asked asked) => asked.Import(null, import => import.FromFeed()))
            .WithSummary("Makes a scenario from a feed, with ridership or with entries and exits.");
        api.MapPost("scenarios/{id}/ridership", (string id, [AsParameters] Asked asked) =>
                asked.Import(id, import => import.NewRidership())
            )
            .WithSummary("Makes another scenario from it, with other ridership or gate counts.");
        api.MapPost("scenarios/{id}/delays", (string id, [AsParameters] Asked asked) =>
                asked.Import(id, import => import.FittedDelays())
            )
            .WithSummary("Makes another scenario from it, with delays that are fitted to the files named records.");
    }

    private sealed record Asked(
        HttpRequest Request,
        UploadLimits Limits,
        ScenarioLibrary Library,
        ReadingThreads Readers,
        Caller Caller
    )
    {
        /// <param name="id">Of the scenario that it starts from, if any.</param>
        public async Task<ScenarioView> Import(string? id, Func<FormImport, ScenarioOrigin> convert)
        {
            var earlier = id is null ? null : await Library.Scenario(id);
            using var upload = await Upload.Receive(Request, Limits, Readers);
            using var workspace = new Workspace();
            if (earlier is not null)
                await Library.CheckOut(earlier, demand: null, workspace);
            var import = new FormImport(upload, workspace, earlier);
            try
            {
                var origin = await Readers.Run(() => convert(import));
                if (earlier is null)
                    origin = origin with { Feed = await Library.StoreFeed(upload.Paths(FormImport.Feed)[0]) };
                return await Library.Add(workspace, origin, Caller);
            }
            catch (InputException error)
            {
                var refusal = upload.AsSent(error);
                refusal.Data[Problems.Details] = import.Questions;
                throw refusal;
            }
        }
    }
}
