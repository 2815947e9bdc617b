namespace RailGrid.Core;

/// <summary>
/// The settings that every planner and the judge share. The Greek letters are those of Zhang et al. (2025).
/// </summary>
internal static class ScenarioSettings
{
    public static readonly Setting<string?> Name = Setting
        .Text("name")
        .Means("Name", "What reports and lists call the scenario.", unset: "Unnamed scenario");

    public static readonly Setting<int?> Start = Setting
        .Time("period.start")
        .Means(
            "Start of the period",
            "The demand that counts, and the running that is paid for, begin here.",
            unset: "required"
        );

    public static readonly Setting<int?> End = Setting
        .Time("period.end")
        .Means("End of the period", "They end here. Half past midnight is 24:30.", unset: "required");

    public static readonly Setting<Days> Day = Setting
        .Day("period.day")
        .Means("Day", "Picks the rows of demand and timetables that differ by day.", unset: "none");

    public static readonly Setting<double> Capacity = Setting
        .Number("trains.capacity", 1000, least: 1)
        .Means("Train capacity", "How many a train holds before passengers are left behind.", unit: "passengers");

    public static readonly Setting<double?> Seats = Setting
        .OptionalNumber("trains.seats")
        .Means(
            "Seats",
            "A train with more passengers than this is crowded.",
            unit: "passengers",
            unset: "never crowded"
        );

    public static readonly Setting<int> SafetyHeadway = Setting
        .Whole("trains.safety_headway_s", 120)
        .Means("Safety headway", "The least time between two trains entering, and leaving, a section.");

    public static readonly Setting<int> Turnaround = Setting
        .Whole("trains.turnaround_s", 180)
        .Means("Turnaround", "From a trainset's arrival to its next departure.");

    public static readonly Setting<int> TurnbackBerths = Setting
        .Whole("trains.turnback_berths", 2, least: 1, most: 1000)
        .Means(
            "Berths at other stations",
            "With stabling: how many trainsets may stand at a station that is no stabling place.",
            unit: "trainsets"
        );

    public static readonly Setting<int?> TodaysTrainsets = Setting
        .OptionalWhole("trains.in_service_today", least: 1)
        .Means(
            "Trainsets in service today",
            "Today's timetable is charged for no more, so that no plan gains by sets that are not there.",
            unit: "trainsets",
            unset: "as many as it needs"
        );

    public static readonly Setting<int?> KeepSpan = Setting
        .OptionalWhole("standards.keep_span_s")
        .Means(
            "Keep first and last trains within",
            "How much later than today a section may open, and how much earlier a last journey may leave.",
            unset: "not kept"
        );

    public static readonly Setting<int?> MaxLoss = Setting
        .OptionalWhole("standards.max_loss_s")
        .Means(
            "Most that anyone may lose",
            "How much longer than today the mean journey from any station, in any hour, may get.",
            unset: "no limit"
        );

    public static readonly Setting<int> Walk = Setting
        .Whole("passengers.walk_s", 120)
        .Means("Walk at a change", "To change trains, where a station has no time of its own.");

    /// <summary>η.</summary>
    public static readonly Setting<double> ChangeReluctance = Setting
        .Number("passengers.change_reluctance_s", 120, most: Clock.Day)
        .Means("Reluctance to change", "How much sooner a journey must arrive to be worth one more change.");

    /// <summary>β.</summary>
    public static readonly Setting<double> TransferWeight = Setting
        .Number("passengers.transfer_weight", 1, most: 100)
        .Means("Weight of waiting to change", "What a minute of it counts for, against one of waiting at the start.");

    /// <summary>ε.</summary>
    public static readonly Setting<double> TransferPenalty = Setting
        .Number("passengers.transfer_penalty_s", 0, most: 7200)
        .Means("Penalty for a change", "Added to the waiting time of each change.");

    /// <summary>α.</summary>
    public static readonly Setting<double> UnservedPenalty = Setting
        .Number("passengers.unserved_penalty_s", 1800)
        .Means("Penalty for no train", "Counted for each passenger whom no train delivers.");

    public static readonly Setting<double> RideWeight = Setting
        .Number("passengers.ride_weight", 0, most: 100)
        .Means("Weight of riding", "What a minute of riding or walking counts for, against one of waiting.");

    public static readonly Setting<double> ExcessRideWeight = Setting
        .Number("passengers.excess_ride_weight", 0, most: 100)
        .Means(
            "Weight of a slower journey",
            "What a minute of riding or walking beyond the quickest way counts for, against one of waiting."
        );

    public static readonly Setting<double> CrowdingWeight = Setting
        .Number("passengers.crowding_weight", 0, most: 100)
        .Means("Weight of crowding", "What a minute in a full train counts for extra, against one of waiting.");

    /// <summary>γ.</summary>
    public static readonly Setting<double> PerTrainMinute = Setting
        .Number("cost.per_train_minute", 1)
        .Means("Price of a train minute", "What it costs to have a train in motion for a minute.", unit: "currency");

    public static readonly Setting<double> PerTrainset = Setting
        .Number("cost.per_trainset", 0)
        .Means("Price of a trainset", "What it costs to have a trainset for the day.", unit: "currency");

    public static readonly Setting<string?> Currency = Setting
        .Text("cost.currency")
        .Means("Currency", "What the prices are in, such as EUR. It is only shown.", unset: "none");

    public static readonly Setting<double?> DaysPerYear = Setting
        .OptionalNumber("cost.days_per_year", least: 1, most: 366)
        .Means(
            "Days a year",
            "On how many days a year the plan would run, for sums of money. It is only shown.",
            unit: "days",
            unset: "52 for each day of the week that is planned, or 365"
        );

    public static readonly Setting<string> KeptPlans = Setting
        .Choice("result.plans", "all", "recommended")
        .Means("Plans to keep", "Whose files are written. The front's figures are always kept.");

    public static readonly Setting[] All =
    [
        Name,
        Start,
        End,
        Day,
        Capacity,
        Seats,
        SafetyHeadway,
        Turnaround,
        TurnbackBerths,
        TodaysTrainsets,
        KeepSpan,
        MaxLoss,
        Walk,
        ChangeReluctance,
        TransferWeight,
        TransferPenalty,
        UnservedPenalty,
        RideWeight,
        ExcessRideWeight,
        CrowdingWeight,
        PerTrainMinute,
        PerTrainset,
        Currency,
        DaysPerYear,
        KeptPlans,
    ];

    public static bool KeepsOnePlan(Settings settings) => settings.Get(KeptPlans) == "recommended";
}
