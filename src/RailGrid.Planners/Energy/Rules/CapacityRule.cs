using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A train carries no more than it holds, and takes on only those who are waiting.</summary>
internal sealed class CapacityRule(Railway railway, int[] plan, RunFigures<Plain>[] figures) : RunRule(railway, plan)
{
    private readonly double capacity = railway.Scenario.Get(ScenarioSettings.Capacity);

    public override string Name => "capacity";

    protected override string? FaultOf(SectionRun run)
    {
        var load = figures[run.Index].Load.Value;
        var boarded = figures[run.Index].Boarded.Value;
        var waiting = figures[run.Index].Waiting.Value;

        // Both are asked this way round so that a count that is not a number fails.
        var fits = load <= capacity + Tolerance;
        var wereWaiting = boarded >= -Tolerance && boarded <= waiting + Tolerance;
        if (!fits)
            return $"carries {load:#,0.##} passengers, and {ScenarioSettings.Capacity.InWords} is {capacity}";
        if (!wereWaiting)
            return $"takes on {boarded:#,0.##} passengers, and {waiting:#,0.##} are waiting";
        return null;
    }
}
