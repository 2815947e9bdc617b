using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ImportDemandCommand
{
    private static readonly Argument<string[]> Ridership = new("FILE")
    {
        Description = "Counts, a matrix or taps, as CSV, gzip, zip, xlsx, xls or Parquet. Several make one demand.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private static readonly Option<string[]> Entries = RidershipOptions.Repeatable(
        "--entries",
        "FILE",
        "Entries by station, from which the journeys are estimated."
    );
    private static readonly Option<string[]> Exits = RidershipOptions.Repeatable(
        "--exits",
        "FILE",
        "Exits by station, to go with --entries."
    );
    private static readonly Option<string> Survey = new("--survey")
    {
        Description = "Journeys of any date or scale, whose pattern the estimate keeps.",
        HelpName = "FILE",
    };
    private static readonly Option<string> Into = new("--into")
    {
        Description = "The scenario whose demand.csv is written.",
        HelpName = "SCENARIO",
        Required = true,
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Writes a scenario's demand from ridership files or gate counts. Several dates are averaged "
                + "by day of the week.",
            "import demand ridership.xlsx --into metro --time-is exit --aliases aliases.csv"
        );
        var command = new Command("demand", description) { Ridership, Into, Entries, Exits, Survey };
        foreach (var option in RidershipOptions.All)
            command.Add(option);
        command.Add(ScenarioOptions.Set);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var folder = new ScenarioFolder(
            parsed.GetPath(Into),
            parsed.GetValue(ScenarioOptions.Set) ?? [],
            Terminal.Warn
        );
        var files = new RidershipFiles(RidershipOptions.Files(parsed, Ridership))
        {
            Entries = parsed.GetValue(Entries) ?? [],
            Exits = parsed.GetValue(Exits) ?? [],
            Survey = parsed.GetValue(Survey),
        };
        var import = new RidershipImport(files, folder, RidershipOptions.Request(parsed));
        var written = import.Write();
        var byDay = written.Select(day => $"{Describe(day.Key)} {day.Value:#,0.##}");
        var path = Path.Combine(folder.Root, Demand.File);
        Terminal.Result($"Wrote {written.Values.Sum():#,0.##} passengers to {path}: {string.Join("; ", byDay)}.");
        import.Notes.ForEach(note => Terminal.Result($"- {note}"));
        return ExitCode.Done;
    }

    private static string Describe(Days days) => days == Days.All ? "every day" : Week.Format(days);
}
