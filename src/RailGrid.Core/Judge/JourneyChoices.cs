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
    private readonly bool[] boarding;
    private readonly int[]?[] changes;

    // For each hop, the slots at its target from which the walk to some line, and to every line, is over.
    private readonly int[] firstCatchable, firstCertain;

    public JourneyChoices(Network network, IReadOnlyList<Trip> trips, Hop[] hops, int[] destinations, int changeCost)
    {
        (this.network, this.trips, this.hops, this.destinations) = (network, trips, hops, destinations.Length);
        boards = new DepartureBoards(hops, network.Stations.Length);
        boarding = new bool[hops.Length * destinations.Length];
        changes = new int[hops.Length][];

        int[] shortest = [.. network.Stations.Select(station => station.Walk)], longest = [.. shortest];
        foreach (var (station, _, _, walk) in network.Transfers)
            (shortest[station], longest[station]) = (Math.Min(shortest[station], walk), Math.Max(longest[station], walk));
        firstCatchable = Array.ConvertAll(hops, hop => boards.FirstFrom(hop.Target, hop.Arrival + Math.Max(1, shortest[hop.Target])));
        firstCertain = network.Transfers.Length == 0
            ? firstCatchable
            : Array.ConvertAll(hops, hop => boards.FirstFrom(hop.Target, hop.Arrival + Math.Max(1, longest[hop.Target])));

        int[] outcome = new int[boards.Times.Length], best = new int[boards.Times.Length], bestSlot = new int[boards.Times.Length];
        var aboard = new int[trips.Count];
        Array.Fill(best, Never);
        for (var lane = 0; lane < destinations.Length; lane++)
        {
            Array.Fill(aboard, Never);
            Choose(lane, destinations[lane], changeCost, aboard, outcome, best, bestSlot);
        }
    }

    /// <summary>For each destination, whether those on the platform want this hop.</summary>
    public ReadOnlySpan<bool> Boarding(int hop) => boarding.AsSpan(hop * destinations, destinations);

    /// <summary>For each destination, the hop that passengers change to at the end of this one, or 0 if they do not. Null if nobody does.</summary>
    public int[]? Changes(int hop) => changes[hop];

    /// <summary>Seconds from stepping off one hop to being ready for another.</summary>
    public int Walk(int from, int to)
    {
        var station = hops[from].Target;
        return Math.Max(1, network.HasUnevenWalks(station)
            ? network.Walk(station, trips[hops[from].Trip].Line, trips[hops[to].Trip].Line)
            : network.Stations[station].Walk);
    }

    /// <summary>
    /// By slot: <paramref name="outcome"/> is when its train gets one there, <paramref name="best"/> the best outcome
    /// from that slot on, and <paramref name="bestSlot"/> the first slot to offer it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(int lane, int destination, int changeCost, int[] aboard, int[] outcome, int[] best, int[] bestSlot)
    {
        for (var n = hops.Length - 1; n >= 0; n--)
        {
            ref readonly var hop = ref hops[n];
            if (hop.Target == destination)
            {
                aboard[hop.Trip] = hop.Arrival;
            }
            else
            {
                var (leave, onto) = (best[firstCertain[n]], bestSlot[firstCertain[n]]);
                for (var earlier = firstCertain[n] - 1; earlier >= firstCatchable[n]; earlier--)
                {
                    if (outcome[earlier] <= leave && boards.Times[earlier] >= hop.Arrival + Walk(n, boards.HopIn[earlier]))
                        (leave, onto) = (outcome[earlier], earlier);
                }
                if (leave + changeCost < aboard[hop.Trip])
                {
                    aboard[hop.Trip] = leave + changeCost;
                    (changes[n] ??= new int[destinations])[lane] = boards.HopIn[onto];
                }
            }

            var slot = boards.SlotOf[n];
            var here = outcome[slot] = aboard[hop.Trip];
            var wanted = boarding[n * destinations + lane] = here < Never && here <= best[slot + 1];
            (best[slot], bestSlot[slot]) = wanted ? (here, slot) : (best[slot + 1], bestSlot[slot + 1]);
        }
    }
}
