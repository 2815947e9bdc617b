namespace RailGrid.Core;

/// <summary>The <c>[energy]</c> table. The train and its dwells default to the paper's Table 3.</summary>
internal static class EnergySettings
{
    public static readonly Setting<string> Method = Setting
        .Choice("energy.method", "sqp", "ga", "fixed-headway")
        .Means("Method", "sqp is the best. The others are for comparison.");

    public static readonly Setting<int?> Starts = Setting
        .OptionalWhole("energy.starts", least: 1, most: 1000)
        .Means(
            "Starting plans",
            "How many the search sets out from.",
            unit: "plans",
            unset: "10, or 2 on large windows"
        );

    public static readonly Setting<int?> Restarts = Setting
        .OptionalWhole("energy.restart_rounds", most: 1000)
        .Means(
            "Rounds of restarts",
            "Each sets out again from near the best plan.",
            unit: "rounds",
            unset: "3, or 0 on large windows"
        );

    public static readonly Setting<int> Iterations = Setting
        .Whole("energy.iterations", 100, least: 1, most: 100_000)
        .Means("Steps from each start", "The most that one descent takes.", unit: "steps");

    public static readonly Setting<string> FixedRuns = Setting
        .Choice("energy.fixed_runs", "scheduled", "optimised")
        .Means("Running times at fixed headways", "Whether the fixed-headway method may choose each line's pace.");

    public static readonly Setting<int?> FixedInterchangeDwell = Setting
        .OptionalWhole("energy.fixed_interchange_dwell_s", most: 3600)
        .Means("Its dwell at interchanges", "For the fixed-headway method.", unset: "as scheduled");

    // ζ1 and ζ2 of (44).
    public static readonly Setting<double> TravelWeight = Setting
        .Number("energy.travel_weight", 2, most: 1000)
        .Means("Weight of travel time", "Against energy, each over its nominal value.");

    public static readonly Setting<double> LeftWeight = Setting
        .Number("energy.left_weight", 3, most: 1000)
        .Means("Weight of those left waiting", "For the waiting after each platform's last train.");

    public static readonly Setting<double[]?> Front = Setting
        .NumberList("energy.front")
        .Means(
            "Further plans",
            "A factor on both weights for each further plan of the front.",
            unit: "times",
            unset: "0.25, 0.5, 2 and 4"
        );

    public static readonly Setting<double> Allowance = Setting
        .Number("energy.passenger_allowance_pct", 0.25, most: 100)
        .Means(
            "Passenger time that may be added",
            "By the recommended plan, over the whole day, if that saves much more."
        );

    public static readonly Setting<double?> NominalEnergy = Setting
        .OptionalNumber("energy.nominal_energy_kwh", least: 0.001)
        .Means(
            "Nominal energy",
            "What energy is divided by in the objective.",
            unset: "today's, or that of even headways"
        );

    public static readonly Setting<double?> NominalTravel = Setting
        .OptionalNumber("energy.nominal_travel_min", least: 0.001)
        .Means(
            "Nominal travel time",
            "What travel time is divided by in the objective.",
            unset: "today's, or that of even headways"
        );

    public static readonly Setting<double?> NominalLeft = Setting
        .OptionalNumber("energy.nominal_left_waiting_min", least: 0.001)
        .Means(
            "Nominal time left waiting",
            "What the waiting at the end is divided by in the objective.",
            unset: "from the nominal travel time"
        );

    public static readonly Setting<int?> Window = Setting
        .OptionalWhole("energy.window_s", least: 60)
        .Means(
            "Time planned at once",
            "The period is settled a window at a time.",
            unset: "1800; one window without a timetable"
        );

    public static readonly Setting<int> Lookahead = Setting
        .Whole("energy.lookahead_s", 900)
        .Means("Look ahead", "How much more is in view while a window is planned.");

    public static readonly Setting<int> MaxShift = Setting
        .Whole("energy.max_shift_s", 300, most: 3600)
        .Means("Times may move by", "How far a time may be from the schedule.");

