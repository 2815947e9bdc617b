using System.CommandLine;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Cli;

internal static class CheckCommand
{
    public static Command Create()
    {
        var description = ScenarioOptions.Describe("Finds faults in a scenario's files, and conflicts in a timetable.", "check examples/four-stations");
        var command = new Command("check", description) { ScenarioOptions.Folder, ScenarioOptions.Timetable, ScenarioOptions.Set, ScenarioOptions.Json };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var (warnings, json) = (new List<string>(), parsed.GetValue(ScenarioOptions.Json));
        void Warn(string warning)
        {
            warnings.Add(warning);
            Terminal.Warn(warning);
        }

        try
        {
            var folder = ScenarioOptions.Open(parsed, Warn);
            var scenario = folder.Read();
            var (trips, _) = ScenarioOptions.Trips(parsed, folder, scenario);
            var check = new ScenarioCheck(scenario, trips);
            foreach (var warning in check.Warnings) Warn(warning);
            if (json) Terminal.Result(ToJson([], warnings, check.Conflicts));
            else Print(scenario, check);
            return check.Conflicts.Count > 0 ? ExitCode.RuleBroken : ExitCode.Done;
        }
        catch (InputException error) when (json)
        {
            Terminal.Result(ToJson(error.Faults, warnings, []));
            throw;
        }
    }

    private static void Print(Scenario scenario, ScenarioCheck check)
    {
        foreach (var conflict in check.Conflicts) Terminal.Result(conflict.Description);
        Terminal.Result($"{scenario.Name}: {scenario.Network.Stations.Length} stations, {scenario.Network.Lines().Length} lines, "
            + $"{check.Passengers:#,0.##} passengers. The files have no faults.");
        Terminal.Result(check.Trips == 0
            ? "There is no timetable to check."
            : $"{check.Conflicts.Count} conflicts among {check.Trips:N0} trips, at a safety headway of {scenario.Get(ScenarioSettings.SafetyHeadway)} s.");
    }

    private static JsonObject ToJson(IReadOnlyList<Fault> faults, List<string> warnings, List<ScenarioCheck.Finding> conflicts) => new()
    {
        ["ok"] = faults.Count + conflicts.Count == 0,
        ["faults"] = new JsonArray([.. faults.Select(fault =>
            new JsonObject { ["file"] = fault.Where.File, ["line"] = fault.Where.Line, ["cause"] = fault.Cause, ["fix"] = fault.Fix })]),
        ["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]),
        ["conflicts"] = new JsonArray([.. conflicts.Select(conflict => new JsonObject
        {
            ["from"] = conflict.From, ["to"] = conflict.To, ["time"] = Clock.Format(conflict.Time),
            ["trips"] = new JsonArray(conflict.FirstTrip, conflict.SecondTrip), ["description"] = conflict.Description,
        })]),
    };
}
