using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ExportCommand
{
    private static readonly Argument<string> Result = new("RESULT") { Description = "The folder that solve wrote." };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The feed to write.",
        HelpName = "FEED.zip",
        Required = true,
    };
    private static readonly Option<string> Plan = new("--plan")
    {
        Description = "Default: the recommended plan.",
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
            DateOptions.From,
            DateOptions.To,
            AgencyName,
            AgencyUrl,
            Zone,
            Type,
        };
        gtfs.SetAction(Run);
        return new Command("export", ScenarioOptions.Describe("Writes a plan for other programs.", Example)) { gtfs };
    }

    private static int Run(ParseResult parsed)
    {
        var facts = Facts(parsed);
        var path = parsed.GetPath(Out);
        var options = ReadOptions.From(Settings.Defaults, Terminal.Warn);
        var plan = new StoredPlan(parsed.GetRequiredValue(Result), parsed.GetValue(Plan), options);
        new FeedExport(plan, facts, DateOnly.FromDateTime(DateTime.Today), Terminal.Warn).Write(path);
        var ofPlan = plan.Id is null ? "" : $" of plan {plan.Id}";
        Terminal.Result($"Wrote {plan.Trips.Length:N0} trips{ofPlan} to {path}.");
        return ExitCode.Done;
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
        if (facts.AgencyUrl is { } url && !IsWebAddress(url))
            throw new InputException(new(AgencyUrl.Name), $"'{url}' is not a web address", "Start it with https://");
        if (facts.TimeZone is { } zone && !IsZoneName(zone))
        {
            throw new InputException(
                new(Zone.Name),
                $"'{zone}' is not a time zone's name",
                "Give one such as Europe/Paris"
            );
        }
        return facts;
    }

    private static bool IsWebAddress(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https";

    /// <summary>
    /// Not every system can look a zone up by its IANA name, so one that has the form of such a name passes.
    /// </summary>
    private static bool IsZoneName(string zone) => zone == "UTC" || (zone.Contains('/') && !zone.Contains(' '));
}
