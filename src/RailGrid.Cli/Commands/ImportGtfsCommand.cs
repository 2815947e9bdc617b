using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ImportGtfsCommand
{
    private static readonly Argument<string> Feed = new("FEED") { Description = "A GTFS feed, as a zip or a folder." };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The scenario's folder.",
        HelpName = "SCENARIO",
        Required = true,
    };
    private static readonly OptionSet Options = new(FeedOption.All);

    static ImportGtfsCommand() => Options[FeedOption.Route].Aliases.Add("--routes");

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Writes a scenario's stations, lines, timetable and settings from a GTFS feed. "
                + "Without a date it takes an ordinary week.",
            "import gtfs feed.zip --out metro --week-of 2025-08-04"
        );
        var command = Options.AddTo(new Command("gtfs", description) { Feed, Out, ScenarioOptions.Set });
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var request = FeedOption.Request(Options.In(parsed));
        var given = SettingsReader.Override(Settings.Defaults, parsed.GetValue(ScenarioOptions.Set) ?? []);

        var folder = parsed.GetPath(Out);
        var import = new FeedImport(parsed.GetRequiredValue(Feed), request, given, Terminal.Warn);
        import.Write(folder, Terminal.Warn);
        Terminal.Result(
            $"{import.Name}: {import.Network.Stations.Length:N0} stations, "
                + $"{import.Network.Lines().Length} lines and {import.Timetable.Length:N0} trips, in {folder}."
        );
        import.Notes.ForEach(note => Terminal.Result($"- {note}"));
        Terminal.Say($"Next: railgrid import demand FILE --into {folder}");
        return ExitCode.Done;
    }
}
