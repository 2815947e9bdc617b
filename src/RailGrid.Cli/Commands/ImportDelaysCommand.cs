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
    private static readonly Option<string[]> Columns = new("--column")
    {
        Description = $"Names a column, or none. Repeatable. Roles: {VisitHeadings.RoleWords}.",
        HelpName = "ROLE=HEADING",
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Fits a scenario's delays to records of actual and scheduled stop times.",
            "import delays stop_visits.csv --into metro --where route_id=Blue"
        );
        var command = new Command("delays", description)
        {
            Records,
            Into,
            Columns,
            RidershipOptions.Where,
            RidershipOptions.Skip,
            RidershipOptions.Zone,
            ScenarioOptions.Set,
        };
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
        var request = new DelayRequest(RidershipOptions.Files(parsed, Records))
        {
            Columns = parsed.GetValue(Columns) ?? [],
            Where = parsed.GetValue(RidershipOptions.Where) ?? [],
            Skip = parsed.GetValue(RidershipOptions.Skip) ?? [],
            TimeZone = parsed.GetValue(RidershipOptions.Zone),
        };
        var import = new DelayImport(folder, request);
        import.Write();

        var fitted = import.Fit.Fitted;
        var days = import.Days.Length == 1 ? "one day" : $"{import.Days.Length} days";
        Terminal.Result(
            $"Fitted {import.Days.Sum(day => day.Trips.Length):N0} trips of {days}, and wrote to "
                + $"{Path.Combine(folder.Root, Settings.File)}: start_delay_s = {fitted.StartDelay}, "
                + $"drift_s = {fitted.Drift}, knock_on = {(fitted.KnocksOn ? "true" : "false")}."
        );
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
