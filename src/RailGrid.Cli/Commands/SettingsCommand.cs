using System.CommandLine;
using System.Text.Json;
using RailGrid.Planners;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class SettingsCommand
{
    private static readonly Argument<string> Planner = new Argument<string>("PLANNER")
    {
        Description = "Whose settings are listed.",
    }.AcceptOnlyFromAmong([.. PlannerCatalogue.All.Select(planner => planner.Name)]);

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Lists a planner's settings, with the meaning, unit, default and range of each.",
            "settings day"
        );
        var command = new Command("settings", description) { Planner, ScenarioOptions.Json };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var planner = PlannerView.Of(PlannerCatalogue.Named(parsed.GetRequiredValue(Planner)));
        if (parsed.GetValue(ScenarioOptions.Json))
        {
            Terminal.Result(JsonSerializer.SerializeToNode(planner, Api.Json)!);
            return ExitCode.Done;
        }

        Terminal.Result($"{planner.Name}: {planner.Question}");
        foreach (var group in planner.Settings.GroupBy(setting => setting.Main))
        {
            Terminal.Result("");
            Terminal.Result(group.Key ? "The settings that matter most" : "The others");
            foreach (var setting in group)
                Print(setting);
        }
        Terminal.Result("");
        Terminal.Result("Put a setting in scenario.toml, give it with --set, or try several values with sweep --vary.");
        return ExitCode.Done;
    }

    private static void Print(SettingView setting)
    {
        Terminal.Result("");
        Terminal.Result($"  {setting.Key}: {setting.Label}{(setting.Unit is { } unit ? $" ({unit})" : "")}");
        Terminal.Result($"    {setting.Meaning}");
        Terminal.Result($"    Default: {setting.Default?.ToString() ?? setting.Unset}. Takes {setting.Range}.");
    }
}
