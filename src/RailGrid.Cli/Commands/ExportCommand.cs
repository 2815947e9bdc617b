using System.CommandLine;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ExportCommand
{
    private static readonly Argument<string> Result = new("RESULT")
    {
        Description = "The folder that solve wrote. Or a scenario's, for today's timetable or that of --timetable.",
    };

    private static readonly Option<string> Timetable = new("--timetable")
    {
        Description = "Any timetable, workbook or feed, in place of a plan. It is judged and checked first.",
        HelpName = "FILE",
    };

    private static readonly Option<bool> Force = new("--force")
    {
        Description = "Writes a timetable even if it breaks a rule.",
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The file to write.",
        HelpName = "FILE",
        Required = true,
    };
    private static readonly OptionSet OfAny = new([ExportOption.Plan]);
    private static readonly OptionSet OfFeed = new([
        ExportOption.IntoFeed,
        .. ExportOption.OfDates,
        .. ExportOption.OfAgency,
    ]);

    public static Command Create()
    {
        const string Example = "export gtfs out/peak --plan p003 --out feed.zip";
        var gtfs = new Command(
            "gtfs",
            ScenarioOptions.Describe(
                "Writes a plan as a GTFS feed, with the ids, names, agency and dates of the feed it came from.",
                Example
            )
        )
        {
            Result,
            Out,
            OfAny[ExportOption.Plan],
            Timetable,
            Force,
            ScenarioOptions.Set,
        };
        OfFeed.AddTo(gtfs);
        gtfs.SetAction(WriteFeed);
        var xlsx = new Command(
            "xlsx",
            ScenarioOptions.Describe(
                "Writes a plan as a workbook: its working timetable, duties, headways, and changes against today.",
                "export xlsx out/day --out timetable.xlsx"
            )
        )
        {
            Result,
            Out,
            OfAny[ExportOption.Plan],
            Timetable,
            Force,
            ScenarioOptions.Set,
        };
        xlsx.SetAction(WriteWorkbook);
        return new Command("export", ScenarioOptions.Describe("Writes a plan for other programs.", Example))
        {
            gtfs,
            xlsx,
        };
    }

    private static ReadOptions Options => ReadOptions.From(Settings.Defaults, Terminal.Warn);

    private static int WriteFeed(ParseResult parsed)
    {
        var given = OfFeed.In(parsed);
        var facts = ExportOption.Facts(given);
        var path = parsed.GetPath(Out);
        var original = given.Text(ExportOption.IntoFeed);
        using var publication = Read(parsed, isWholeDay: original is not null, given.Days(ExportOption.Days));
        var plan = publication.Plan;
        if (original is null)
        {
            var export = new FeedExport(plan, facts, DateOnly.FromDateTime(DateTime.Today), Terminal.Warn);
            export.Write(path);
            return Report(publication, path, [.. export.Notes(), .. new RunEvents(plan, export.Trips()).Write(path)]);
        }

        if (Array.Find(ExportOption.OfAgency, option => given.Text(option) is not null) is { } idle)
        {
            throw new InputException(idle.Where, "--into-feed keeps the feed's own agency and routes", "Leave it out");
        }

        var merge = new FeedMerge(plan, facts, Options);
        merge.Write(original, path);
        return Report(publication, path, [.. merge.Notes, .. new RunEvents(plan, merge.Trips).Write(path)]);
    }

    private static int WriteWorkbook(ParseResult parsed)
    {
        var path = parsed.GetPath(Out);
        using var publication = Read(parsed, isWholeDay: true, days: null);
        PlanWorkbook.Write(publication.Plan, path);
        return Report(publication, path, []);
    }

    private static Publication Read(ParseResult parsed, bool isWholeDay, Days? days)
    {
        var request = new ExportRequest(
            parsed.GetRequiredValue(Result),
            OfAny.In(parsed).Text(ExportOption.Plan),
            parsed.GetValue(Timetable)
        )
        {
            Set = parsed.GetValue(ScenarioOptions.Set) ?? [],
            IsWholeDay = isWholeDay,
            Days = days,
            GoesOn = parsed.GetValue(Force),
        };
        return new Publication(request, Options);
    }

    private static int Report(Publication publication, string path, IEnumerable<Phrase> notes)
    {
        var plan = publication.Plan;
        var ofPlan = plan.Id is null ? "" : $" of plan {plan.Id}";
        var what = plan.Trips.Length > 0 ? $"{plan.Trips.Length:N0} trips" : "the duties";
        Terminal.Result($"Wrote {what}{ofPlan} to {path}.");
        foreach (var note in publication.Notes.Concat(notes))
            Terminal.Result($"- {note}");
        return ExitCode.Done;
    }
}
