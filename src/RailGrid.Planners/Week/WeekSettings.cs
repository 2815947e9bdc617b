using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>The <c>[week]</c> table.</summary>
internal static class WeekSettings
{
    public static readonly Setting<int> Period = Setting.Whole("week.period_s", 7200, least: 60);
    public static readonly Setting<int> Step = Setting.Whole("week.step_s", 60, least: 1);
    public static readonly Setting<int> DepartureHeadway = Setting.Whole("week.departure_headway_s", 240);
    public static readonly Setting<int> ArrivalHeadway = Setting.Whole("week.arrival_headway_s", 180);
    public static readonly Setting<int> Accelerate = Setting.Whole("week.accelerate_s", 60);
    public static readonly Setting<int> Brake = Setting.Whole("week.brake_s", 60);
    public static readonly Setting<int[]?> MandatorySlots = Setting.Times("week.mandatory_slots");
    public static readonly Setting<string?> LinePlan = Setting.Text("week.line_plan", "line_plan.csv");

    public static readonly Setting[] All = [Period, Step, DepartureHeadway, ArrivalHeadway, Accelerate, Brake, MandatorySlots, LinePlan];
}
