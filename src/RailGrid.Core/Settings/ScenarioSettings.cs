namespace RailGrid.Core;

/// <summary>
/// The settings that every planner and the judge share. The Greek letters are those of Zhang et al. (2025).
/// </summary>
internal static class ScenarioSettings
{
    public static readonly Setting<string?> Name = Setting.Text("name");
    public static readonly Setting<int?> Start = Setting.Time("period.start");
    public static readonly Setting<int?> End = Setting.Time("period.end");
    public static readonly Setting<Days> Day = Setting.Day("period.day");

    public static readonly Setting<double> Capacity = Setting.Number("trains.capacity", 1000, least: 1);
    public static readonly Setting<int> SafetyHeadway = Setting.Whole("trains.safety_headway_s", 120);
    public static readonly Setting<int> Turnaround = Setting.Whole("trains.turnaround_s", 180);

    /// <summary>How many trainsets may stand at a station that is not in <c>stabling.csv</c>.</summary>
    public static readonly Setting<int> TurnbackBerths = Setting.Whole(
        "trains.turnback_berths",
        2,
        least: 1,
        most: 1000
    );

    /// <summary>How much later than today a section may open, and how much earlier a last journey may leave.</summary>
    public static readonly Setting<int?> KeepSpan = Setting.OptionalWhole("standards.keep_span_s");

    public static readonly Setting<int> Walk = Setting.Whole("passengers.walk_s", 120);

    /// <summary>η: how much sooner a journey must arrive to be worth one more change.</summary>
    public static readonly Setting<double> ChangeReluctance = Setting.Number(
        "passengers.change_reluctance_s",
        120,
        most: Clock.Day
    );

    /// <summary>β: the weight of time spent changing.</summary>
    public static readonly Setting<double> TransferWeight = Setting.Number("passengers.transfer_weight", 1, most: 100);

    /// <summary>ε: added to the waiting time of each change.</summary>
    public static readonly Setting<double> TransferPenalty = Setting.Number(
        "passengers.transfer_penalty_s",
        0,
        most: 7200
    );

    /// <summary>α: counted for each passenger whom no train delivers.</summary>
    public static readonly Setting<double> UnservedPenalty = Setting.Number("passengers.unserved_penalty_s", 1800);
    public static readonly Setting<double> RideWeight = Setting.Number("passengers.ride_weight", 0, most: 100);

    /// <summary>γ: the price of a train running for a minute.</summary>
    public static readonly Setting<double> PerTrainMinute = Setting.Number("cost.per_train_minute", 1);
    public static readonly Setting<double> PerTrainset = Setting.Number("cost.per_trainset", 0);

    public static readonly Setting<string> KeptPlans = Setting.Choice("result.plans", "all", "recommended");

    public static readonly Setting[] All =
    [
        Name,
        Start,
        End,
        Day,
        Capacity,
        SafetyHeadway,
        Turnaround,
        TurnbackBerths,
        KeepSpan,
        Walk,
        ChangeReluctance,
        TransferWeight,
        TransferPenalty,
        UnservedPenalty,
        RideWeight,
        PerTrainMinute,
        PerTrainset,
        KeptPlans,
    ];

    public static bool KeepsOnePlan(Settings settings) => settings.Get(KeptPlans) == "recommended";
}
