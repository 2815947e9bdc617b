namespace RailGrid.Core;

/// <summary>The <c>[day]</c> table.</summary>
internal static class DaySettings
{
    public static readonly Setting<string[]?> Lines = Setting
        .Texts("day.lines")
        .Means(
            "Lines that run all day",
            "In each direction, from the first departure to the last.",
            unset: "all but the extra lines"
        );

    public static readonly Setting<string[]?> ExtraLines = Setting
        .Texts("day.extra_lines")
        .Means("Extra lines", "Short turns and peak-only lines, which run when they pay.", unset: "none");

    public static readonly Setting<int?> FirstDeparture = Setting
        .Time("day.first_departure")
        .Means(
            "First departure",
            "Each all-day line without limits of its own starts no later.",
            unset: "the period's start"
        );

    public static readonly Setting<int?> LastDeparture = Setting
        .Time("day.last_departure")
        .Means(
            "Last departure",
            "Each all-day line without limits of its own ends no earlier.",
            unset: "the period's end"
        );

    public static readonly Setting<int> MinHeadway = Setting
        .Whole("day.min_headway_s", 120, least: 1, most: Clock.Day)
        .Means("Shortest headway", "Between two trains of one line and direction.");

    public static readonly Setting<int> MaxHeadway = Setting
        .Whole("day.max_headway_s", 900, least: 1, most: Clock.Day)
        .Means("Longest headway", "Between two trains of an all-day line without limits of its own.");

    public static readonly Setting<int> Step = Setting
        .Whole("day.step_s", 30, least: 1, most: Clock.Day)
        .Means("Time step", "Departures are multiples of this, counted from the first.");

    public static readonly Setting<string> Method = Setting
        .Choice("day.method", "nscma", "aansga2", "nsga2")
        .Means("Method", "nscma is the best. The others are for comparison.");

    public static readonly Setting<string> Model = Setting
        .Choice("day.model", "network", "line-by-line")
        .Means("Passenger model", "line-by-line searches as if those who change came evenly from the street.");

    public static readonly Setting<string[]?> Days = Setting
        .Texts("day.days")
        .Means(
            "Days to plan",
            "all, or some of Mon to Sun. Each gets a timetable of its own.",
            unset: "the period's one day"
        );

    public static readonly Setting<string[]?> Groups = Setting
        .Texts("day.groups")
        .Means(
            "Days that share a timetable",
            "Each group, such as Mon-Fri, gets one timetable for all its days.",
            unset: "none"
        );

    public static readonly Setting<string?> Group = Setting
        .Text("day.group")
        .Means("One such group", "Its days are planned as one ordinary result.", unset: "none");

    public static readonly Setting<int?> MaxTrainsets = Setting
        .OptionalWhole("day.max_trainsets", least: 1)
        .Means("Most trainsets", "A cap on the fleet.", unit: "trainsets", unset: "no cap");

    public static readonly Setting<int?> MaxHeadwayChanges = Setting
        .OptionalWhole("day.max_headway_changes")
        .Means(
            "Most changes of headway",
            "How often a line's gap may differ from the one before. 12 fits on a poster.",
            unit: "changes",
            unset: "any"
        );

    public static readonly Setting<double?> MaxRoughness = Setting
        .OptionalNumber("day.max_roughness", most: 2)
        .Means(
            "Most roughness",
            "How much a headway may differ from the one before, on average. Published timetables have 0.02 to 0.15.",
            unit: "share",
            unset: "any"
        );

    public static readonly Setting<bool> ClockFace = Setting
        .Flag("day.clock_face", false)
        .Means("Clock-face", "Each line's minutes repeat from hour to hour, within a few bands of the day.");

    public static readonly Setting<int> MaxHold = Setting
        .Whole("day.max_hold_s", 0, most: Clock.Hour)
        .Means("Longest hold", "How much longer a trip may stand in all, to fit a junction or a connection.");

    public static readonly Setting<int?> SpareRoom = Setting
        .OptionalWhole("day.spare_room_pct", least: 0, most: 50)
        .Means(
            "Spare room",
            "The share of each train that the search leaves for passengers who are not in the demand.",
            unset: "0; on estimated demand 10, or 25 from entries alone"
        );

