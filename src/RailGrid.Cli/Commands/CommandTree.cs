using System.CommandLine;
using RailGrid.Farm;

namespace RailGrid.Cli;

internal static class CommandTree
{
    /// <summary>Returns the exit code.</summary>
    public static async Task<int> Run(string[] arguments)
    {
        // Without response files, a path or a name may start with @.
        var parsed = Create().Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors)
                Terminal.Error(error.Message);
            Terminal.Say("Add --help to see what a command takes.");
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Terminal.Error($"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free space.");
            return ExitCode.BadInput;
        }
        catch (Exception error)
        {
            return ExitCode.Report(Failure.Of(error));
        }
    }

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
            AskCommand.Create(),
            AcceptCommand.Create(),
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
            UsersCommand.Create(),
            TokensCommand.Create(),
            AuditCommand.Create(),
        };
}
