using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Core;

/// <summary>
/// The backward pass. For each destination, a passenger takes the journey that arrives first, each change counting
/// <see cref="PassengerRules.ChangeCost"/> extra. On a tie they board the earlier train, and stay aboard. Sixteen
/// destinations are settled at once, as the lanes of a vector.
/// </summary>
internal sealed class JourneyChoices
{
    private const int Never = DepartureBoards.Never;
    private const int BlockLanes = 16;

    /// <summary>In place of a slot: the first that the passengers want, once the longest walk is over.</summary>
    private const int FirstWantedSlot = -1;

    private readonly Network network;
    private readonly IReadOnlyList<Trip> trips;
    private readonly Hop[] hops;
    private readonly DepartureBoards boards;
    private readonly int blocks;

    // By hop, then block: one bit a destination.
    private readonly ushort[] boarding;
    private readonly ushort[] changing;

    /// <summary>By hop: the slot at its target from which the walk to every line is over.</summary>
    private readonly int[] firstCertain;

    /// <summary>By hop: earlier slots that a shorter walk can catch, latest first. Null if there are none.</summary>
    private readonly int[]?[] alsoCatchable;

    /// <summary>By hop that has such slots, then by destination: the one that is taken, if any is.</summary>
    private readonly int[]?[] earlierChoices;

    /// <summary>By hop: its train's next. It is made when a journey is first followed.</summary>
    private int[]? following;

    public JourneyChoices(
        Network network,
        IReadOnlyList<Trip> trips,
        Hop[] hops,
        int[] destinations,
        int changeCost,
        int[]? trainOf = null
    )
    {
        TrainOf = trainOf ?? network.Through.TrainOf(trips);
        this.network = network;
        this.trips = trips;
        this.hops = hops;
        boards = new DepartureBoards(hops, network.Stations.Length);
        blocks = (destinations.Length + BlockLanes - 1) / BlockLanes;
        boarding = new ushort[checked(hops.Length * blocks)];
        changing = new ushort[boarding.Length];
        alsoCatchable = new int[hops.Length][];
        earlierChoices = new int[hops.Length][];

        int[] longest = [.. network.Stations.Select(station => station.Walk)];
        foreach (var transfer in network.Transfers)
            longest[transfer.Station] = Math.Max(longest[transfer.Station], transfer.Walk);
        firstCertain = boards.FirstAfter(hops, longest);

        for (var n = 0; n < hops.Length && network.HasUnevenWalks(); n++)
        {
            if (!network.HasUnevenWalks(hops[n].Target) || CatchableByShorterWalks(n) is not [_, ..] slots)
                continue;
            alsoCatchable[n] = slots;
            earlierChoices[n] = new int[blocks * BlockLanes];
        }

        var best = GC.AllocateUninitializedArray<Vector512<int>>(boards.Times.Length);
        var outcomes = new Vector512<int>[network.HasUnevenWalks() ? best.Length : 0];
        var aboard = new Vector512<int>[trips.Count];
        Array.Fill(best, Vector512.Create(Never));
        foreach (var (block, own) in destinations.Chunk(BlockLanes).Index())
        {
            Array.Fill(aboard, Vector512.Create(Never));
            int[] padded = [.. own, .. Enumerable.Repeat(-1, BlockLanes - own.Length)];
            Choose(block, Vector512.Create(padded), changeCost, aboard, outcomes, best);
        }
    }

    /// <summary>By trip: the first trip of its train. Passengers stay aboard from one to the next.</summary>
    public int[] TrainOf { get; }

    public DepartureBoards Boards => boards;

    public bool HasUnevenWalks => network.HasUnevenWalks();

    /// <summary>The slot at a hop's target from which the walk to every line is over.</summary>
    public int FirstCertain(int hop) => firstCertain[hop];

    /// <summary>
    /// By lane: the earlier slot that is taken after a hop, or -1. Empty if a shorter walk catches none.
    /// </summary>
    public ReadOnlySpan<int> EarlierChoices(int hop) => earlierChoices[hop];

    /// <summary>The slots before <see cref="FirstCertain"/> which a shorter walk can catch, latest first.</summary>
    public ReadOnlySpan<int> AlsoCatchable(int hop) => alsoCatchable[hop];

    /// <summary>The length of a row of bits.</summary>
    public int Bytes => blocks * sizeof(ushort);

    /// <summary>One bit for each destination whose passengers, if on the platform, want this hop.</summary>
    public ReadOnlySpan<byte> Boarding(int hop) => MemoryMarshal.AsBytes(boarding.AsSpan(hop * blocks, blocks));

    /// <summary>One bit for each destination whose passengers change trains at the end of this hop.</summary>
    public ReadOnlySpan<byte> Changing(int hop) => MemoryMarshal.AsBytes(changing.AsSpan(hop * blocks, blocks));

    /// <summary>The first hop from a station that one destination's passengers want, from a time on.</summary>
    public int? FirstWanted(int station, int time, int lane) => WantedFrom(boards.FirstFrom(station, time), lane);

    public int? LastWanted(int station, int lane)
    {
        var first = boards.FirstFrom(station, int.MinValue);
        for (var slot = boards.FirstFrom(station, Never) - 1; slot >= first; slot--)
        {
            if (Has(boarding, boards.HopIn[slot], lane))
                return boards.HopIn[slot];
        }
        return null;
    }

    /// <summary>The hop after which one destination's passengers get off, if they board at another.</summary>
    public int EndOfRide(int hop, int destination, int lane)
    {
        while (StayAboard(hop, destination, lane))
            hop = Following(hop);
        return hop;
    }

