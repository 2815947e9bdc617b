using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>No run leaves before the period. Without a timetable, none ends after it either (45).</summary>
internal sealed class PeriodRule(Railway railway, int[] plan) : RunRule(railway, plan)
{
    public override string Name => "period";

    protected override string? FaultOf(SectionRun run)
    {
        if (Plan[run.Departure] < Railway.Start)
            return $"leaves at {Clock.Format(Plan[run.Departure])}, before {ScenarioSettings.Start.InWords}";
        if (!Railway.IsTimetabled && Plan[run.Arrival] > Railway.End)
            return $"arrives at {Clock.Format(Plan[run.Arrival])}, after {ScenarioSettings.End.InWords}";
        return null;
    }
}
