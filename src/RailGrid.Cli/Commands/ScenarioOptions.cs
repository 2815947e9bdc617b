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
    public static readonly Option<string> TimetableOption = new("--timetable")
    {
        Description =
            "A timetable's file, an exported workbook or feed, or the folder of a plan or of a result. Default: "
            + "today's.",
        HelpName = "FILE",
    };
    public static readonly Option<string> InPlaceOfToday = new("--timetable")
    {
        Description = "Works on this timetable, plan folder or result, in place of the scenario's timetable.csv.",
        HelpName = "FILE",
    };
    public static readonly Option<bool> Json = new("--json") { Description = "Prints JSON." };

    public static ScenarioFolder Open(ParseResult parsed, Action<Phrase>? warn = null) =>
        new(parsed.GetRequiredValue(Folder), Overrides(parsed), warn ?? Terminal.Warn)
        {
            OtherTimetable = parsed.GetValue(InPlaceOfToday) is { } source ? TimetableSource.PathOf(source) : null,
        };

    /// <summary>Those of <c>--set</c>, and the options that stand for settings.</summary>
    public static string[] Overrides(ParseResult parsed)
    {
        List<string> given = [.. parsed.GetValue(Set) ?? [], .. AskCommand.Settings(parsed)];
        if (parsed.GetValue(RunOptions.EffortOption) is { } effort)
            given.Add($"{SearchSettings.Effort.Key}={effort}");
        if (parsed.GetValue(RunOptions.KeepOption) is { } kept)
            given.Add($"{ScenarioSettings.KeptPlans.Key}={kept}");
        return [.. given];
    }

    /// <summary>That of <c>--timetable</c>, or else today's, on all its days.</summary>
    public static GivenTimetable Timetable(ParseResult parsed, ScenarioFolder folder, Scenario scenario) =>
        parsed.GetValue(TimetableOption) is { } source
            ? TimetableSource.Read(source, scenario, folder.Options)
            : new(Scenario.TimetableFile, scenario.Timetable, null);

    /// <summary>The planner in whose result <c>--timetable</c> lies. Null if it lies in none.</summary>
    public static string? PlannerOf(ParseResult parsed)
    {
        if (parsed.GetValue(TimetableOption) is not { } source)
            return null;
        var plan = Path.GetDirectoryName(Path.GetFullPath(TimetableSource.PathOf(source)))!;
        return (string?)ResultFolder.SummaryIn(Path.GetFullPath(Path.Combine(plan, "..", "..")))?["problem"];
    }

    public static string Describe(string summary, string example) => $"{summary}\n\nExample: railgrid {example}";
}
