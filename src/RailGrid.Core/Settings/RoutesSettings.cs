namespace RailGrid.Core;

/// <summary>The <c>[routes]</c> table.</summary>
internal static class RoutesSettings
{
    public static readonly Setting<int> MaxRoutings = Setting
        .Whole("routes.max_routings", 3, least: 1, most: 1000)
        .Means("Most lines", "How many lines a plan may run.", unit: "lines");

    public static readonly Setting<int> MinHeadway = Setting
        .Whole("routes.min_headway_s", 120, least: 1, most: Clock.Day)
        .Means("Shortest headway", "Between two trains of one line.");

    public static readonly Setting<int> MaxHeadway = Setting
        .Whole("routes.max_headway_s", 600, least: 1, most: Clock.Day)
        .Means("Longest headway", "Between two trains of one line.");

    public static readonly Setting<int> Step = Setting
        .Whole("routes.step_s", 60, least: 1, most: Clock.Day)
        .Means("Time step", "Headways and first departures are multiples of this.");

    public static readonly Setting<string> Boundary = Setting
        .Choice("routes.boundary", "running", "empty")
        .Means(
            "Start of the period",
            "Whether trains are already running as the period starts, or the line starts empty."
        );

    public static readonly Setting<int> Tail = Setting
        .Whole("routes.tail_s", 3600, most: Clock.Day)
        .Means("Running on afterwards", "How long trains keep leaving after the period, to take its passengers home.");

    public static readonly Setting<string> Method = Setting
        .Choice("routes.method", "auto", "enumerate", "evolve", "staged", "milp")
        .Means("Method", "auto tries every timetable if that is quick enough, and searches if not.");

    /// <summary>ω1 and ω2, on cost and on passenger minutes.</summary>
    public static readonly Setting<double[]?> Weights = Setting
        .NumberList("routes.weights")
        .Means(
            "Weights of cost and time lost",
            "Two numbers. The plan with the least weighted sum is recommended.",
            unset: "the best against today"
        );

    public static readonly Setting<bool> Generate = Setting
        .Flag("routes.generate", false)
        .Means("Offer short turns", "Adds a line for every stretch of a line between two turnback stations.");

    public static readonly Setting<int?> MaxTrainsets = Setting
        .OptionalWhole("routes.max_trainsets", least: 1)
        .Means("Most trainsets", "A cap on all fleets together.", unit: "trainsets", unset: "no cap");

    /// <summary>The paper's EPGAP.</summary>
    public static readonly Setting<double> Gap = Setting
        .Number("routes.gap", 0.001, most: 1)
        .Means("Gap at which milp stops", "It stops once its plan is this near its bound.", unit: "share");

    public static readonly Setting[] All =
    [
        MaxRoutings,
        MinHeadway,
        MaxHeadway,
        Step,
        Boundary,
        Tail,
        Method,
        Weights,
        Generate,
        MaxTrainsets,
        Gap,
    ];
}
