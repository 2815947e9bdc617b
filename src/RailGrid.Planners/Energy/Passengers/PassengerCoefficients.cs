using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>The settings of the passenger model, read once.</summary>
internal sealed class PassengerCoefficients(Settings settings)
{
    private readonly double dwellBase = settings.Get(EnergySettings.DwellBase);
    private readonly double alighting = settings.Get(EnergySettings.DwellAlighting);
    private readonly double boarding = settings.Get(EnergySettings.DwellBoarding);
    private readonly double crowding = settings.Get(EnergySettings.DwellCrowding);
    private readonly double doors = settings.Get(EnergySettings.Doors);

    public double Capacity { get; } = settings.Get(ScenarioSettings.Capacity);

    public double GateWalk { get; } = settings.Get(EnergySettings.GateWalk);

    public double EntryCrowding { get; } = settings.Get(EnergySettings.EntryCrowding);

    public double ExitCrowding { get; } = settings.Get(EnergySettings.ExitCrowding);

    public double ChangeCrowding { get; } = settings.Get(EnergySettings.ChangeCrowding);

    public double Spread { get; } = settings.Get(EnergySettings.Spread);

    public double SpreadCrowding { get; } = settings.Get(EnergySettings.SpreadCrowding);

    /// <summary>The time that passengers take to get off and on, (49).</summary>
    public T DwellNeeded<T>(T alighted, T boarded, T waiting)
        where T : struct, IReal<T>
    {
        var atEachDoor = waiting / doors;
        var untilAllAreOff = dwellBase + alighting * alighted;
        var eachBoarding = boarding + crowding * atEachDoor * atEachDoor * atEachDoor;
        return untilAllAreOff + eachBoarding * boarded;
    }
}
