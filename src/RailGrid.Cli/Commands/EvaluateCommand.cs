using System.CommandLine;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Reports;

namespace RailGrid.Cli;

internal static class EvaluateCommand
{
    private static readonly Option<string> Trips = new("--trips")
    {
        Description = "Writes each trip's boardings, peak load, cost and worth, as CSV.",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Gives the cost, fleet, journeys and time lost of any timetable, on time and with delays.",
            "evaluate examples/four-stations --timetable out/four/plans/p001/timetable.csv --report p001.html"
        );
        var command = new Command("evaluate", description)
        {
            ScenarioOptions.Folder,
            ScenarioOptions.TimetableOption,
            Trips,
            ScenarioOptions.Set,
            ScenarioOptions.Json,
            ReportOptions.Report,
            ReportOptions.Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        string[] reports = [.. ReportOptions.Paths(parsed)];
        var tripsPath = parsed.GetValue(Trips) is null ? null : parsed.GetPath(Trips);
        if (tripsPath is not null)
            StagedFiles.RequireFileName(tripsPath, "trips.csv");
        var folder = ScenarioOptions.Open(parsed);
        var scenario = folder.Read();
        var (file, all, duties) = ScenarioOptions.Timetable(parsed, folder, scenario);
        if (all.Length == 0)
        {
            throw new InputException(
                new(file),
                "there is no timetable to evaluate",
                "Add one to the scenario, or name one with --timetable"
            );
        }
        if (scenario.Running(all, file).Length == 0)
        {
            throw new InputException(
                new(file),
                $"no trip runs on {scenario.Day}",
                "Choose another day with --set period.day"
            );
        }

        var audit = new TimetableAudit(scenario, all, duties);
        var model = new PassengerModel(scenario);
        var judged = audit.Judged(model);
        var figures = judged.Figures();
        var notes = Notes(scenario, judged).ToList();
        notes.ForEach(Terminal.Say);
        if (parsed.GetValue(ScenarioOptions.Json))
        {
            var json = new JsonObject();
            foreach (var (name, value) in figures)
                json[name] = value;
            Terminal.Result(json);
        }
        else
        {
            var year = Year.Of(scenario.Settings, scenario.Day);
            double? Figure(string column) => figures.TryGetValue(column, out var value) ? value : null;
            var headline = new Headline(Figure, today: _ => null, year, scenario.Get(ScenarioSettings.Currency));
            Terminal.Result(string.Join(' ', headline.Sentences("This timetable")));
            var rows = figures.Select(figure =>
                new[]
                {
                    ObjectiveColumns.Named(figure.Key, scenario.Get(ScenarioSettings.Currency)),
                    figure.Value.ToString("#,0.##"),
                }
            );
            Terminal.Table(["figure", "value"], [.. rows]);
        }
        var worths = new Lazy<Sheet>(() => TripWorths.Of(scenario, model, judged));
        if (tripsPath is not null)
            StagedFiles.WriteOne(tripsPath, stream => CsvWriter.Write(worths.Value, stream));
        foreach (var path in reports)
            ReportOptions.Write(path, ResultReport.OfTimetable(scenario, judged, worths.Value, file, notes));
        return ExitCode.Done;
    }

    private static IEnumerable<string> Notes(Scenario scenario, Judgement judged)
    {
        foreach (var note in scenario.DemandNotes())
            yield return note;
        foreach (var misfit in TimetableAudit.OfTrainsets(scenario).Check(judged.AsOperation(Recurrence.Once)))
            yield return $"It is priced although {misfit.Description}.";
    }
}
