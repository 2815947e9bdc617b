using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>A name of the ridership that is no station's.</summary>
/// <param name="Nearest">The id of the station that it is most like.</param>
/// <param name="IsLikely">Otherwise that is only the least unlike.</param>
internal sealed record UnmatchedView(string Name, double Passengers, string Nearest, bool IsLikely)
{
    public static UnmatchedView Of(GuessedAlias guess) =>
        new(guess.Name, guess.Passengers ?? 0, guess.Nearest.Id, guess.IsLikely);
}

/// <summary>Makes a scenario from an uploaded feed and its ridership.</summary>
internal static class ImportRoute
{
    public static async Task<Ok<ScenarioView>> Import(
        HttpRequest request,
        UploadLimits limits,
        ScenarioLibrary library,
        ReadingThreads readers,
        Caller caller
    )
    {
        using var upload = await Upload.Receive(request, limits, readers);
        using var scenario = new Workspace();
        var notes = new List<string>();
        var details = new Dictionary<string, object>();
        try
        {
            await readers.Run(() => Convert(upload, scenario, notes, details));
        }
        catch (InputException error)
        {
            var refusal = new InputException([.. error.Faults.Select(upload.AsSent)]);
            refusal.Data[Problems.Details] = details;
            throw refusal;
        }
        var feed = await library.StoreFeed(upload.File("feed")!);
        return TypedResults.Ok(await library.Add(scenario, notes.ConvertAll(upload.AsSent), caller, feed));
    }

    /// <param name="details">Gets what a form needs to ask about names that match no station.</param>
    private static void Convert(
        Upload upload,
        Workspace scenario,
        List<string> notes,
        Dictionary<string, object> details
    )
    {
        var request = new FeedRequest();
        if (upload.Field("week_of") is { } date)
            request = request with { Dates = DateRange.WeekOf(Dates.ParseOption(date, "week_of")) };
        var path = upload.File("feed") ?? throw Upload.Missing("a file named feed");
        var feed = new FeedImport(path, request, Settings.Defaults, notes.Add);
        feed.Write(scenario.Root, notes.Add);
        notes.AddRange(feed.Notes);
        if (upload.File("ridership") is not { } ridership)
            return;

        var folder = ScenarioLibrary.Open(scenario, [], notes.Add);
        void Offer(List<GuessedAlias> guesses)
        {
            details["unmatched"] = guesses
                .Where(guess => guess.Passengers is not null)
                .Select(UnmatchedView.Of)
                .ToList();
            details["stations"] = Array.ConvertAll(folder.ReadNetwork().Stations, StationView.Of);
        }
        var demand = new RidershipImport(ridership, folder, RidershipRequestOf(upload) with { OnUnmatched = Offer });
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
}
