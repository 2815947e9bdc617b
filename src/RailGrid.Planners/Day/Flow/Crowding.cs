using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The extra waiting that full trains cause on one stretch, in seconds. Each section is a lane with its own queue of
/// those who want to cross it; the longest queue is who was left behind. Totals are kept by blocks of the day, so that
/// an edit reruns only from the last moment when nobody was left behind to the next.
/// </summary>
internal sealed class Crowding
{
    private const int BlockLength = 1024;
    private readonly BundleTrains trains;
    private readonly (ulong Members, SectionCurves Passengers)[] groups;
    private readonly PassengerRules rules;
    private readonly int origin;
    private readonly double[] kept;
    private readonly double[] tried;
    private readonly Vector512<float>[] taken;
    private readonly Vector512<float>[] queues;
    private Range rerun;

    public Crowding(Stretch stretch, BundleTrains trains, FlowNetwork network)
    {
        this.trains = trains;
        groups = [.. stretch.Groups];
        rules = network.Passengers;
        origin = network.Slices.Origin;
        kept = new double[network.Slices.Count * Slices.Length / BlockLength + 1];
        tried = new double[kept.Length];
        taken = new Vector512<float>[groups.Length];
        queues = new Vector512<float>[groups.Length];
    }

    public BundleTrains Trains => trains;

    /// <summary>Whether even the thinnest service that the rules allow could fill a train here.</summary>
    public static bool CanOccur(Stretch stretch, FlowNetwork network, DayRules rules)
    {
        Vector512<float> Crossing(int time) =>
            stretch.Groups.Aggregate(Vector512<float>.Zero, (sum, group) => sum + group.Passengers.At(time));
        var (lead, offset) = stretch.Trains.Members[0];
        if (lead >= rules.Mains || stretch.Groups.Exists(group => (group.Members & 1) == 0))
            return true;
        return Enumerable
            .Range(0, (rules.Last - rules.First) / 60 + 2)
            .Select(minute => rules.First + offset + 60 * minute)
            .Select(time => Crossing(time + rules.MaxGap + 60) - Crossing(time))
            .Append(Crossing(rules.First + offset))
            .Any(crowd => Vector512.GreaterThanAny(crowd, Vector512.Create((float)network.Passengers.Capacity)));
    }

    public double Reload()
    {
        Array.Clear(kept);
        var seconds = Try(Waiting.AllDay);
        Keep();
        return seconds;
    }

    /// <summary>
    /// The change since the last <see cref="Keep"/>, given that only trains in a span are new or gone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(TimeRange edited)
    {
        var entries = trains.Entries.Items;
        var first = BlockOf(edited.From);
        int at;
        while (
            Restart(entries, at = first == 0 ? 0 : trains.From(origin + first * BlockLength)) is >= 0 and var crowded
        )
        {
            first = crowded;
        }

        var change = 0.0;
        var block = first;
        var last = Math.Max(BlockOf(edited.To), NextServed(entries, trains.From(edited.To + 1)));
        for (; block <= last; block++)
        {
            var seconds = 0.0;
            var end = block + 1 == kept.Length ? BundleTrains.Dusk : origin + (block + 1) * BlockLength;
            for (; at < entries.Length && BundleTrains.TimeOf(entries[at]) < end; at++)
                seconds += Load(entries, at);
            change += (tried[block] = seconds) - kept[block];
            if (seconds + kept[block] > 0)
                last = Math.Max(last, NextServed(entries, at));
        }
        rerun = first..block;
        return change;
    }

    public void Keep() => tried.AsSpan(rerun).CopyTo(kept.AsSpan(rerun));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Largest(Vector512<float> values)
    {
        var eight = Vector256.MaxNative(values.GetLower(), values.GetUpper());
        var four = Vector128.MaxNative(eight.GetLower(), eight.GetUpper());
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(four.ToScalar(), four.GetElement(1));
    }

    private int BlockOf(int time) => Math.Clamp((time - origin) / BlockLength, 0, kept.Length - 1);

    private bool Serves(int entry, int group) => (groups[group].Members >> BundleTrains.MemberOf(entry) & 1) != 0;

    /// <summary>
    /// Empties the queues as of each group's last train before a place. Returns the block of one that may not have
    /// emptied them, or -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Restart(ReadOnlySpan<int> entries, int at)
    {
        for (var group = 0; group < groups.Length; group++)
        {
            var before = at - 1;
            while (before >= 0 && !Serves(entries[before], group))
                before--;
            if (before >= 0 && BlockOf(BundleTrains.TimeOf(entries[before])) is var block && kept[block] > 0)
                return block;
            taken[group] = before < 0 ? default : groups[group].Passengers.At(BundleTrains.TimeOf(entries[before]));
        }
        return -1;
    }

    /// <summary>The block by which every group has had a train, from a place on.</summary>
    private int NextServed(ReadOnlySpan<int> entries, int at)
    {
        var latest = -1;
        for (var group = 0; group < groups.Length; group++)
        {
            var next = at;
            while (next < entries.Length && !Serves(entries[next], group))
                next++;
            if (next < entries.Length)
                latest = Math.Max(latest, next);
        }
        return latest < 0 ? 0 : BlockOf(BundleTrains.TimeOf(entries[latest]));
    }

    /// <summary>Loads one train, and returns what those it leaves behind wait for their next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Load(ReadOnlySpan<int> entries, int at)
    {
        var entry = entries[at];
        var time = BundleTrains.TimeOf(entries[at]);
        var crowd = Vector512<float>.Zero;
        for (var group = 0; group < groups.Length; group++)
        {
            if (!Serves(entry, group))
                continue;
            var arrived = groups[group].Passengers.At(time);
            crowd += queues[group] = arrived - taken[group];
            taken[group] = arrived;
        }
        var capacity = Vector512.Create((float)rules.Capacity);
        if (!Vector512.GreaterThanAny(crowd, capacity))
            return 0;

        var unlucky = Vector512<float>.One - capacity / Vector512.MaxNative(crowd, capacity);
        var seconds = 0.0;
        for (var group = 0; group < groups.Length; group++)
        {
            if (!Serves(entry, group))
                continue;
            var left = queues[group] * unlucky;
            var next = at + 1;
            taken[group] -= left;
            while (next < entries.Length && !Serves(entries[next], group))
                next++;
            seconds +=
                Largest(left)
                * Math.Max(
                    1,
                    next < entries.Length ? BundleTrains.TimeOf(entries[next]) - time : rules.UnservedPenalty
                );
        }
        return seconds;
    }
}
