using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Prices the empty runs between one fleet's depots: those that leave each with the sets that it began with, and those
/// that take sets to and from another when it is too small. The nearest depots are paired first.
/// </summary>
internal sealed class Repositioning
{
    private readonly Depot[] depots;

    /// <summary>
    /// Every two depots with a way between them, as places in <see cref="depots"/>, the quickest first.
    /// </summary>
    private readonly (int From, int To, int Seconds)[] ways;
    private readonly int[] surpluses;

    public Repositioning(Depot[] depots, FleetTrack track)
    {
        this.depots = depots;
        var pairs =
            from start in depots.Index()
            from end in depots.Index()
            where start.Index != end.Index
            let way = track.Way(start.Item.Terminus.Station, end.Item.Terminus.Station)
            where way is not null
            select (From: start.Index, To: end.Index, Seconds: way.Sum(hop => hop.Seconds));
        ways = [.. pairs.OrderBy(pair => pair.Seconds)];
        surpluses = new int[depots.Length];
    }

    /// <summary>Returns the seconds of running, and the sets that have no way home.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Seconds, int Stranded) Balance()
    {
        var toMove = 0;
        for (var depot = 0; depot < depots.Length; depot++)
        {
            surpluses[depot] = depots[depot].Now.Surplus;
            toMove += Math.Max(0, surpluses[depot]);
        }
        var seconds = 0;
        for (var at = 0; at < ways.Length && toMove > 0; at++)
        {
            var (from, to, length) = ways[at];
            var moved = Math.Max(0, Math.Min(surpluses[from], -surpluses[to]));
            surpluses[from] -= moved;
            surpluses[to] += moved;
            toMove -= moved;
            seconds += moved * length;
        }
        return (seconds, toMove);
    }

    /// <summary>Returns the seconds of running, there and back.</summary>
    /// <param name="spare">
    /// By station: the room that is left when it is fullest. Negative where there is too little.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Overflow(int[] spare)
    {
        var seconds = 0;
        foreach (var (from, to, length) in ways)
        {
            ref var here = ref spare[depots[from].Terminus.Station];
            if (here >= 0)
                continue;
            ref var there = ref spare[depots[to].Terminus.Station];
            var moved = Math.Clamp(there, 0, -here);
            here += moved;
            there -= moved;
            seconds += 2 * moved * length;
        }

        // Depots are not all fullest at once, so the rest may still fit. They are charged the longest way.
        foreach (var depot in depots)
            seconds += ways.Length == 0 ? 0 : 2 * Math.Max(0, -spare[depot.Terminus.Station]) * ways[^1].Seconds;
        return seconds;
    }
}
