using System.Numerics;
using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>
/// The backward pass. For each destination, a passenger takes the journey that arrives first, each change counting
/// <see cref="PassengerRules.ChangeCost"/> extra. On a tie they board the earlier train, and stay aboard.
/// </summary>
internal sealed class JourneyChoices
{
    private const int Never = DepartureBoards.Never;
    private readonly Network network;
    private readonly IReadOnlyList<Trip> trips;
    private readonly Hop[] hops;
    private readonly DepartureBoards boards;
    private readonly int destinations;
    private readonly int[]?[] changes;

    /// <summary>By 64 destinations, then by hop: one bit a destination.</summary>
    private readonly ulong[][] boarding;

    /// <summary>By hop: the slot at its target from which the walk to every line is over.</summary>
    private readonly int[] firstCertain;

    /// <summary>
    /// By hop: earlier slots that a shorter walk can catch, latest first. Null where all walks are alike.
    /// </summary>
    private readonly int[]?[] alsoCatchable;

    public JourneyChoices(Network network, IReadOnlyList<Trip> trips, Hop[] hops, int[] destinations, int changeCost)
    {
        this.network = network;
        this.trips = trips;
        this.hops = hops;
        this.destinations = destinations.Length;
        boards = new DepartureBoards(hops, network.Stations.Length);
        boarding = [.. destinations.Chunk(64).Select(_ => new ulong[hops.Length])];
        changes = new int[hops.Length][];
        alsoCatchable = new int[hops.Length][];

        int[] longest = [.. network.Stations.Select(station => station.Walk)];
        foreach (var transfer in network.Transfers)
            longest[transfer.Station] = Math.Max(longest[transfer.Station], transfer.Walk);
        firstCertain = Array.ConvertAll(hops, hop =>
            boards.FirstFrom(hop.Target, hop.Arrival + Math.Max(1, longest[hop.Target]))
        );
        for (var n = 0; n < hops.Length; n++)
        {
            if (network.HasUnevenWalks(hops[n].Target))
                alsoCatchable[n] = CatchableByShorterWalks(n);
        }

        int[] outcome = new int[boards.Times.Length];
        int[] best = new int[boards.Times.Length];
        int[] bestSlot = new int[boards.Times.Length];
        var aboard = new int[trips.Count];
        Array.Fill(best, Never);
        for (var lane = 0; lane < destinations.Length; lane++)
        {
            Array.Fill(aboard, Never);
            Choose(lane, destinations[lane], changeCost, aboard, outcome, best, bestSlot);
        }
    }

    /// <summary>Lists the destinations whose passengers, if on the platform, want this hop.</summary>
    public ReadOnlySpan<int> Boarding(int hop, Span<int> room)
    {
        var count = 0;
        for (var block = 0; block < boarding.Length; block++)
        {
            for (var bits = boarding[block][hop]; bits != 0; bits &= bits - 1)
            {
                room[count] = 64 * block + BitOperations.TrailingZeroCount(bits);
                count++;
            }
        }
        return room[..count];
    }

    /// <summary>
    /// For each destination, the hop that passengers change to at the end of this one, or 0 if they do not. Null if
    /// nobody does.
    /// </summary>
    public int[]? Changes(int hop) => changes[hop];

    /// <summary>Seconds from stepping off one hop to being ready for another.</summary>
    public int Walk(int from, int to)
    {
        var station = hops[from].Target;
        if (!network.HasUnevenWalks(station))
            return Math.Max(1, network.Stations[station].Walk);
        return Math.Max(1, network.Walk(station, trips[hops[from].Trip].Line, trips[hops[to].Trip].Line));
    }

    private int[] CatchableByShorterWalks(int hop)
    {
        var arrival = hops[hop].Arrival;
        var first = boards.FirstFrom(hops[hop].Target, arrival);
        var latestFirst = Enumerable.Range(first, firstCertain[hop] - first).Reverse();
        return [.. latestFirst.Where(slot => boards.Times[slot] >= arrival + Walk(hop, boards.HopIn[slot]))];
    }

    /// <summary>
    /// By slot: <paramref name="outcome"/> is when its train gets one there, <paramref name="best"/> the best outcome
    /// from that slot on, and <paramref name="bestSlot"/> the first slot to offer it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(
        int lane,
        int destination,
        int changeCost,
        int[] aboard,
        int[] outcome,
        int[] best,
        int[] bestSlot
    )
    {
        var wants = boarding[lane / 64];
        var bit = 1UL << lane;
        for (var n = hops.Length - 1; n >= 0; n--)
        {
            ref readonly var hop = ref hops[n];
            if (hop.Target == destination)
            {
                aboard[hop.Trip] = hop.Arrival;
            }
            else
            {
                var leave = best[firstCertain[n]];
                var onto = bestSlot[firstCertain[n]];
                foreach (var earlier in alsoCatchable[n].AsSpan())
                {
                    if (outcome[earlier] <= leave)
                    {
                        leave = outcome[earlier];
                        onto = earlier;
                    }
                }
                if (leave + changeCost < aboard[hop.Trip])
                {
                    aboard[hop.Trip] = leave + changeCost;
                    changes[n] ??= new int[destinations];
                    changes[n]![lane] = boards.HopIn[onto];
                }
            }

            var slot = boards.SlotOf[n];
            var here = aboard[hop.Trip];
            outcome[slot] = here;
            var wanted = here < Never && here <= best[slot + 1];
            wants[n] |= wanted ? bit : 0;
            best[slot] = wanted ? here : best[slot + 1];
            bestSlot[slot] = wanted ? slot : bestSlot[slot + 1];
        }
    }
}
