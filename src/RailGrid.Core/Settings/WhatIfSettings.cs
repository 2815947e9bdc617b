namespace RailGrid.Core;

/// <summary>
/// The <c>[what_if]</c> table: changes to a scenario's demand and network, which leave its files alone.
/// </summary>
internal static class WhatIfSettings
{
    public static readonly Setting<double?> Growth = Setting
        .OptionalNumber("what_if.demand_growth_pct", least: -99, most: 1000)
        .Means("Demand grows by", "Every journey alike. A negative number is a fall.", unset: "0");

    public static readonly Setting<string?> SurgeStation = Setting
        .Station("what_if.surge_station")
        .Means("Surge at", "The station of an event that brings extra passengers.", unset: "none");

    public static readonly Setting<double?> SurgePassengers = Setting
        .OptionalNumber("what_if.surge_passengers")
        .Means(
            "Extra passengers",
            "They travel to or from the same places as the station's usual ones.",
            unit: "passengers",
            unset: "none"
        );

    public static readonly Setting<string> SurgeWay = Setting
        .Choice("what_if.surge_way", "leaving", "arriving")
        .Means("They are", "Leaving that station, as after a match, or arriving there.");

    public static readonly Setting<int?> SurgeStart = Setting
        .Time("what_if.surge_start")
        .Means("Surge starts", "When the first of them set out.", unset: "the period's start");

    public static readonly Setting<int?> SurgeEnd = Setting
        .Time("what_if.surge_end")
        .Means("Surge ends", "When the last of them set out.", unset: "the period's end");

    public static readonly Setting<string?> ClosedFrom = Setting
        .Station("what_if.closed_from")
        .Means(
            "Track closed from",
            "One end of a stretch that is closed both ways, for the whole period.",
            unset: "none"
        );

    public static readonly Setting<string?> ClosedTo = Setting
        .Station("what_if.closed_to")
        .Means(
            "Track closed to",
            "Its other end. Trains turn at the nearest turnback station on each side.",
            unset: "none"
        );

    public static readonly Setting<string?> SingleLineFrom = Setting
        .Station("what_if.single_line_from")
        .Means(
            "One track out of use from",
            "One end of a stretch on which both directions must share the other track.",
            unset: "none"
        );
    public static readonly Setting<string?> SingleLineTo = Setting
        .Station("what_if.single_line_to")
        .Means("One track out of use to", "Its other end. Trains can meet only at the two ends.", unset: "none");
    public static readonly Setting<string?> PlatformOutAt = Setting
        .Station("what_if.platform_out_at")
        .Means("A platform out of use at", "A station whose platforms are listed.", unset: "none");
    public static readonly Setting<string?> PlatformOut = Setting
        .Text("what_if.platform_out")
        .Means("That platform", "Its name or number.", unset: "the station's last");
    public static readonly Setting<int?> WorksStart = Setting
        .Time("what_if.works_start")
        .Means("Works start", "When that track or platform goes out of use.", unset: "the period's start");
    public static readonly Setting<int?> WorksEnd = Setting
        .Time("what_if.works_end")
        .Means("Works end", "When it is back in use.", unset: "the period's end");

    public static readonly Setting[] All =
    [
        Growth,
        SurgeStation,
        SurgePassengers,
        SurgeWay,
        SurgeStart,
        SurgeEnd,
        ClosedFrom,
        ClosedTo,
        SingleLineFrom,
        SingleLineTo,
        PlatformOutAt,
        PlatformOut,
        WorksStart,
        WorksEnd,
    ];
}