    /// <summary>Whether one destination's passengers do, at the end of a hop.</summary>
    public bool StayAboard(int hop, int destination, int lane) =>
        hops[hop].Target != destination && !Has(changing, hop, lane);

    /// <summary>Its train's next.</summary>
    public int Following(int hop)
    {
        following ??= FollowingHops();
        return following[hop];
    }

    /// <summary>The hop that they change to, if they do.</summary>
    public int OnwardFor(int hop, int lane) =>
        earlierChoices[hop]?[lane] is { } slot and not FirstWantedSlot
            ? boards.HopIn[slot]
            : WantedFrom(firstCertain[hop], lane)!.Value;

    /// <summary>
    /// Goes through the trains that passengers may change to after a hop, and takes each one's destinations out of
    /// those still to be placed.
    /// </summary>
    /// <param name="turn">From 0 up, for as long as any are left.</param>
    /// <param name="placed">Is set to the destinations that change to the hop returned. There may be none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Onward(int hop, int turn, Span<byte> unplaced, Span<byte> placed)
    {
        var earlier = alsoCatchable[hop].AsSpan();
        var slot = turn < earlier.Length ? earlier[turn] : firstCertain[hop] + turn - earlier.Length;
        var wanted = boarding.AsSpan(boards.HopIn[slot] * blocks, blocks);
        var left = MemoryMarshal.Cast<byte, ushort>(unplaced);
        var taken = MemoryMarshal.Cast<byte, ushort>(placed);
        for (var block = 0; block < wanted.Length; block++)
        {
            var takers = turn < earlier.Length ? TakersOf(earlierChoices[hop], block, slot) : wanted[block];
            taken[block] = (ushort)(left[block] & takers);
            left[block] &= (ushort)~takers;
        }

        return boards.HopIn[slot];
    }

    /// <summary>Seconds from stepping off one hop to being ready for another.</summary>
    public int Walk(int from, int to)
    {
        var station = hops[from].Target;
        if (!network.HasUnevenWalks(station))
            return Math.Max(1, network.Stations[station].Walk);
        return Math.Max(1, network.Walk(station, trips[hops[from].Trip].Line, trips[hops[to].Trip].Line));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort TakersOf(ReadOnlySpan<int> choices, int block, int slot) =>
        (ushort)
            Vector512
                .Equals(Vector512.Create(choices[(block * BlockLanes)..]), Vector512.Create(slot))
                .ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Has(ushort[] bits, int hop, int lane) =>
        (bits[hop * blocks + (lane >> 4)] >> (lane & (BlockLanes - 1)) & 1) != 0;

    private int[] FollowingHops()
    {
        var next = new int[hops.Length];
        var latest = new int[trips.Count];
        for (var hop = hops.Length - 1; hop >= 0; hop--)
        {
            var train = TrainOf[hops[hop].Trip];
            next[hop] = latest[train];
            latest[train] = hop;
        }
        return next;
    }

    private int? WantedFrom(int slot, int lane)
    {
        while (boards.Times[slot] != Never && !Has(boarding, boards.HopIn[slot], lane))
            slot++;
        return boards.Times[slot] == Never ? null : boards.HopIn[slot];
    }

    private int[] CatchableByShorterWalks(int hop)
    {
        var arrival = hops[hop].Arrival;
        var first = boards.FirstFrom(hops[hop].Target, arrival);
        var latestFirst = Enumerable.Range(first, firstCertain[hop] - first).Reverse();
        return [.. latestFirst.Where(slot => boards.Times[slot] >= arrival + Walk(hop, boards.HopIn[slot]))];
    }

    /// <summary>
    /// By slot: <paramref name="outcomes"/> is when its train gets one there, and <paramref name="best"/> the best
    /// outcome from that slot on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(
        int block,
        Vector512<int> destinations,
        int changeCost,
        Vector512<int>[] aboard,
        Vector512<int>[] outcomes,
        Vector512<int>[] best
    )
    {
        var slots = boards.SlotOf;
        var trainOf = TrainOf;
        for (var n = hops.Length - 1; n >= 0; n--)
        {
            ref readonly var hop = ref hops[n];
            var leave = best[firstCertain[n]];
            if (outcomes.Length > 0 && alsoCatchable[n] is { } earlier)
            {
                var onto = Vector512.Create(FirstWantedSlot);
                foreach (var caught in earlier)
                {
                    onto = Vector512.ConditionalSelect(
                        Vector512.LessThanOrEqual(outcomes[caught], leave),
                        Vector512.Create(caught),
                        onto
                    );
                    leave = Vector512.Min(outcomes[caught], leave);
                }

                onto.CopyTo(earlierChoices[n].AsSpan(block * BlockLanes));
            }

            leave += Vector512.Create(changeCost);
            var isThere = Vector512.Equals(destinations, Vector512.Create(hop.Target));
            ref var staying = ref aboard[trainOf[hop.Trip]];
            var changes = Vector512.LessThan(leave, staying) & ~isThere;
            var here = Vector512.ConditionalSelect(
                isThere,
                Vector512.Create(hop.Arrival),
                Vector512.Min(leave, staying)
            );
            staying = here;

            var later = best[slots[n] + 1];
            var wanted = Vector512.LessThan(here, Vector512.Create(Never)) & Vector512.LessThanOrEqual(here, later);
            best[slots[n]] = Vector512.Min(here, later);
            if (outcomes.Length > 0)
                outcomes[slots[n]] = here;
            boarding[n * blocks + block] = (ushort)wanted.ExtractMostSignificantBits();
            changing[n * blocks + block] = (ushort)changes.ExtractMostSignificantBits();
        }
    }
}
