namespace RailGrid.Planners;

/// <summary>Roughly what a search will write. A front's size is not known beforehand, so it is a usual one.</summary>
/// <param name="Hops">Departures from a station, in one plan.</param>
internal sealed record ResultSize(int Plans, double Hops)
{
    /// <summary>A row of the timetable, one of the loads, and a share of the plan's other files.</summary>
    private const double BytesOfAHop = 100;

    public double BytesEach => Hops * BytesOfAHop;
}
