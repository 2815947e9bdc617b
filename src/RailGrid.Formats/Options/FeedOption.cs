using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The options that say which part of a feed to import, and how.</summary>
internal static class FeedOption
{
    private const int LongestDwell = 600;

    public static readonly InputOption Route = new(
        "route",
        "Routes to take",
        "Takes only these routes, by id, short name or long name.",
        "A,B"
    )
    {
        IsRepeatable = true,
        Unset = "all",
    };

    public static readonly InputOption RouteType = new(
        "route-type",
        "Kinds of route",
        "GTFS numbers, or tram, metro, rail, bus, ferry, cable-tram, aerial, funicular, trolleybus or monorail.",
        "A,B"
    )
    {
        IsRepeatable = true,
        Unset = "all that run on rails",
    };

    public static readonly InputOption Dwell = new(
        "dwell",
        "Dwell to assume",
        "Seconds at each stop, on routes whose feed has none. 0 keeps the feed's times.",
        "SECONDS"
    )
    {
        Kind = OptionKind.Whole,
        Unset = $"{FeedRequest.UsualDwell}",
    };

    public static readonly InputOption SkipFaultyTrips = new(
        "skip-faulty-trips",
        "Leave out faulty trips",
        "Leaves out trips whose times make no sense, where the import would otherwise stop."
    )
    {
        Kind = OptionKind.Flag,
    };

    public static readonly InputOption KeepBuses = new(
        "keep-buses",
        "Keep replacement buses",
        "Takes every trip of a rail route for a train, even if it looks like a replacement bus."
    )
    {
        Kind = OptionKind.Flag,
    };

    public static readonly InputOption LinePlan = new(
        "line-plan",
        "Make a line plan",
        "Also lists the week's periodic, daily and weekly trains, to plan a high-speed week from."
    )
    {
        Kind = OptionKind.Flag,
    };

    public static readonly InputOption[] All =
    [
        DateOption.WeekOf,
        DateOption.Date,
        Route,
        RouteType,
        Dwell,
        SkipFaultyTrips,
        KeepBuses,
        LinePlan,
    ];

    public static FeedRequest Request(GivenOptions given)
    {
        var dates = DateOption.Range(given);
        if (given.IsOn(LinePlan) && dates is { } taken && taken.First == taken.Last)
        {
            throw new InputException(
                given.Where(DateOption.Date),
                "a line plan needs a whole week",
                $"Give {DateOption.WeekOf.Named} instead"
            );
        }
        return new FeedRequest
        {
            Dates = dates,
            Routes = given.Items(Route),
            Types = given.Items(RouteType),
            Dwell = given.Within(Dwell, 0, LongestDwell, "seconds") ?? FeedRequest.UsualDwell,
            SkipFaultyTrips = given.IsOn(SkipFaultyTrips),
            KeepsBuses = given.IsOn(KeepBuses),
            LinePlan = given.IsOn(LinePlan),
        };
    }
}
