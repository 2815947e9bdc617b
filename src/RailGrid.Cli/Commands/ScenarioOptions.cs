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
    public static readonly Option<bool> Json = new("--json") { Description = "Prints JSON." };

    public static ScenarioFolder Open(ParseResult parsed, Action<string>? warn = null) =>
        new(parsed.GetRequiredValue(Folder), parsed.GetValue(Set) ?? [], warn ?? Terminal.Warn);

    /// <summary>The trips of <c>--timetable</c>, or else today's, on all their days.</summary>
    public static (Trip[] Trips, string File) Trips(ParseResult parsed, ScenarioFolder folder, Scenario scenario) =>
        parsed.GetValue(Timetable) is { } path
            ? (folder.ReadTimetable(path, scenario.Network), path)
            : (scenario.Timetable, Scenario.TimetableFile);

    public static string Describe(string summary, string example) => $"{summary}\n\nExample: railgrid {example}";
}
