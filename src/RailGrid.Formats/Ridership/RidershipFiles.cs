using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The paths that one demand is made from: journeys, or else gate counts.</summary>
internal sealed record RidershipFiles(params string[] Journeys)
{
    public string[] Entries { get; init; } = [];

    public string[] Exits { get; init; } = [];

    /// <summary>Journeys of any date or scale, whose pattern an estimate from gate counts keeps.</summary>
    public string? Survey { get; init; }

    public string[] All => [.. Journeys, .. Entries, .. Exits];

    public void RequireOneKind()
    {
        if (Entries.Length == 0 && (Journeys.Length == 0 || Exits.Length > 0 || Survey is not null))
        {
            throw new InputException(
                new("import demand"),
                Journeys.Length + Exits.Length == 0 && Survey is null
                    ? "no file is named"
                    : (Phrase)(
                        $"{RidershipOption.Exits.Named} and {RidershipOption.Survey.Named} go with "
                        + $"{RidershipOption.Entries.Named}"
                    ),
                $"Give a file of journeys, or gate counts with {RidershipOption.Entries.Given("FILE")}"
            );
        }
        if (Entries.Length > 0 && Journeys.Length > 0)
        {
            throw new InputException(
                new(Journeys[0]),
                "journeys and gate counts cannot make one demand",
                $"Give {RidershipOption.Entries.Named} before each file of entries. "
                    + $"Journeys that are to guide the estimate go in {RidershipOption.Survey.Named}"
            );
        }
        foreach (var paths in (string[][])[Journeys, Entries, Exits])
        {
            if (paths.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
                throw new InputException(new(twice.First()), "the file is named twice", "Name it once");
        }
    }
}
