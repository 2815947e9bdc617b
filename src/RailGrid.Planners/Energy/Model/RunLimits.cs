using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>The range of a run's time (51) and of the dwell before it (48), in whole seconds.</summary>
internal sealed class RunLimits(Scenario scenario, Traction traction, bool isTimetabled)
{
    private readonly double stretching = scenario.Get(EnergySettings.RunStretch);
    private readonly double cut = scenario.Get(EnergySettings.RunCut);
    private readonly int minDwell = scenario.Get(EnergySettings.MinDwell);
    private readonly int maxDwell = scenario.Get(EnergySettings.MaxDwell);
    private readonly bool keepsShortDwells = isTimetabled && !scenario.Settings.Has(EnergySettings.MinDwell);
    private readonly bool keepsLongDwells = isTimetabled && !scenario.Settings.Has(EnergySettings.MaxDwell);

    /// <param name="stood">How long the train has been at the station when the period starts.</param>
    public Run Apply(Run run, Station station, int stood, Stretch stretch)
    {
        // A schedule that is far slower than the train probably knows of a curve or a speed limit that the scenario
        // does not.
        var shortest = Math.Max(traction.ShortestRun(stretch), (1 - cut) * run.ScheduledSeconds);
        var most = station.MaxDwell
            ?? Math.Max(Math.Max(maxDwell, station.MinDwell ?? 0), keepsLongDwells ? run.ScheduledDwell : 0);
        var least = Math.Max(
            1,
            station.MinDwell ?? Math.Min(most, keepsShortDwells ? Math.Min(minDwell, run.ScheduledDwell) : minDwell)
        );
        return run with
        {
            Stretch = stretch,
            Seconds = (
                (int)Math.Ceiling(shortest - 1e-9),
                Math.Max(run.ScheduledSeconds, (int)(stretching * shortest + 1e-9))
            ),
            Dwell = (least, Math.Max(Math.Max(least, most), stood)),
        };
    }
}
