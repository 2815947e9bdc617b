using System.CommandLine;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Cli;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        var description = ScenarioOptions.Describe("Gives the passenger time, cost and fleet of any timetable.",
            "evaluate examples/four-stations --timetable out/four/plans/p001/timetable.csv");
        var command = new Command("evaluate", description) { ScenarioOptions.Folder, ScenarioOptions.Timetable, ScenarioOptions.Set, ScenarioOptions.Json };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var folder = ScenarioOptions.Open(parsed);
        var scenario = folder.Read();
        var (all, file) = ScenarioOptions.Trips(parsed, folder, scenario);
        if (scenario.Running(all, file) is not { Length: > 0 } trips)
        {
            throw all.Length == 0
                ? new InputException(new(file), "there is no timetable to evaluate", "Add one to the scenario, or name one with --timetable")
                : new InputException(new(file), $"no trip runs on {scenario.Day}", "Choose another day with --set period.day");
        }

        var figures = new Judgement(scenario, new PassengerModel(scenario), trips).Figures();
        if (scenario.DemandNote() is { } note) Terminal.Say(note);
        if (parsed.GetValue(ScenarioOptions.Json))
            Terminal.Result(new JsonObject(figures.Select(figure => KeyValuePair.Create<string, JsonNode?>(figure.Key, figure.Value))));
        else
            Terminal.Table(["figure", "value"], [.. figures.Select(figure => new[] { figure.Key, figure.Value.ToString("#,0.##") })]);
        return ExitCode.Done;
    }
}
