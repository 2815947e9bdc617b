using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Running times, dwells and headways that save traction energy (Wang, Tang, Ning, van den Boom and De Schutter, 2015).
/// </summary>
internal sealed class EnergyPlanner : IPlanner
{
    public string Name => "energy";

    public string Summary => "Set running times and dwells: traction energy against travel time.";

    public string Question => "Which running times save energy without delaying passengers?";

    public Setting[] MainSettings =>
        [
            ScenarioSettings.Start,
            ScenarioSettings.End,
            ScenarioSettings.Day,
            EnergySettings.TrainTonnes,
            EnergySettings.MaxSpeed,
            EnergySettings.Regeneration,
            EnergySettings.Allowance,
        ];

    public IReadOnlyList<Setting> Settings =>
        [.. EnergySettings.All, .. SearchSettings.All, .. ReliabilitySettings.All];

    public string[] Axes => ["energy (kWh)", "travel time (min)"];

    public bool RetimesToday => true;

    public void CheckTables(Scenario scenario)
    {
        _ = new Alignment(scenario, new Traction(scenario.Settings));

        // Who is on which train can be checked only against the trains that are under way.
        TableShape[] ofState = [PlannerTables.StatedTrains, PlannerTables.StatedOnBoard, PlannerTables.StatedWaiting];
        if (ofState.Any(shape => scenario.Tables.ContainsKey(shape.File)))
            _ = Pose(scenario);
    }

    public IProblem Pose(Scenario scenario) => new EnergyProblem(scenario);
}
