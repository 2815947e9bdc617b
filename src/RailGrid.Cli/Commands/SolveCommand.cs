using System.CommandLine;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class SolveCommand
{
    public static Command Create()
    {
        var solve = new Command(
            "solve",
            ScenarioOptions.Describe(
                "Finds a front of checked timetables.",
                "solve routes examples/four-stations --out out/four"
            )
        );
        foreach (var planner in PlannerCatalogue.All)
        {
            var description = ScenarioOptions.Describe(
                planner.Summary,
                $"solve {planner.Name} my-scenario --out out/{planner.Name}"
            );
            var command = RunOptions.AddTo(new Command(planner.Name, description) { ScenarioOptions.Folder });
            if (planner.RetimesToday)
                command.Add(ScenarioOptions.InPlaceOfToday);
            command.SetAction((parsed, _) => Run(planner, parsed, []));
            solve.Add(command);
        }
        return solve;
    }

    /// <param name="varied">With any, the job is a sweep.</param>
    public static Task<int> Run(IPlanner planner, ParseResult parsed, string[] varied)
    {
        var options = RunOptions.From(parsed);
        var grid = varied.Length == 0 ? null : new SweepGrid(varied);
        JobOrder Read(ScenarioFolder folder)
        {
            var order = new JobOrder(folder, planner, grid);
            if (grid is not null)
                Delivery.Announce(SizeView.Of(order.Size));
            return order;
        }

        if (options.Farm is null)
        {
            if (options.Threads > 1)
                Precompiler.Start(planner);
            return EmbeddedRun.Run(options, () =>
            {
                var order = Read(ScenarioOptions.Open(parsed));
                return store => order.Store(store, options.Seed);
            });
        }

        // Reading it here finds faults before anything is sent, and shows which files the job needs.
        var folder = ScenarioOptions.Open(parsed);
        Read(folder);
        var settings = ScenarioOptions.Overrides(parsed);
        var request = new JobBody(
            planner.Name,
            Scenario: "",
            settings,
            varied,
            options.Seed,
            options.TimeLimit?.TotalSeconds
        );
        return RemoteRun.Run(options, folder, request);
    }
}
