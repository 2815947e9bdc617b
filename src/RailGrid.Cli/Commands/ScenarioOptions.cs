using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

/// <summary>What every command that reads a scenario takes.</summary>
internal static class ScenarioOptions
{
    public static readonly Argument<string> Folder = new("SCENARIO") { Description = "The scenario's folder." };
    public static readonly Option<string[]> Set = new("--set")
    {
        Description = "Overrides a setting of scenario.toml. Repeatable.",
        HelpName = "table.key=value",
    };
    public static readonly Option<string> Timetable = new("--timetable")
    {
        Description = "Default: the scenario's timetable.csv.",
        HelpName = "FILE",
    };
    public static readonly Option<string> InPlaceOfToday = new("--timetable")
    {
        Description = "Works on this timetable, plan folder or result, in place of the scenario's timetable.csv.",
        HelpName = "FILE",
    };
    public static readonly Option<bool> Json = new("--json") { Description = "Prints JSON." };

    public static ScenarioFolder Open(ParseResult parsed, Action<string>? warn = null) =>
        new(parsed.GetRequiredValue(Folder), Overrides(parsed), warn ?? Terminal.Warn)
        {
            OtherTimetable = parsed.GetValue(InPlaceOfToday) is { } source ? TimetableSource.PathOf(source) : null,
        };

    /// <summary>Those of <c>--set</c>, and the options that stand for settings.</summary>
    public static string[] Overrides(ParseResult parsed)
    {
        List<string> given = [.. parsed.GetValue(Set) ?? []];
        if (parsed.GetValue(RunOptions.EffortOption) is { } effort)
            given.Add($"{SearchSettings.Effort.Key}={effort}");
        if (parsed.GetValue(RunOptions.KeepOption) is { } kept)
            given.Add($"{ScenarioSettings.KeptPlans.Key}={kept}");
        return [.. given];
    }

    /// <summary>The trips of <c>--timetable</c>, or else today's, on all their days.</summary>
    public static (Trip[] Trips, string File) Trips(ParseResult parsed, ScenarioFolder folder, Scenario scenario) =>
        parsed.GetValue(Timetable) is { } path
            ? (folder.ReadTimetable(path, scenario.Network), path)
            : (scenario.Timetable, Scenario.TimetableFile);

    /// <summary>With stabling, the duties that lie beside <c>--timetable</c>, if there are any.</summary>
    public static List<Trip[]>? Duties(ParseResult parsed, ScenarioFolder folder, Scenario scenario, Trip[] trips)
    {
        if (scenario.Operating.Stabling is null || parsed.GetValue(Timetable) is not { } path)
            return null;
        return new DutyFiles(path, scenario, folder.Options).Read(trips);
    }

    /// <summary>
    /// Whether <c>--timetable</c> is a plan in the result of a planner that covers only a part of the day.
    /// </summary>
    public static bool IsPartOfADay(ParseResult parsed)
    {
        if (parsed.GetValue(Timetable) is not { } path)
            return false;
        var result = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, "..", ".."));
        return (string?)ResultFolder.SummaryIn(result)?["problem"] is "routes" or "first-train" or "energy";
    }

    public static string Describe(string summary, string example) => $"{summary}\n\nExample: railgrid {example}";
}