    /// <summary>μ.</summary>
    public static readonly Setting<double[]?> Weights = Setting
        .NumberList("day.weights")
        .Means(
            "Prices of a passenger minute",
            "The search aims at each, and the best plan for each is marked.",
            unit: "currency",
            unset: "0.05 to 0.3096"
        );

    /// <summary>γ.</summary>
    public static readonly Setting<double> Tolerance = Setting
        .Number("day.tolerance", 0.03)
        .Means(
            "Nearness to today",
            "Plans that are no worse than today by more than this are favoured.",
            unit: "share"
        );

    /// <summary>A plan of a whole day is some megabytes, so a searched front is thinned to this.</summary>
    public static readonly Setting<int> MaxPlans = Setting
        .Whole("day.max_plans", 30, least: 2, most: 999)
        .Means(
            "Most plans",
            "A searched front is thinned to this, or to fewer on a large day unless it is set.",
            unit: "plans"
        );

    public static readonly Setting<int?> MaxChangedTrips = Setting
        .OptionalWhole("day.max_changed_trips")
        .Means("Most trips to change", "All other trips stay just as they are today.", unit: "trips", unset: "any");

    public static readonly Setting<string?> StartFrom = Setting
        .Text("day.start_from")
        .Means(
            "Timetable to start from",
            "A timetable, plan or result. It is changed only where that pays, and changes are counted against it.",
            unset: "none"
        );

    public static readonly Setting<double?> ChangePrice = Setting
        .OptionalNumber("day.change_price")
        .Means(
            "Price of a change",
            "What a changed trip must gain a day, in cost and in passengers' time together.",
            unit: "currency",
            unset: "with a timetable to start from, a fifth of a trip's cost; else 0"
        );

    public static readonly Setting<string?> Given = Setting
        .Text("day.given")
        .Means(
            "Timetable to take as it is",
            "A timetable, plan or result. It is judged, checked and written as the one plan, with no search.",
            unset: "none"
        );

    public static readonly Setting<string> Question = Setting
        .Choice(
            "day.question",
            Questions.Balanced,
            Questions.FewestChanges,
            Questions.TodaysCost,
            Questions.FurtherTrainsets
        )
        .Means("Question", "What the recommended plan answers. balanced gains alike in cost and in time lost.");

    public static readonly Setting<double> CostToSave = Setting
        .Number("day.save_pct", 2, most: 90)
        .Means("Cost to save", "For fewest-changes: the share of today's cost.");

    public static readonly Setting<double> TimeToSave = Setting
        .Number("day.save_time_pct", 0, most: 90)
        .Means(
            "Time to save",
            "For fewest-changes: the share of the time that passengers lose today. With 0 they lose no more."
        );

    public static readonly Setting<int> FurtherTrainsets = Setting
        .Whole("day.further_trainsets", 3, least: 1, most: 12)
        .Means("Further trainsets", "For further-trainsets: how many to try, one after another.", unit: "trainsets");

    /// <summary>Those that name a timetable.</summary>
    public static readonly Setting<string?>[] OfTimetables = [StartFrom, Given];

    public static readonly Setting[] All =
    [
        Lines,
        ExtraLines,
        FirstDeparture,
        LastDeparture,
        MinHeadway,
        MaxHeadway,
        Step,
        Method,
        Model,
        Days,
        Groups,
        Group,
        MaxTrainsets,
        MaxHeadwayChanges,
        MaxRoughness,
        ClockFace,
        MaxHold,
        SpareRoom,
        Weights,
        Tolerance,
        MaxPlans,
        MaxChangedTrips,
        StartFrom,
        ChangePrice,
        Given,
        Question,
        CostToSave,
        TimeToSave,
        FurtherTrainsets,
    ];

    /// <summary>Plans keep trips as they are, and count those that they change.</summary>
    public static bool StaysNear(Settings settings) =>
        settings.Has(MaxChangedTrips)
        || settings.Has(StartFrom)
        || settings.Has(ChangePrice)
        || settings.Get(Question) == Questions.FewestChanges;
}
