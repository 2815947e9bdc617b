using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>The <c>[first_train]</c> table.</summary>
internal static class FirstTrainSettings
{
    public static readonly Setting<int> MinHeadway = Setting.Whole("first_train.min_headway_s", 120, least: 1);
    public static readonly Setting<int> MaxHeadway = Setting.Whole("first_train.max_headway_s", 600, least: 1);
    public static readonly Setting<int> Step = Setting.Whole("first_train.step_s", 60, least: 1);

    public static readonly Setting[] All = [MinHeadway, MaxHeadway, Step];
}
