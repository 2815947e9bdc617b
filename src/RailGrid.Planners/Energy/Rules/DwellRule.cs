using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A dwell is within its limits (48), and as far as they allow, long enough for its crowd (49).</summary>
internal sealed class DwellRule(Railway railway, int[] plan, RunFigures<Plain>[] figures) : RunRule(railway, plan)
{
    private readonly double baseSeconds = railway.Scenario.Get(EnergySettings.DwellBase);
    private readonly double alighting = railway.Scenario.Get(EnergySettings.DwellAlighting);
    private readonly double boarding = railway.Scenario.Get(EnergySettings.DwellBoarding);
    private readonly double crowding = railway.Scenario.Get(EnergySettings.DwellCrowding);
    private readonly int doors = railway.Scenario.Get(EnergySettings.Doors);

    public override string Name => "dwell";

    protected override string? FaultOf(SectionRun run)
    {
        if (run.IsFirst)
            return null;
        var dwell = run.DwellIn(Plan);
        if (!run.Dwell.Allow(dwell))
            return $"dwells {dwell} s before it leaves, and may dwell {run.Dwell.Least} to {run.Dwell.Most} s";
        var needed = Math.Min(SecondsNeeded(figures[run.Index]), run.Dwell.Most);
        if (dwell >= needed - Tolerance)
            return null;
        return $"dwells {dwell} s before it leaves, and its crowd needs {Math.Ceiling(needed)} s";
    }

    /// <summary>Worked out apart from the simulation, whose own figure the searches trust.</summary>
    private double SecondsNeeded(RunFigures<Plain> stop)
    {
        var eachBoarding = boarding + crowding * Math.Pow(stop.Waiting.Value / doors, 3);
        return baseSeconds + alighting * stop.Alighted.Value + eachBoarding * stop.Boarded.Value;
    }
}