    public static readonly Setting<bool> PlanRareTrips = Setting
        .Flag("energy.plan_rare_trips", true)
        .Means("Plan rare trips", "Whether trips that run between two stops as no line does are planned too.");

    public static readonly Setting<bool> Rejoin = Setting
        .Flag("energy.rejoin", true)
        .Means("Rejoin today's timetable", "Whether plans must fit into the rest of the day.");

    public static readonly Setting<int> WarmUp = Setting
        .Whole("energy.warm_up_s", 5400, most: Clock.Day)
        .Means("Warm-up", "How much of today is run before the period. It should cover the longest journey.");

    public static readonly Setting<int?> Services = Setting
        .OptionalWhole("energy.services", least: 1, most: 2000)
        .Means(
            "Trips a line and direction",
            "Without a timetable, with those under way.",
            unit: "trips",
            unset: "as many as fit"
        );

    public static readonly Setting<int> TypicalHeadway = Setting
        .Whole("energy.typical_headway_s", 300, least: 30)
        .Means("Typical headway", "Without a timetable, it decides how many trips fit.");

    /// <summary>Of (46).</summary>
    public static readonly Setting<int> MinHeadway = Setting
        .Whole("energy.min_headway_s", 60, most: 3600)
        .Means("Shortest gap at a platform", "From one train's departure to the next one's arrival.");

    public static readonly Setting<int?> MaxHeadway = Setting
        .OptionalWhole("energy.max_headway_s", least: 1)
        .Means("Longest headway", "Between two departures.", unset: "none");

    public static readonly Setting<int> MinDwell = Setting
        .Whole("energy.min_dwell_s", 30, least: 1, most: 3600)
        .Means(
            "Shortest dwell",
            "Where a station has none of its own. With a timetable it is today's, unless it is set."
        );

    public static readonly Setting<int> MaxDwell = Setting
        .Whole("energy.max_dwell_s", 150, least: 1, most: 3600)
        .Means("Longest dwell", "Where a station has none of its own.");

    public static readonly Setting<double> RunStretch = Setting
        .Number("energy.run_stretch", 1.2, least: 1, most: 5)
        .Means("Slowest run", "A section's longest running time over its shortest.", unit: "times");

    public static readonly Setting<double> RunCut = Setting
        .Number("energy.run_cut", 0.1, most: 1)
        .Means("Quickest run", "How much quicker than scheduled a run may be, if the train can.", unit: "share");

    // α1 to α4 of (49).
    public static readonly Setting<double> DwellBase = Setting
        .Number("energy.dwell_base_s", 4.002, most: 3600)
        .Means("Dwell with nobody", "The part of a dwell that does not depend on the crowd.");

    public static readonly Setting<double> DwellAlighting = Setting
        .Number("energy.dwell_alighting_s", 0.047, most: 60)
        .Means("Dwell for each who alights", "Added to the dwell that a crowd needs.");

    public static readonly Setting<double> DwellBoarding = Setting
        .Number("energy.dwell_boarding_s", 0.051, most: 60)
        .Means("Dwell for each who boards", "Added to the dwell that a crowd needs.");

    public static readonly Setting<double> DwellCrowding = Setting
        .Number("energy.dwell_crowding_s", 1e-6, most: 1)
        .Means("Dwell for crowding", "How boarding slows with the cube of those who wait at a door.");

    public static readonly Setting<int> Doors = Setting
        .Whole("energy.doors", 48, least: 1, most: 1000)
        .Means("Ways into a train", "Side by side: two at each double door.", unit: "ways");

    public static readonly Setting<double> TrainTonnes = Setting
        .Number("energy.train_tonnes", 199, least: 1, most: 10_000)
        .Means("Mass of a train", "When it is empty.");

    public static readonly Setting<double> PassengerKg = Setting
        .Number("energy.passenger_kg", 60, most: 500)
        .Means("Mass of a passenger", "With what they carry.");

    public static readonly Setting<double> MaxSpeed = Setting
        .Number("energy.max_speed_kmh", 80, least: 1, most: 600)
        .Means("Top speed", "Where the track has no lower limit.");

