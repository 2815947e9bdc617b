using Microsoft.AspNetCore.Mvc;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

internal sealed record FeedNotesView(string[] Notes, string[] Warnings);

/// <summary>The operator's own feed, with a plan in it.</summary>
internal static class WholeFeedRoutes
{
    public static void Map(RouteGroupBuilder job)
    {
        job.MapGet("whole-feed", Download)
            .Produces<Stream>(contentType: MediaTypes.Zip)
            .WithSummary("Downloads the scenario's feed with a plan in it; by default the recommended one.");
        job.MapGet("whole-feed/notes", Notes).WithSummary("Says what that replaces, and warns of what to check.");
    }

    private static async Task<IResult> Download([AsParameters] Asked asked) =>
        TypedResults.File(
            (await asked.Feed()).Zip,
            MediaTypes.Zip,
            $"feed-{asked.Id}{(asked.Plan is null ? "" : $"-{asked.Plan}")}.zip"
        );

    private static async Task<FeedNotesView> Notes([AsParameters] Asked asked)
    {
        var feed = await asked.Feed();
        return new FeedNotesView(feed.Notes, feed.Warnings);
    }

    private sealed record Asked(
        [FromRoute(Name = "id")] string Id,
        [FromQuery(Name = "plan")] string? Plan,
        [FromQuery(Name = "folder")] string? Folder,
        [FromQuery(Name = "days")] string? OnDays,
        [FromQuery(Name = "from")] string? From,
        [FromQuery(Name = "to")] string? To,
        IGrainFactory Grains,
        WholeFeeds Feeds
    )
    {
        public async Task<WholeFeed> Feed()
        {
            static DateOnly? Date(string? text, string name) => text is null ? null : Dates.ParseOption(text, name);
            var facts = new FeedFacts(From: Date(From, "from"), To: Date(To, "to"));
            return await Feeds.Of(await ResultRoutes.WithResult(Id, Grains), Plan, Folder, facts, Days());
        }

        private Days? Days()
        {
            if (OnDays is null)
                return null;
            return Week.TryParse(OnDays, out var days)
                ? days
                : throw new InputException(new("days"), $"'{OnDays}' is not a list of days", "Write it as Mon-Fri");
        }
    }
}
