using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Puts new demand into a scenario's folder, without losing what was there.</summary>
internal sealed class DemandWriter(ScenarioFolder folder, Scenario scenario, List<Phrase> notes)
{
    private const string Backup = Demand.File + ".bak";

    /// <summary>The days whose earlier demand stays. None replaces it all.</summary>
    public Days KeptDays { get; init; }

    /// <summary>The <c>period.day</c> to change to.</summary>
    public Days? NewDay { get; init; }

    /// <summary>What the journeys were estimated from. Null if they were counted.</summary>
    public string? EstimatedFrom { get; init; }

    /// <summary>Returns the passengers written for each day.</summary>
    public SortedDictionary<Days, double> Write(IEnumerable<DayFlow> flows)
    {
        var rows = new DemandRows(scenario);
        var kept = Kept();
        using var files = new StagedFiles(folder.Root);
        files.Add(Demand.File, file => rows.Write(flows, kept, file));
        if (rows.OutsidePeriod >= 1)
        {
            notes.Add(
                $"{rows.OutsidePeriod:N0} passengers enter outside the period, "
                    + $"{Clock.Short(scenario.Start)} to {Clock.Short(scenario.End)}, and count only if it is widened."
            );
        }
        BackUp(files, kept);
        if (NewDay is { } day)
            ChangeDay(files, day);
        if (EstimatedFrom is not null)
        {
            files.Add(
                new Sheet(
                    Demand.Estimate.File,
                    Demand.Estimate.Header,
                    [
                        [EstimatedFrom],
                    ]
                )
            );
        }

        files.MoveIn();
        if (EstimatedFrom is null && kept.Count == 0)
            File.Delete(Path.Combine(folder.Root, Demand.Estimate.File));
        return rows.Written;
    }

    private List<DayFlow> Kept()
    {
        if (KeptDays == Days.None)
            return [];
        var earlier = folder.Optional(DemandReader.Shape, row => DemandReader.Rows(row, scenario.Network)) ?? [];
        return [.. earlier.Select(row => row with { Days = row.Days & KeptDays }).Where(row => row.Days != Days.None)];
    }

    private void BackUp(StagedFiles files, List<DayFlow> kept)
    {
        if (folder.Open(Demand.File) is not { } earlier || !HasRows(earlier))
            return;
        Phrase others = $"Replaced the earlier demand; {RidershipOption.Add.Named} keeps its other days.";
        if (kept.Count > 0)
        {
            others =
                $"Kept the demand of {Week.NameOf(kept.Select(row => row.Days).Combined())}, and replaced any other.";
        }
        if (folder.IsCopy)
        {
            notes.Add(others);
            return;
        }
        files.Add(Backup, stream =>
        {
            using var source = earlier.OpenRaw();
            source.CopyTo(stream);
        });
        notes.Add($"{others} The earlier file is kept as {Backup}.");
    }

    private static bool HasRows(InputFile file)
    {
        using var text = new StreamReader(file.OpenRaw());
        text.ReadLine();
        return text.Peek() >= 0;
    }

    private void ChangeDay(StagedFiles files, Days day)
    {
        var edited = SettingEdit.Apply(
            InputFile.In(folder.Root, Settings.File)!,
            [new(ScenarioSettings.Day, $"{day}")],
            settings => settings.Get(ScenarioSettings.Day) == day
        );
        if (edited is not null)
            files.Add(Settings.File, edited);
        if (edited is null)
            notes.Add($"Set {ScenarioSettings.Day.Named} = \"{day}\" in {Settings.File}, to match the ridership.");
        else
            notes.Add($"Changed {ScenarioSettings.Day.Named} to {day}, to match the ridership.");
    }
}
