namespace RailGrid.Core;

/// <summary>The <c>[reliability]</c> table: how far real days stray from the timetable.</summary>
internal static class ReliabilitySettings
{
    public const int MostStartDelay = 1800;
    public const int MostDrift = 300;

    public static readonly Setting<double> StartDelay = Setting
        .Number("reliability.start_delay_s", 30, most: MostStartDelay)
        .Means("Lateness at the start", "The mean of a trip's lateness as it sets out, which is exponential.");

    public static readonly Setting<double> Drift = Setting
        .Number("reliability.drift_s", 5, most: MostDrift)
        .Means("Drift at each stop", "The deviation of the normal change in lateness at each stop.");

    public static readonly Setting<bool> KnockOn = Setting
        .Flag("reliability.knock_on", false)
        .Means("Knock-on delays", "A trainset that arrives late leaves late, by what its layover does not absorb.");

    public static readonly Setting<double> DwellPerBoarder = Setting
        .Number("reliability.dwell_per_boarder_s", 0, most: 10)
        .Means(
            "Dwell for a further boarder",
            "A train that meets more passengers than planned stands this much longer for each."
        );

    public static readonly Setting<double> WalkSpread = Setting
        .Number("reliability.walk_spread", 0.3, most: 1)
        .Means("Spread of walks", "Over the sampled days, a walk is up to this much shorter or longer.", unit: "share");

    public static readonly Setting<int> Samples = Setting
        .Whole("reliability.samples", 16, least: 1, most: 10_000)
        .Means("Sampled days", "How many days with late trains the expected figures are the mean of.", unit: "days");

    public static readonly Setting<bool> PlanForDelays = Setting
        .Flag("reliability.plan_for_delays", false)
        .Means(
            "Plan for delays",
            "Chooses plans by the time lost that is to be expected with late trains, and so leaves a margin at "
                + "changes."
        );

    public static readonly Setting[] All =
    [
        StartDelay,
        Drift,
        KnockOn,
        DwellPerBoarder,
        WalkSpread,
        Samples,
        PlanForDelays,
    ];
}
