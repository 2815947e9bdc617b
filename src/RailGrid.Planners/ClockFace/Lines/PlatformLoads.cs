using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>The fast form of <see cref="PlatformRule"/>, for one cycle. One a thread.</summary>
/// <param name="cycle">In seconds.</param>
internal sealed class PlatformLoads(Platforms platforms, int cycle)
{
    private readonly Dictionary<int, Stays> stations = platforms.All.ToDictionary(
        own => own.Station,
        own => new Stays(own, [], [])
    );

    public void Clear()
    {
        foreach (var station in stations.Values)
        {
            station.AtPlatforms.Clear();
            station.InAll.Clear();
        }
    }

    /// <summary>It holds its platform through the second at which it leaves.</summary>
    public void AddCall(int station, int from, int seconds)
    {
        if (!stations.TryGetValue(station, out var stays))
            return;
        stays.AtPlatforms.Add((from, seconds + 1));
        stays.InAll.Add((from, seconds + 1));
    }

    public void AddLayover(Terminus terminus, int from, int seconds)
    {
        if (!stations.TryGetValue(terminus.Station, out var stays))
            return;
        stays.InAll.Add((from, seconds));
        var clearing = Math.Max(1, Platforms.Clearing(terminus.Fleet));
        if (stays.Room.Sidings == 0 || seconds <= 2 * clearing)
        {
            stays.AtPlatforms.Add((from, seconds));
            return;
        }
        stays.AtPlatforms.Add((from, clearing));
        stays.AtPlatforms.Add(((from + seconds - clearing) % cycle, clearing));
    }

    public int Faults()
    {
        var faults = 0;
        foreach (var (room, atPlatforms, inAll) in stations.Values)
        {
            faults +=
                Beyond(room.Usable, atPlatforms) + (room.Sidings > 0 ? Beyond(room.Usable + room.Sidings, inAll) : 0);
        }

        return faults;
    }

    /// <summary>
    /// For each train as it comes, how many too many are there. One may stand for longer than a cycle.
    /// </summary>
    private int Beyond(int room, List<(int From, int Seconds)> stays)
    {
        var faults = 0;
        foreach (var (now, _) in stays)
        {
            var present = 0;
            foreach (var (from, seconds) in stays)
            {
                var since = Groups.Wrap(now - from, cycle);
                present += since < seconds ? 1 + (seconds - since - 1) / cycle : 0;
            }
            faults += Math.Max(0, present - room);
        }
        return faults;
    }

    private sealed record Stays(
        StationPlatforms Room,
        List<(int From, int Seconds)> AtPlatforms,
        List<(int From, int Seconds)> InAll
    );
}
