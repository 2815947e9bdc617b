namespace RailGrid.Core;

/// <summary>The <c>[week]</c> table.</summary>
internal static class WeekSettings
{
    public static readonly Setting<int> Period = Setting
        .Whole("week.period_s", 7200, least: 60)
        .Means("Length of a period", "The day is cut into periods, and each train should leave in its own.");

    public static readonly Setting<int> Step = Setting
        .Whole("week.step_s", 60, least: 1)
        .Means("Time step", "Departures and extra dwells are multiples of this.");

    public static readonly Setting<int> DepartureHeadway = Setting
        .Whole("week.departure_headway_s", 240, least: 1)
        .Means("Departure headway", "Between trains that leave or pass a station.");

    public static readonly Setting<int> ArrivalHeadway = Setting
        .Whole("week.arrival_headway_s", 180, least: 1)
        .Means("Arrival headway", "Between trains that come to a station.");

    public static readonly Setting<int> Accelerate = Setting
        .Whole("week.accelerate_s", 60, most: 3600)
        .Means("Time to accelerate", "Added to a section after a stop.");

    public static readonly Setting<int> Brake = Setting
        .Whole("week.brake_s", 60, most: 3600)
        .Means("Time to brake", "Added to a section before a stop.");

    public static readonly Setting<int[]?> MandatorySlots = Setting
        .Times("week.mandatory_slots")
        .Means(
            "Fixed departure slots",
            "Each line with mandatory trains sends one at each of these times.",
            unset: "none"
        );

    public static readonly Setting<string?> LinePlan = Setting
        .Text("week.line_plan", "line_plan.csv")
        .Means("Line plan", "The file that lists the trains to run.");

    public static readonly Setting<string> Method = Setting
        .Choice("week.method", "auto", "hierarchical", "monolithic")
        .Means("Method", "auto is the best, and the only one that spreads the trains.");

    /// <summary>PD, PS and PA.</summary>
    public static readonly Setting<double> DwellPenalty = Setting
        .Number("week.dwell_penalty", 1, most: 1e4)
        .Means(
            "Penalty for dwelling",
            "For each minute that the largest train, when full, stands at a stop.",
            unit: "points"
        );

    public static readonly Setting<double> ShiftPenalty = Setting
        .Number("week.shift_penalty", 100, most: 1e6)
        .Means("Penalty for shifting", "For that train leaving in an adjacent period, on one day.", unit: "points");

    public static readonly Setting<double> CancelPenalty = Setting
        .Number("week.cancel_penalty", 1000, least: 1, most: 1e6)
        .Means("Penalty for cancelling", "For that train not running, on one day.", unit: "points");

    /// <summary>For a trainload waiting a minute: less than for dwelling, since most come by the timetable.</summary>
    public static readonly Setting<double> WaitPenalty = Setting
        .Number("week.wait_penalty", 0.25, most: 1e4)
        .Means(
            "Penalty for waiting",
            "For a trainload waiting a minute. It picks the recommended plan.",
            unit: "points"
        );

    public static readonly Setting<int?> NearToday = Setting
        .OptionalWhole("week.near_today_s")
        .Means(
            "Keep trains near today's times within",
            "How far a train that runs today may leave from today's time.",
            unset: "not kept"
        );

    /// <summary>b / (a + b) in (e2) to (e4).</summary>
    public static readonly Setting<double> EmptyShare = Setting
        .Number("week.empty_share", 0.4, least: 0.01, most: 1)
        .Means(
            "Penalty of an empty train",
            "The share of each penalty that a train without passengers still has.",
            unit: "share"
        );

    /// <summary>VT.</summary>
    public static readonly Setting<int> CriticalTrains = Setting
        .Whole("week.critical_trains", 50)
        .Means("Trains timed first", "How many runs the first stage takes. 0 leaves the stage out.", unit: "trains");

    /// <summary>PV / PA.</summary>
    public static readonly Setting<double> DriftPenalty = Setting
        .Number("week.drift_penalty", 0.1, most: 100)
        .Means(
            "Penalty for moving those",
            "For moving one further than is free, as a share of cancelling it.",
            unit: "share"
        );

    /// <summary>τD.</summary>
    public static readonly Setting<int> Drift = Setting
        .Whole("week.drift_s", 2400)
        .Means("Those may move freely by", "How far the second stage may move them for nothing.");

    public static readonly Setting<double> Effort = Setting
        .Number("week.effort", 1, least: 0.001, most: 1e4)
        .Means("Length of the search", "Multiplies every budget.", unit: "times");

    public static readonly Setting<int> FeedbackRounds = Setting
        .Whole("week.feedback_rounds", 1, most: 20)
        .Means("Rounds of feedback", "How often the search goes on with the loads that it has found.", unit: "rounds");

    public static readonly Setting<int> LongestChange = Setting
        .Whole("week.longest_change_s", 1800)
        .Means("Longest change", "Nobody waits longer for a connection.");

    public static readonly Setting<int> ChangePenalty = Setting
        .Whole("week.change_penalty_s", 1800)
        .Means("Penalty for a change", "Added to a journey that has one.");

    public static readonly Setting<double> ChangeWeight = Setting
        .Number("week.change_weight", 2, most: 100)
        .Means("Weight of a change's time", "What a minute spent changing counts for.");

    public static readonly Setting<int> OtherPeriodPenalty = Setting
        .Whole("week.other_period_penalty_s", 3600)
        .Means("Penalty for another period", "For each period between the one a passenger wants and the one taken.");

    /// <summary>The û at which a journey's utility is 0.</summary>
    public static readonly Setting<int> WorstJourney = Setting
        .Whole("week.worst_journey_s", 14_400, least: 1)
        .Means("Worst journey", "Nobody takes a journey that loses this much time, penalties included.");

    public static readonly Setting[] All =
    [
        Period,
        Step,
        DepartureHeadway,
        ArrivalHeadway,
        Accelerate,
        Brake,
        MandatorySlots,
        LinePlan,
        Method,
        DwellPenalty,
        ShiftPenalty,
        CancelPenalty,
        WaitPenalty,
        NearToday,
        EmptyShare,
        CriticalTrains,
        DriftPenalty,
        Drift,
        Effort,
        FeedbackRounds,
        LongestChange,
        ChangePenalty,
        ChangeWeight,
        OtherPeriodPenalty,
        WorstJourney,
    ];
}
