using Microsoft.AspNetCore.Mvc;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <param name="Parts">The warnings and then the notes, as data.</param>
internal sealed record FeedNotesView(string[] Notes, string[] Warnings, WordsPart[][] Parts, bool HasDuties)
{
    public static FeedNotesView Of(ExportedFeed feed) =>
        new(
            Array.ConvertAll(feed.Notes, note => $"{note}"),
            Array.ConvertAll(feed.Warnings, warning => $"{warning}"),
            [.. feed.Warnings.Concat(feed.Notes).Select(WordsPart.Of)],
            feed.Duties is not null
        );
}

/// <summary>Handing a plan over: by default the recommended one.</summary>
internal static class ExportRoutes
{
    public static void Map(RouteGroupBuilder job)
    {
        MapFeed(job, "gtfs", "gtfs", "a feed of the plan alone", asked => asked.PlanAlone());
        MapFeed(job, "whole-feed", "feed", "the scenario's feed with the plan in it", asked => asked.WholeFeed());
        job.MapGet("xlsx", async ([AsParameters] Asked asked) =>
                TypedResults.File(await asked.Workbook(), MediaTypes.Workbook, asked.FileName("timetable", "xlsx"))
            )
            .Produces<Stream>(contentType: MediaTypes.Workbook)
            .WithSummary("Downloads a plan as an Excel workbook.");
        job.MapGet("first-and-last", ([AsParameters] Asked asked) => asked.FirstAndLastTrains())
            .WithSummary("Lists each station's first and last trains, beside today's.");
    }

    /// <param name="kind">How its files' names start.</param>
    private static void MapFeed(
        RouteGroupBuilder job,
        string route,
        string kind,
        string what,
        Func<Asked, Task<ExportedFeed>> export
    )
    {
        job.MapGet(route, async ([AsParameters] Asked asked) =>
                TypedResults.File((await export(asked)).Zip, MediaTypes.Zip, asked.FileName(kind, "zip"))
            )
            .Produces<Stream>(contentType: MediaTypes.Zip)
            .WithSummary($"Downloads {what}. GET options lists what else the query may say.");
        job.MapGet($"{route}/notes", async ([AsParameters] Asked asked) => FeedNotesView.Of(await export(asked)))
            .WithSummary("Says what that holds, and warns of what to check.");
        job.MapGet($"{route}/tods", async ([AsParameters] Asked asked) =>
            {
                var duties = (await export(asked)).Duties ?? throw Problems.NotFound("roster of drivers for this plan");
                return TypedResults.File(duties, MediaTypes.Zip, asked.FileName($"{kind}-tods", "zip"));
            })
            .Produces<Stream>(contentType: MediaTypes.Zip)
            .WithSummary("Downloads the drivers' duties for it, in the Transit Operational Data Standard.");
    }

    private sealed record Asked(
        [FromRoute(Name = "id")] string Id,
        [FromQuery(Name = "plan")] string? Plan,
        [FromQuery(Name = "folder")] string? Folder,
        HttpRequest Request,
        IGrainFactory Grains,
        IBlobStore Store,
        ResultExports Exports,
        WholeFeeds Feeds
    )
    {
        private GivenOptions Given =>
            new(option => [.. Request.Query[option.Field].OfType<string>()], option => option.Field);

        /// <summary>No two plans of a job share one.</summary>
        public string FileName(string kind, string extension) =>
            $"{string.Join('-', new[] { kind, Id, Folder?.Replace('/', '-'), Plan }.OfType<string>())}.{extension}";

        public async Task<ExportedFeed> PlanAlone()
        {
            var ticket = await Ended();
            var stated = ExportOption.Facts(Given);
            var facts = ticket.Tick?.InItsWeek(stated) ?? stated;
            var feed = await Exports.Feed(ticket.Status, Plan, Folder, facts, Given.Days(ExportOption.Days));

            // A tick's feed was made on its own day, and stays as it was.
            return ticket.Feed is { } kept && Request.Query.Count == 0
                ? feed with
                {
                    Zip = await Store.Get(kept),
                }
                : feed;
        }

        public async Task<ExportedFeed> WholeFeed()
        {
            var facts = ExportOption.Facts(Given.Without(ExportOption.OfAgency));
            return await Feeds.Of(await Ended(), Plan, Folder, facts, Given.Days(ExportOption.Days));
        }

        public async Task<byte[]> Workbook() => await Exports.Workbook((await Ended()).Status, Plan, Folder);

        public async Task<List<FirstAndLast>> FirstAndLastTrains() =>
            await Exports.FirstAndLastTrains((await Ended()).Status, Plan, Folder);

        private Task<Ticket> Ended() => ResultRoutes.WithResult(Id, Grains);
    }
}
