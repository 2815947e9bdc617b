using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>An uploaded scenario.</summary>
/// <param name="Name">As its files have it.</param>
/// <param name="Files">The hash of each file, by its name. They alone decide the id.</param>
/// <param name="Notes">What was assumed when it was made.</param>
/// <param name="MadeBy">Who first brought these files. Null if an earlier release stored them.</param>
/// <param name="Feed">The hash of the feed that it was imported from, if the farm has that.</param>
/// <param name="Remarks">The notes as data. Null if an earlier release stored them.</param>
/// <param name="Title">What it has been named on the farm.</param>
/// <param name="DemandFrom">The files that its demand was made from, in words.</param>
/// <param name="IsUnlisted">It was deleted, or made for one job. It stays while a job needs it.</param>
internal sealed record StoredScenario(
    string Id,
    string Name,
    int Stations,
    int Lines,
    DateTimeOffset Uploaded,
    Dictionary<string, string> Files,
    int Format = Records.Format,
    string[]? Notes = null,
    string? MadeBy = null,
    string? Feed = null,
    Remark[]? Remarks = null,
    string? Title = null,
    string? DemandFrom = null,
    bool IsUnlisted = false
) : IRecord
{
    public const string Folder = "scenarios";

    public string Called() => Title ?? Name;

    public Remark[] AllRemarks() => Remarks ?? [.. (Notes ?? []).Select(note => Remark.Of(Remark.OfFiles, note))];

    /// <summary>For a scenario that is made from this one.</summary>
    /// <param name="change">A few words, which tell the two apart in a list.</param>
    public ScenarioOrigin Changed(string change)
    {
        const int LongestStem = 70;
        var stem = Called()[..Math.Min(Called().Length, LongestStem)];
        var title = stem.EndsWith($"({change})", StringComparison.Ordinal) ? stem : $"{stem} ({change})";
        return new(AllRemarks())
        {
            Feed = Feed,
            DemandFrom = DemandFrom,
            Title = title,
        };
    }
}

/// <summary>Something that was assumed.</summary>
/// <param name="About">A new import of the same kind replaces it.</param>
internal sealed record Remark(string About, WordsPart[] Parts)
{
    public const string OfFiles = "files";
    public const string OfRidership = "ridership";
    public const string OfDelays = "delays";

    public static Remark Of(string about, Phrase note) => new(about, WordsPart.Of(note));
}

/// <summary>
/// What is known of a scenario beside its files. The fields are those of <see cref="StoredScenario"/>.
/// </summary>
internal sealed record ScenarioOrigin(params Remark[] Remarks)
{
    public string? Feed { get; init; }

    public string? Title { get; init; }

    public string? DemandFrom { get; init; }

    public bool IsUnlisted { get; init; }

    public ScenarioOrigin And(Phrase note) => this with { Remarks = [.. Remarks, Remark.Of(Remark.OfFiles, note)] };

    public ScenarioOrigin Replacing(string about, IEnumerable<Phrase> notes) =>
        this with
        {
            Remarks =
            [
                .. Remarks.Where(remark => remark.About != about),
                .. notes.Select(note => Remark.Of(about, note)),
            ],
        };
}
