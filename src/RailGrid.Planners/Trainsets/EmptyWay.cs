using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>The quickest way between two stations for a fleet's empty runs, and when it is free.</summary>
internal sealed class EmptyWay
{
    /// <summary>
    /// An empty run that would stand about for longer than this, and than it runs, is not worth having.
    /// </summary>
    private const int Patience = 15 * Clock.Minute;

    /// <summary>A run that would stand in another train's way tries again this much later, or sooner.</summary>
    private const int Retry = 30;

    private readonly EmptyHop[] hops;
    private readonly TrackSlots? slots;

    /// <summary>By hop: when it may not be entered.</summary>
    private readonly TimeRange[][] barred;

    /// <param name="slots">Null if empty runs are excused from conflicts.</param>
    public EmptyWay(EmptyHop[] hops, TrackSlots? slots)
    {
        this.hops = hops;
        this.slots = slots;
        barred = Array.ConvertAll(hops, hop => slots?.Barred(hop.Track, hop.Seconds) ?? []);
        Seconds = hops.Sum(hop => hop.Seconds);
    }

    public int From => hops[0].Track.Section.From;

    public int To => hops[^1].Track.Section.To;

    /// <summary>In motion.</summary>
    public int Seconds { get; }

    /// <summary>From departure to arrival, for the first run that leaves at or after a time.</summary>
    /// <param name="entries">Filled with when it enters each section, unless it is empty.</param>
    public TimeRange Earliest(int departure, scoped Span<int> entries = default)
    {
        entries = entries.IsEmpty ? stackalloc int[hops.Length] : entries;
        for (var start = departure; ; start = entries[0] + Retry)
        {
            var time = start;
            for (var hop = 0; hop < hops.Length; hop++)
            {
                entries[hop] = barred[hop].Holding(time)?.To + 1 ?? time;
                time = entries[hop] + hops[hop].Seconds;
            }
            if (MayStand(entries))
                return new TimeRange(entries[0], time);
        }
    }

    /// <summary>The same for the last run that arrives by a time.</summary>
    public TimeRange Latest(int arrival, scoped Span<int> entries = default)
    {
        entries = entries.IsEmpty ? stackalloc int[hops.Length] : entries;
        for (var end = arrival; ; end = entries[^1] + hops[^1].Seconds - Retry)
        {
            var time = end;
            for (var hop = hops.Length - 1; hop >= 0; hop--)
            {
                time -= hops[hop].Seconds;
                time = barred[hop].Holding(time)?.From - 1 ?? time;
                entries[hop] = time;
            }
            if (MayStand(entries))
                return new TimeRange(time, entries[^1] + hops[^1].Seconds);
        }
    }

    public bool IsUsable(TimeRange run, TimeRange hours) =>
        run.From >= hours.From && run.To <= hours.To && run.Seconds - Seconds <= Math.Max(Patience, Seconds);

    /// <summary>
    /// Of the run that leaves as soon as it can after the range's start, or else arrives just by its end.
    /// </summary>
    public Call[] Calls(TimeRange run, bool isJustInTime)
    {
        var entries = new int[hops.Length];
        _ = isJustInTime ? Latest(run.To, entries) : Earliest(run.From, entries);
        var calls = new Call[hops.Length + 1];
        var arrival = entries[0];
        foreach (var (index, hop) in hops.Index())
        {
            calls[index] = new Call(hop.Track.Section.From, arrival, entries[index]);
            arrival = entries[index] + hop.Seconds;
        }
        calls[^1] = new Call(To, arrival, arrival);
        return calls;
    }

    private bool MayStand(ReadOnlySpan<int> entries)
    {
        for (var hop = 1; hop < hops.Length && slots is not null; hop++)
        {
            if (
                !slots.MayStand(
                    hops[hop - 1].Track,
                    hops[hop].Track,
                    new TimeRange(entries[hop - 1] + hops[hop - 1].Seconds, entries[hop])
                )
            )
            {
                return false;
            }
        }
        return true;
    }
}
