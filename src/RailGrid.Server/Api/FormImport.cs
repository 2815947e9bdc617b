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

/// <summary>Runs the command line's importers on an uploaded form, into a workspace.</summary>
/// <param name="earlier">The scenario whose files the workspace starts with.</param>
internal sealed class FormImport(Upload upload, Workspace workspace, StoredScenario? earlier)
{
    public const string Feed = "feed";
    private const string Journeys = "ridership";
    private const string Records = "records";

    private readonly GivenOptions given = upload.Options;

    /// <summary>What a form needs to ask about names that match no station.</summary>
    public Dictionary<string, object> Questions { get; } = [];

    private string[] HowFilesAreSaved =>
        [
            .. from setting in InputSettings.All
            from text in upload.Lines(setting.Key)
            select $"{setting.Key}={SettingsText.Toml(text)}",
        ];

    public ScenarioOrigin FromFeed()
    {
        if (upload.Paths(Feed) is not [var path])
            throw Upload.Missing("one file named feed");
        var notes = UnknownFields([Feed, Journeys], [.. FeedOption.All, .. RidershipOption.All]);
        var request = FeedOption.Request(given.Without(DateOption.From, DateOption.To));
        var feed = new FeedImport(
            path,
            request,
            SettingsReader.Override(Settings.Defaults, HowFilesAreSaved),
            notes.Add
        );
        feed.Write(workspace.Root, notes.Add);
        var origin = new ScenarioOrigin().Replacing(Remark.OfFiles, notes.Concat(feed.Notes).Select(upload.AsSent));
        var files = RidershipOption.Files(upload.Paths(Journeys), given);
        if (files.All.Length == 0 && files.Survey is null)
            return origin;

        // The week is the feed's. It is the ridership's too, unless that has dates chosen for it, or none in that week.
        var ofRidership = RidershipOption.Request(given.Without(DateOption.Date, DateOption.WeekOf));
        if (ofRidership.Dates is not null || request.Dates is not { } week)
            return WithRidership(origin, files, ofRidership, []);
        try
        {
            return WithRidership(origin, files, ofRidership with { Dates = week }, []);
        }
        catch (InputException error) when (error.Faults[0].Code == FaultCodes.NoSuchDates)
        {
            return WithRidership(
                origin,
                files,
                ofRidership,
                [$"The ridership has no date in {week}, so all of it is taken."]
            );
        }
    }

    public ScenarioOrigin NewRidership() =>
        WithRidership(
            earlier!.Changed("new ridership"),
            RidershipOption.Files(upload.Paths(Journeys), given),
            RidershipOption.Request(given),
            UnknownFields([Journeys], RidershipOption.All)
        );

    public ScenarioOrigin FittedDelays()
    {
        if (upload.Paths(Records) is not [_, ..] paths)
            throw Upload.Missing("a file named records");
        var notes = UnknownFields([Records], DelayOption.All);
        var folder = ScenarioLibrary.Open(workspace, HowFilesAreSaved, notes.Add);
        var import = new DelayImport(folder, DelayOption.Request(paths, given));
        import.Write();
        var origin = earlier!.Changed("fitted delays");
        var stillTrue = origin.Remarks.Where(remark => WordsPart.Joined(remark.Parts) != ImportedSettings.DelaysNote);
        Phrase[] said = [import.Outcome(), .. notes, .. import.Notes];
        return (origin with { Remarks = [.. stillTrue] }).Replacing(Remark.OfDelays, said.Select(upload.AsSent));
    }

    private ScenarioOrigin WithRidership(
        ScenarioOrigin origin,
        RidershipFiles files,
        RidershipRequest request,
        List<Phrase> notes
    )
    {
        var folder = ScenarioLibrary.Open(workspace, HowFilesAreSaved, notes.Add);
        void Ask(List<GuessedAlias> guesses, double atABlank)
        {
            Questions["unmatched"] = guesses
                .Where(guess => guess.Passengers is not null)
                .Select(UnmatchedView.Of)
                .ToList();
            Questions["blank_passengers"] = atABlank;
            Questions["stations"] = Array.ConvertAll(folder.ReadNetwork().Stations, StationView.Of);
        }

        // The names that were matched for this scenario before are not asked about again.
        var record = workspace.PathFor(GuessedAlias.Shape.File);
        string[] aliases = File.Exists(record) ? [record, .. request.Aliases] : request.Aliases;
        var import = new RidershipImport(files, folder, request with { Aliases = aliases, OnUnmatched = Ask });
        import.Write();
        if (import.Aliases.Count > 0)
            File.WriteAllBytes(record, GuessedAlias.ToBytes(import.Aliases));

        var names = Names.Some(files.All.Select(path => Path.GetFileName(path)));
        var source = files.Entries.Length > 0 ? $"the gate counts of {names}" : names;
        var said = notes.Concat(import.Notes).Select(upload.AsSent);
        return origin.Replacing(Remark.OfRidership, said) with
        {
            DemandFrom = request.KeepsOtherDays ? $"{source}, and on other days as before" : source,
        };
    }

    private List<Phrase> UnknownFields(string[] files, InputOption[] options)
    {
        string[] known =
        [
            .. files,
            .. options.Select(option => option.Field),
            .. InputSettings.All.Select(setting => setting.Key),
        ];
        return
        [
            .. upload.Names.Except(known).Select(Phrase (name) => $"The field '{name}' is not known, and is not read."),
        ];
    }
}
