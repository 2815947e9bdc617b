using System.CommandLine;
using RailGrid.Planners;

namespace RailGrid.Cli;

internal static class SweepCommand
{
    private static readonly Argument<string> Problem = new Argument<string>("PROBLEM")
    {
        Description = "The planner.",
    }.AcceptOnlyFromAmong([.. PlannerCatalogue.All.Select(planner => planner.Name)]);
    private static readonly Option<string[]> Vary = new("--vary")
    {
        Description = "A setting and its values. Repeat it for a grid.",
        HelpName = "table.key=a,b,c",
        Required = true,
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Solves a scenario for every combination of some settings' values.",
            "sweep routes examples/four-stations --vary trains.capacity=40,50,60 --out out/capacity"
        );
        var command = RunOptions.AddTo(new Command("sweep", description) { Problem, ScenarioOptions.Folder, Vary });
        command.SetAction((parsed, _) => Run(parsed));
        return command;
    }

    private static Task<int> Run(ParseResult parsed)
    {
        var planner = PlannerCatalogue.Named(parsed.GetRequiredValue(Problem));
        return SolveCommand.Run(planner, parsed, parsed.GetRequiredValue(Vary));
    }
}
