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
    private static readonly Option<string> IntoFeed = new("--into-feed")
    {
        Description = "The feed that was imported. Only its planned routes and dates are replaced.",
        HelpName = "ORIGINAL.zip",
    };
    private static readonly Option<string> OnDays = new("--days")
    {
        Description = "The days on which one day's plan is to run. Default: the day that was planned.",
        HelpName = "Mon-Fri",
    };
    private static readonly Option<string> Plan = new("--plan")
    {
        Description = "A plan's id, or today. Default: the recommended plan.",
        HelpName = "ID",
    };
    private static readonly Option<string> AgencyName = new("--agency-name")
    {
        Description = "Default: the source feed's.",
        HelpName = "NAME",
    };
    private static readonly Option<string> AgencyUrl = new("--agency-url")
    {
        Description = "Default: the source feed's.",
        HelpName = "URL",
    };
    private static readonly Option<string> Zone = new("--time-zone")
    {
        Description = "Such as Europe/Paris. Default: the source feed's.",
        HelpName = "ZONE",
    };
    private static readonly Option<string> Type = new("--route-type")
    {
        Description = "A GTFS number, or tram, metro, rail … Default: the source feed's.",
        HelpName = "TYPE",
    };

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
            Plan,
            Timetable,
            Force,
            ScenarioOptions.Set,
            IntoFeed,
            OnDays,
            DateOptions.From,
            DateOptions.To,
            AgencyName,
            AgencyUrl,
            Zone,
            Type,
        };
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
            Plan,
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
        var facts = Facts(parsed);
        var path = parsed.GetPath(Out);
        var original = parsed.GetValue(IntoFeed);
        using var publication = Read(parsed, isWholeDay: original is not null, Days(parsed));
        var plan = publication.Plan;
        if (original is null)
        {
            var export = new FeedExport(plan, facts, DateOnly.FromDateTime(DateTime.Today), Terminal.Warn);
            export.Write(path);
            return Report(publication, path, [.. export.Notes(), .. new RunEvents(plan, export.Trips()).Write(path)]);
        }

        if (Array.Find([AgencyName, AgencyUrl, Zone, Type], option => parsed.GetValue(option) is not null) is { } idle)
        {
            throw new InputException(
                new(idle.Name),
                "--into-feed keeps the feed's own agency and routes",
                "Leave it out"
            );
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
            parsed.GetValue(Plan),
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

    private static int Report(Publication publication, string path, IEnumerable<string> notes)
    {
        var plan = publication.Plan;
        var ofPlan = plan.Id is null ? "" : $" of plan {plan.Id}";
        var what = plan.Trips.Length > 0 ? $"{plan.Trips.Length:N0} trips" : "the duties";
        Terminal.Result($"Wrote {what}{ofPlan} to {path}.");
        foreach (var note in publication.Notes.Concat(notes))
            Terminal.Result($"- {note}");
        return ExitCode.Done;
    }

    private static Days? Days(ParseResult parsed)
    {
        if (parsed.GetValue(OnDays) is not { } text)
            return null;
        return Week.TryParse(text, out var days)
            ? days
            : throw new InputException(new(OnDays.Name), $"'{text}' is not a list of days", "Write it as Mon-Fri");
    }

    private static FeedFacts Facts(ParseResult parsed)
    {
        var facts = new FeedFacts(
            parsed.GetValue(AgencyName),
            parsed.GetValue(AgencyUrl),
            parsed.GetValue(Zone),
            DateOptions.Read(parsed, DateOptions.From),
            DateOptions.Read(parsed, DateOptions.To),
            parsed.GetValue(Type) is { } type ? RouteTypes.Parse(type) : null
        );
        if (facts.AgencyUrl is { } url && !FeedValues.IsWebAddress(url))
            throw new InputException(new(AgencyUrl.Name), $"'{url}' is not a web address", "Start it with https://");
        if (facts.TimeZone is not { } zone)
            return facts;
        var known = FeedValues.Zone(zone)
            ?? throw new InputException(
                new(Zone.Name),
                $"'{zone}' is not a time zone's name",
                "Give one of the IANA database, such as Europe/Paris"
            );
        return facts with { TimeZone = known };
    }
}
