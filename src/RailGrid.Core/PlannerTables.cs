namespace RailGrid.Core;

/// <summary>
/// Files of a scenario that one planner reads. Those that exist arrive in <see cref="Scenario.Tables"/>.
/// </summary>
internal static class PlannerTables
{
    public static readonly TableShape FirstTrains = new(
        "first_trains.csv",
        ["line", "direction", "departure", "headway_s", "earliest", "latest"],
        []
    );

    public static readonly TableShape Alignment = new(
        "track.csv",
        ["from", "to"],
        ["gradient_permille", "max_speed_kmh", "regeneration"]
    );

    public static readonly TableShape StatedTrains = new(
        "state_trains.csv",
        ["train", "station", "arrival"],
        ["line", "direction"]
    );

    public static readonly TableShape StatedOnBoard = new(
        "state_on_board.csv",
        ["train", "destination", "passengers"],
        []
    );

    public static readonly TableShape StatedWaiting = new(
        "state_waiting.csv",
        ["station", "destination", "passengers"],
        ["line", "direction"]
    );

    public static TableShape[] All(Settings settings) =>
        [
            FirstTrains,
            LinePlan(settings),
            Alignment,
            StatedTrains,
            StatedOnBoard,
            StatedWaiting,
            PeriodicInstance.EventsShape,
            PeriodicInstance.ActivitiesShape,
            Workload.Shape,
        ];

    public static TableShape LinePlan(Settings settings)
    {
        var file = settings.Get(WeekSettings.LinePlan);
        if (string.IsNullOrEmpty(file) || file.IndexOfAny(['/', '\\', '\0']) >= 0)
        {
            throw new InputException(
                settings.Where(WeekSettings.LinePlan),
                $"{WeekSettings.LinePlan.Named} is not a plain file name",
                "Name a file in the scenario's folder"
            );
        }
        return new(file, ["train", "line", "direction", "mode", "stops"], ["period", "days", "seats", "mandatory"]);
    }
}
