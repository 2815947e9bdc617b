using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>
/// The times at which a station has a node in the flow. An empty run takes a node that is a little later than its set
/// is ready, or a little earlier than it leaves. Every trip has a node at its own time, so no connection is lost, and
/// the flow is several times smaller and very much quicker.
/// </summary>
internal sealed class StationMoments
{
    /// <summary>For so long at most, the flow does not see that a set is standing here.</summary>
    public const int Leeway = 10 * Clock.Minute;
    public const int EndOfDay = 2 * Clock.Latest;

    private readonly TimeList times = new();

    public StationMoments()
    {
        times.Add(Standing.Overnight);
        times.Add(EndOfDay);
    }

    public ReadOnlySpan<int> Times => times.Items;

    public void Add(int time)
    {
        if (times[times.From(time)] != time)
            times.Add(time);
    }

    public int AtOrAfter(int time) => Nearest(times[times.From(time)], time);

    public int AtOrBefore(int time) => Nearest(times[times.From(time + 1) - 1], time);

    private int Nearest(int known, int time)
    {
        if (Math.Abs(known - time) <= Leeway)
            return known;
        times.Add(time);
        return time;
    }
}
