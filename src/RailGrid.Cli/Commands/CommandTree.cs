using System.CommandLine;

namespace RailGrid.Cli;

internal static class CommandTree
{
    public static RootCommand Create() =>
        new(
            ScenarioOptions.Describe(
                "RailGrid plans rail and metro timetables: "
                    + "a network and its demand in, a Pareto front of checked timetables out.",
                "init metro && railgrid solve routes metro --out out/metro"
            )
        )
        {
            InitCommand.Create(),
            SolveCommand.Create(),
            SweepCommand.Create(),
            SettingsCommand.Create(),
            EvaluateCommand.Create(),
            CompareCommand.Create(),
            CheckCommand.Create(),
            ImportCommand.Create(),
            ExportCommand.Create(),
            ServeCommand.Create(),
            JobsCommand.Create(),
            ScheduleCommand.Create(),
            DemandCommand.Create(),
        };
}
