namespace RailGrid.Core;

/// <summary>The <c>[routes]</c> table.</summary>
internal static class RoutesSettings
{
    public static readonly Setting<int> MaxRoutings = Setting.Whole("routes.max_routings", 3, least: 1, most: 1000);
    public static readonly Setting<int> MinHeadway = Setting.Whole(
        "routes.min_headway_s",
        120,
        least: 1,
        most: Clock.Day
    );
    public static readonly Setting<int> MaxHeadway = Setting.Whole(
        "routes.max_headway_s",
        600,
        least: 1,
        most: Clock.Day
    );
    public static readonly Setting<int> Step = Setting.Whole("routes.step_s", 60, least: 1, most: Clock.Day);
    public static readonly Setting<string> Boundary = Setting.Choice("routes.boundary", "running", "empty");
    public static readonly Setting<int> Tail = Setting.Whole("routes.tail_s", 3600, most: Clock.Day);
    public static readonly Setting<string> Method = Setting.Choice(
        "routes.method",
        "auto",
        "enumerate",
        "evolve",
        "staged",
        "milp"
    );

    /// <summary>ω1 and ω2, on cost and on passenger minutes.</summary>
    public static readonly Setting<double[]?> Weights = Setting.NumberList("routes.weights");
    public static readonly Setting<bool> Generate = Setting.Flag("routes.generate", false);
    public static readonly Setting<int?> MaxTrainsets = Setting.OptionalWhole("routes.max_trainsets", least: 1);

    /// <summary>The MILP stops once its plan is within this share of its bound. The paper's EPGAP.</summary>
    public static readonly Setting<double> Gap = Setting.Number("routes.gap", 0.001, most: 1);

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
