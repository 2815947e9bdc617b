using System.CommandLine;
using RailGrid.Farm;
using RailGrid.Planners;

namespace RailGrid.Cli;

internal static class SolveCommand
{
    public static Command Create()
    {
        var solve = new Command("solve", ScenarioOptions.Describe("Finds a front of checked timetables.", "solve routes examples/four-stations --out out/four"));
        foreach (var planner in PlannerCatalogue.All)
        {
            var description = ScenarioOptions.Describe(planner.Summary, $"solve {planner.Name} my-scenario --out out/{planner.Name}");
            var command = RunOptions.AddTo(new Command(planner.Name, description) { ScenarioOptions.Folder });
            command.SetAction((parsed, _) => Run(planner, parsed));
            solve.Add(command);
        }
        return solve;
    }

    private static async Task<int> Run(IPlanner planner, ParseResult parsed)
    {
        var options = RunOptions.From(parsed);
        using var run = new EmbeddedRun(options);
        var folder = ScenarioOptions.Open(parsed);
        var scenario = folder.Read();

        // Refuses bad settings now, without waiting for the silo.
        foreach (var settings in planner.DayByDay(scenario.Settings).DefaultIfEmpty(scenario.Settings)) planner.Pose(scenario.With(settings));
        return await run.Run(store => new JobSubmission(store, planner, scenario, folder.Hashes, options.Seed).Single(scenario.Settings));
    }
}
