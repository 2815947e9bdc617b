using System.CommandLine;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Reports;

namespace RailGrid.Cli;

internal static class EvaluateCommand
{
    private static readonly Option<string> Report = new("--report")
    {
        Description = "Also writes a report with charts.",
        HelpName = "FILE.html",
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "Writes that report as DIR/report.html.",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Gives the passenger time, cost and fleet of any timetable.",
            "evaluate examples/four-stations --timetable out/four/plans/p001/timetable.csv --report p001.html"
        );
        var command = new Command("evaluate", description)
        {
            ScenarioOptions.Folder,
            ScenarioOptions.Timetable,
            ScenarioOptions.Set,
            ScenarioOptions.Json,
            Report,
            Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        string[] reports = [.. ReportPaths(parsed)];
        var folder = ScenarioOptions.Open(parsed);
        var scenario = folder.Read();
        var (all, file) = ScenarioOptions.Trips(parsed, folder, scenario);
        if (all.Length == 0)
        {
            throw new InputException(
                new(file),
                "there is no timetable to evaluate",
                "Add one to the scenario, or name one with --timetable"
            );
        }
        if (scenario.Running(all, file) is not { Length: > 0 } trips)
        {
            throw new InputException(
                new(file),
                $"no trip runs on {scenario.Day}",
                "Choose another day with --set period.day"
            );
        }

        var circulation = new TimetableAudit(
            scenario,
            all,
            ScenarioOptions.Duties(parsed, folder, scenario, all)
        ).Priced(trips);
        var judged = new Judgement(scenario, new PassengerModel(scenario), trips, all, circulation);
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
            var rows = figures.Select(figure => new[] { figure.Key, figure.Value.ToString("#,0.##") });
            Terminal.Table(["figure", "value"], [.. rows]);
        }
        foreach (var path in reports)
            Write(path, ResultReport.OfTimetable(scenario, judged, file, notes));
        return ExitCode.Done;
    }

    private static IEnumerable<string> Notes(Scenario scenario, Judgement judged)
    {
        if (scenario.DemandNote() is { } note)
            yield return note;
        foreach (var misfit in TimetableAudit.OfTrainsets(scenario).Check(judged.AsOperation(Recurrence.Once)))
            yield return $"It is priced although {misfit.Description}.";
    }

    private static IEnumerable<string> ReportPaths(ParseResult parsed)
    {
        if (parsed.GetValue(Report) is not null)
        {
            var path = parsed.GetPath(Report);
            if (Directory.Exists(path))
                throw new InputException(new(path), "this is a folder", "Give --report a file, or use --out");
            if (File.Exists(path) && !Path.GetExtension(path).StartsWith(".htm", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException(
                    new(path),
                    "this is not a report, and would be overwritten",
                    "Give --report a name that ends in .html"
                );
            }
            yield return path;
        }
        if (parsed.GetValue(Out) is not null)
        {
            var folder = parsed.GetPath(Out);
            if (File.Exists(folder))
                throw new InputException(new(folder), "this is a file", "Give --out a folder, or use --report");
            if (File.Exists(Path.Combine(folder, ResultWriter.SummaryFile)))
            {
                throw new InputException(
                    new(folder),
                    "this folder holds a result, whose report would be overwritten",
                    "Give --out another folder"
                );
            }
            yield return Path.Combine(folder, ReportPage.File);
        }
    }

    private static void Write(string path, byte[] report)
    {
        StagedFiles.WriteOne(path, stream => stream.Write(report));
        Terminal.Say($"Report written to {path}");
    }
}
