using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The options that say what an exported feed holds.</summary>
internal static class ExportOption
{
    private const string OfTheSource = "the source feed's";

    public static readonly InputOption Plan = new("plan", "Plan", "A plan's id, or today.", "ID")
    {
        Unset = "the recommended plan",
    };

    public static readonly InputOption IntoFeed = new(
        "into-feed",
        "Put this plan into your own feed",
        "The feed that was imported. Only its planned routes and dates are replaced.",
        "ORIGINAL.zip"
    )
    {
        Kind = OptionKind.File,
    };

    public static readonly InputOption Days = new(
        "days",
        "Days",
        "The days on which one day's plan is to run.",
        "Mon-Fri"
    )
    {
        Unset = "the day that was planned",
    };

    public static readonly InputOption AgencyName = new(
        "agency-name",
        "Name of the agency",
        "Who runs the trains.",
        "NAME"
    )
    {
        Unset = OfTheSource,
    };

    public static readonly InputOption AgencyUrl = new(
        "agency-url",
        "Web address of the agency",
        "It starts with https://.",
        "URL"
    )
    {
        Unset = OfTheSource,
    };

    public static readonly InputOption TimeZone = new("time-zone", "Time zone", "Such as Europe/Paris.", "ZONE")
    {
        Unset = OfTheSource,
    };

    public static readonly InputOption RouteType = new(
        "route-type",
        "Kind of route",
        "A GTFS number, or a word such as tram, metro or rail.",
        "TYPE"
    )
    {
        Unset = OfTheSource,
    };

    /// <summary>A feed that the plan is put into has its own.</summary>
    public static readonly InputOption[] OfAgency = [AgencyName, AgencyUrl, TimeZone, RouteType];

    public static readonly InputOption[] OfDates = [DateOption.From, DateOption.To, Days];

    public static FeedFacts Facts(GivenOptions given)
    {
        var facts = new FeedFacts(
            given.Text(AgencyName),
            given.Text(AgencyUrl),
            given.Text(TimeZone),
            given.Date(DateOption.From),
            given.Date(DateOption.To),
            given.Text(RouteType) is { } type ? RouteTypes.Parse(type) : null
        );
        if (facts.AgencyUrl is { } url && !FeedValues.IsWebAddress(url))
            throw new InputException(given.Where(AgencyUrl), $"'{url}' is not a web address", "Start it with https://");
        if (facts.TimeZone is not { } zone)
            return facts;
        var known = FeedValues.Zone(zone)
            ?? throw new InputException(
                given.Where(TimeZone),
                $"'{zone}' is not a time zone's name",
                "Give one of the IANA database, such as Europe/Paris"
            );
        return facts with { TimeZone = known };
    }
}
