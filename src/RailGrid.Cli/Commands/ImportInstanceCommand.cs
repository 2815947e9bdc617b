using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ImportInstanceCommand
{
    private static readonly Argument<string> Folder = new("FOLDER")
    {
        Description = "With the instance's Config.csv, Events.csv, Activities.csv and OD.csv.",
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The new scenario's folder.",
        HelpName = "SCENARIO",
        Required = true,
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Makes a scenario for solve clock-face from an instance of TimPassLib.",
            "import timpasslib instances/grid --out grid"
        );
        var command = new Command("timpasslib", description) { Folder, Out };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var import = new InstanceImport(
            parsed.GetRequiredValue(Folder),
            ReadOptions.From(Settings.Defaults, Terminal.Warn)
        );
        var scenario = parsed.GetPath(Out);
        import.Write(scenario);

        var network = import.Network;
        Terminal.Result(
            $"Wrote {scenario}: {import.Stops:N0} stops, {network.Events.Length:N0} events, "
                + $"{network.Activities.Length:N0} activities and {import.Passengers:#,0.##} passengers, "
                + $"in a period of {network.Period}."
        );
        Terminal.Say($"Next: railgrid solve clock-face {scenario} --out out/clock-face");
        return ExitCode.Done;
    }
}