    public static readonly Setting<double> Acceleration = Setting
        .Number("energy.acceleration", 0.8, least: 0.05, most: 5)
        .Means("Acceleration", "From a stop up to the steady speed.", unit: "m/s²");

    public static readonly Setting<double> Braking = Setting
        .Number("energy.braking", 0.8, least: 0.05, most: 5)
        .Means("Braking", "From the steady speed down to a stop.", unit: "m/s²");

    public static readonly Setting<double> Regeneration = Setting
        .Number("energy.regeneration", 0.6, most: 1)
        .Means("Regeneration", "The share of braking energy that is used again.", unit: "share");

    // k1 to k3 of (39).
    public static readonly Setting<double> Rolling = Setting
        .Number("energy.resistance_k1", 0.012, most: 1)
        .Means("Rolling resistance", "The part that does not depend on speed.", unit: "N/kg");

    public static readonly Setting<double> Linear = Setting
        .Number("energy.resistance_k2", 5.049e-4, most: 1)
        .Means("Resistance by speed", "The part that grows with speed.", unit: "N/kg per m/s");

    public static readonly Setting<double> Drag = Setting
        .Number("energy.resistance_k3", 2.053e-5, most: 1)
        .Means("Air resistance", "The part that grows with the square of speed.", unit: "N/kg per (m/s)²");

    // The slope of (8), then the constant and slope of (10).
    public static readonly Setting<double> ChangeCrowding = Setting
        .Number("energy.change_crowding_s", 0.02, most: 60)
        .Means("Crowding at a change", "Added to the walk for each passenger who makes the same change.");

    public static readonly Setting<double> Spread = Setting
        .Number("energy.change_spread_s", 30, least: 1, most: 3600)
        .Means("Spread of a change", "How long those who change take to reach the platform, first to last.");

    public static readonly Setting<double> SpreadCrowding = Setting
        .Number("energy.change_spread_crowding_s", 0.05, most: 60)
        .Means("Growth of that spread", "For each passenger who makes the change.");

    // The constant of (4) and (7), then their slopes.
    public static readonly Setting<double> GateWalk = Setting
        .Number("energy.gate_walk_s", 0, most: 3600)
        .Means("Walk in or out", "Between the street and the platform.");

    public static readonly Setting<double> EntryCrowding = Setting
        .Number("energy.entry_crowding_s", 0, most: 3600)
        .Means("Crowding on the way in", "Added to that walk for each passenger a second who enters.");

    public static readonly Setting<double> ExitCrowding = Setting
        .Number("energy.exit_crowding_s", 0, most: 60)
        .Means("Crowding on the way out", "Added to that walk for each passenger who leaves the train.");

    public static readonly Setting<int> SplitPeriod = Setting
        .Whole("energy.split_period_s", 900, least: 60)
        .Means("Choices of way change every", "How often those who enter a station may divide anew among its ways.");

    public static readonly Setting<int> Detour = Setting
        .Whole("energy.detour_s", 300)
        .Means("Longest detour", "A way is taken only if it is less than this much longer than the quickest.");

    public static readonly Setting[] All =
    [
        Method,
        Starts,
        Restarts,
        Iterations,
        FixedRuns,
        FixedInterchangeDwell,
        TravelWeight,
        LeftWeight,
        Front,
        Allowance,
        NominalEnergy,
        NominalTravel,
        NominalLeft,
        Window,
        Lookahead,
        MaxShift,
        PlanRareTrips,
        Rejoin,
        WarmUp,
        Services,
        TypicalHeadway,
        MinHeadway,
        MaxHeadway,
        MinDwell,
        MaxDwell,
        RunStretch,
        RunCut,
        DwellBase,
        DwellAlighting,
        DwellBoarding,
        DwellCrowding,
        Doors,
        TrainTonnes,
        PassengerKg,
        MaxSpeed,
        Acceleration,
        Braking,
        Regeneration,
        Rolling,
        Linear,
        Drag,
        ChangeCrowding,
        Spread,
        SpreadCrowding,
        GateWalk,
        EntryCrowding,
        ExitCrowding,
        SplitPeriod,
        Detour,
    ];
}
