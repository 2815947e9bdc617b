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
    private static readonly OptionSet Options = new(RidershipOption.All);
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
        var command = Options.AddTo(new Command("demand", description) { Ridership, Into, ScenarioOptions.Set });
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
        var given = Options.In(parsed);
        var files = RidershipOption.Files(OptionSet.Files(parsed, Ridership), given);
        var import = new RidershipImport(files, folder, RidershipOption.Request(given) with { WritesGuesses = true });
        var written = import.Write();
        var byDay = written.Select(day => $"{Describe(day.Key)} {day.Value:#,0.##}");
        var path = Path.Combine(folder.Root, Demand.File);
        Terminal.Result($"Wrote {written.Values.Sum():#,0.##} passengers to {path}: {string.Join("; ", byDay)}.");
        import.Notes.ForEach(note => Terminal.Result($"- {note}"));
        return ExitCode.Done;
    }

    private static string Describe(Days days) => days == Days.All ? "every day" : Week.Format(days);
}
