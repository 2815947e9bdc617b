namespace RailGrid.Core;

/// <summary>The <c>[first_train]</c> table.</summary>
internal static class FirstTrainSettings
{
    public static readonly Setting<int> MinHeadway = Setting
        .Whole("first_train.min_headway_s", 120, least: 1)
        .Means("Shortest early headway", "Between a line's first trains.");

    public static readonly Setting<int> MaxHeadway = Setting
        .Whole("first_train.max_headway_s", 600, least: 1)
        .Means(
            "Longest early headway",
            "Between a line's first trains. Unless it is set, it rises to today's longest."
        );

    public static readonly Setting<int> Step = Setting
        .Whole("first_train.step_s", 60, least: 1)
        .Means("Time step", "Departures and headways move by multiples of this.");

    /// <summary>What stays as it is today (§5.2.4).</summary>
    public static readonly Setting<string> Fixed = Setting
        .Choice("first_train.fixed", "none", "headways", "departures")
        .Means("Keep as today", "Whether the headways or the first departures stay as they are.");

    /// <summary>Whole journeys, or flows through each transfer direction (§5.2.1).</summary>
    public static readonly Setting<string> Demand = Setting
        .Choice("first_train.demand", "journeys", "transfer-directions")
        .Means("What is shortened", "Whole journeys, or only the wait at each passenger's first change.");

    public static readonly Setting<int> Window = Setting
        .Whole("first_train.window_s", 600, most: Clock.Day)
        .Means("First trains may move by", "Either way, for those that are taken from today's timetable.");

    public static readonly Setting<int> StartsWithin = Setting
        .Whole("first_train.starts_within_s", 10_800)
        .Means(
            "Leave out lines that start after",
            "A line that starts this long after the day's first train is not planned."
        );

    public static readonly Setting<int?> NightEnds = Setting
        .Time("first_train.night_ends")
        .Means(
            "The night ends at",
            "Earlier trips belong to the night before.",
            unset: "03:00, or after a line's last night train"
        );

    public static readonly Setting[] All =
    [
        MinHeadway,
        MaxHeadway,
        Step,
        Fixed,
        Demand,
        Window,
        StartsWithin,
        NightEnds,
    ];
}
