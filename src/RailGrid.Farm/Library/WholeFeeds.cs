using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>Puts a stored plan into the feed that its scenario was imported from.</summary>
internal sealed class WholeFeeds(IBlobStore store, ScenarioLibrary library, ReadingThreads readers)
{
    private const string Original = "the scenario's feed";

    /// <param name="facts">Without dates, a schedule's plan takes its week.</param>
    /// <param name="days">On which one day's plan is to run, in place of its own.</param>
    public async Task<ExportedFeed> Of(Ticket ticket, string? plan, string? folder, FeedFacts facts, Days? days)
    {
        if ((await library.Scenario(ticket.Request.Scenario)).Feed is not { } feed)
        {
            throw new InputException(
                new("scenario"),
                "the farm does not have the feed that it was imported from",
                "Upload it, in the console or with a schedule"
            );
        }
        facts = ticket.Tick?.InItsWeek(facts) ?? facts;

        using var result = new Workspace();
        using var feeds = new Workspace();
        await ResultExports.CheckOut(await StoredResult.Of(store, ticket.Status), plan, folder, result);
        await library.CheckOut(Original, feed, feeds);
        var request = new ExportRequest(result.Root, plan) { IsWholeDay = true, Days = days };
        try
        {
            return await readers.Run(() => Merge(request, facts, feeds));
        }
        catch (InputException error)
        {
            Fault AsKnown(Fault fault) =>
                fault.Where.File == feeds.PathFor(Original) ? fault with { Where = new(Original) } : fault;
            throw new InputException([.. error.Faults.Select(AsKnown)]);
        }
    }

    private static ExportedFeed Merge(ExportRequest request, FeedFacts facts, Workspace feeds)
    {
        var warnings = new List<Phrase>();
        using var publication = new Publication(request, ReadOptions.Quiet);
        var merge = new FeedMerge(publication.Plan, facts, ReadOptions.Quiet with { Warn = warnings.Add });
        var path = feeds.PathFor("feed.zip");
        merge.Write(feeds.PathFor(Original), path);
        return ExportedFeed.At(
            path,
            new RunEvents(publication.Plan, merge.Trips),
            [.. publication.Notes, .. merge.Notes],
            warnings
        );
    }
}
