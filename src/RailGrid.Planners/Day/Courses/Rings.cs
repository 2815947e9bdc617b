using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The links that close rings. A search takes each lap for a train of its own, and lets its trainset go on after the
/// link's stand in place of a turnaround.
/// </summary>
internal sealed class Rings(ThroughRunning through)
{
    private readonly List<ThroughLink> closing = [.. through.Links.Where(link => link.ClosesRing)];

    public End Leaving(LineWay way, int station) =>
        EndOf(closing.Find(link => (link.To, link.Station) == (way, station)), station);

    public End Reaching(LineWay way, int station) =>
        EndOf(closing.Find(link => (link.From, link.Station) == (way, station)), station);

    /// <summary>To be added to a course's arrival, so that a turnaround after that its set is ready.</summary>
    public int ArrivingOffset(Course course) => course.IsEmpty ? 0 : -Saving(course.Destination, course.Fleet);

    /// <summary>To be added to its departure, since a set that leaves a ring empty does need its turnaround.</summary>
    public int LeavingOffset(Course course) => course.IsEmpty ? -Saving(course.Origin, course.Fleet) : 0;

    /// <summary>The seconds by which a set that goes on round is ready sooner than one that turns.</summary>
    private int Saving(End end, Fleet fleet) =>
        end.Ring == 0 ? 0 : Math.Max(0, fleet.Turnaround - closing[end.Ring - 1].Stand);

    /// <summary>Links with a line in common close one ring.</summary>
    private End EndOf(ThroughLink? own, int station) =>
        new(
            station,
            1 + closing.FindIndex(link => link.Station == station && (link.From == own?.From || link.To == own?.To))
        );
}
