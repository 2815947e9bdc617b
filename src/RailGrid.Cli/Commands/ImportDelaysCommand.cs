using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ImportDelaysCommand
{
    private static readonly Argument<string[]> Records = new("FILE")
    {
        Description = "A row for each train at each stop, as in stop_visits of TIDES: CSV, gzip, zip, xlsx or Parquet.",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Option<string> Into = new("--into")
    {
        Description = "The scenario whose [reliability] is written.",
        HelpName = "SCENARIO",
        Required = true,
    };
    private static readonly OptionSet Options = new(DelayOption.All);

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Fits a scenario's delays to records of actual and scheduled stop times.",
            "import delays stop_visits.csv --into metro --where route_id=Blue"
        );
        var command = Options.AddTo(new Command("delays", description) { Records, Into, ScenarioOptions.Set });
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
        var request = DelayOption.Request(OptionSet.Files(parsed, Records), Options.In(parsed));
        var import = new DelayImport(folder, request);
        import.Write();

        Terminal.Result($"{import.Outcome()} They are written to {Path.Combine(folder.Root, Settings.File)}.");
        Show(import.Fit);
        import.Notes.ForEach(note => Terminal.Result($"- {note}"));
        return ExitCode.Done;
    }

    private static void Show(DelayFit fit)
    {
        string[] Row(string name, Func<Punctuality, double?> figure, string format = "0") =>
            [name, .. new[] { fit.Records, fit.After, fit.Before }.Select(own => figure(own)?.ToString(format) ?? "-")];
        Terminal.Table(
            ["on the recorded timetable", "records", "fitted", "as it was"],
            [
                Row("mean lateness at the start, s", own => own.AtStart),
                Row("the same with the trainset in time, s", own => own.AtAFreeStart),
                Row("deviation of its change over a section, s", own => own.Drift()),
                Row("mean lateness at the end, s", own => own.AtEnd),
                Row("departures over 2 minutes late, %", own => own.PercentNoticed),
                Row("correlation of an arrival with the next start", own => own.PassedOn(), "0.00"),
            ]
        );
    }
}
