using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The <c>[day]</c> table.</summary>
internal static class DaySettings
{
    public static readonly Setting<string[]?> Lines = Setting.Texts("day.lines");
    public static readonly Setting<string[]?> ExtraLines = Setting.Texts("day.extra_lines");
    public static readonly Setting<int?> FirstDeparture = Setting.Time("day.first_departure");
    public static readonly Setting<int?> LastDeparture = Setting.Time("day.last_departure");
    public static readonly Setting<int> MinHeadway = Setting.Whole("day.min_headway_s", 120, least: 1);
    public static readonly Setting<int> MaxHeadway = Setting.Whole("day.max_headway_s", 900, least: 1);
    public static readonly Setting<int> Step = Setting.Whole("day.step_s", 30, least: 1);

    public static readonly Setting[] All = [Lines, ExtraLines, FirstDeparture, LastDeparture, MinHeadway, MaxHeadway, Step];
}
