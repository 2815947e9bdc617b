using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>What each part of the objective (44) is divided by: joules, and passenger seconds.</summary>
internal sealed record NominalValues(double Joules, double Travel, double Left)
{
    /// <summary>The default weights then price a second waited after the window's last train like any other.</summary>
    private const double LeftToTravel = 1.5;

    /// <summary>
    /// Keeps a tiny nominal value, where hardly anyone is left, from making that the whole objective.
    /// </summary>
    private const double LeastLeftToTravel = 0.1;

    /// <summary>Those that the user has set, or else those of a typical plan.</summary>
    public static NominalValues Of(Railway railway, Simulation<Plain> typical)
    {
        var givenJoules = Traction.JoulesPerKwh * railway.Scenario.Get(EnergySettings.NominalEnergy);
        var givenTravel = 60 * railway.Scenario.Get(EnergySettings.NominalTravel);
        var givenLeft = 60 * railway.Scenario.Get(EnergySettings.NominalLeft);

        var joules = givenJoules ?? Math.Max(1, Math.Abs(typical.Joules.Value));
        var travel = givenTravel ?? Math.Max(1, typical.Travel.Value);
        var typicalLeft = railway.IsTimetabled
            ? LeftToTravel * travel
            : Math.Max(LeastLeftToTravel * travel, typical.LeftWaiting.Value);
        return new NominalValues(joules, travel, givenLeft ?? typicalLeft);
    }
}
