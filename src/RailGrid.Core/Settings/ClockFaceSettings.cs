namespace RailGrid.Core;

/// <summary>The <c>[clock_face]</c> table.</summary>
internal static class ClockFaceSettings
{
    public static readonly Setting<int> Period = Setting
        .Whole("clock_face.period_min", 60, least: 1, most: EventNetwork.LongestPeriod)
        .Means("Repeats every", "After this long the same minutes come round. An instance has its own unit of time.");

    public static readonly Setting<string[]?> Trains = Setting
        .Texts("clock_face.trains_per_hour")
        .Means(
            "Trains an hour",
            "Each way: a number for all lines, or for one, as in Red=4. With 0 a line does not run.",
            unset: "today's"
        );

    public static readonly Setting<int> Step = Setting
        .Whole("clock_face.step_s", 30, least: 1, most: Clock.Hour)
        .Means("Time step", "Departures from a terminus, and holds, are multiples of this.");

    public static readonly Setting<int> ChangePenalty = Setting
        .Whole("clock_face.change_penalty_min", 0, most: EventNetwork.LongestActivity)
        .Means("Penalty for a change in an instance", "Added to a journey's time for each, in the instance's unit.");

    public static readonly Setting[] All = [Period, Trains, Step, ChangePenalty];
}
