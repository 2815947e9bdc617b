using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>An activity between two groups.</summary>
/// <param name="Base">Its slack when both have the same time.</param>
/// <param name="Span">The most slack that it may have, and at most the period less one.</param>
internal readonly record struct Link(int From, int To, int Base, int Span);

/// <summary>
/// Events that activities of a fixed length hold together. A search gives each group one time, and so has far fewer to
/// give.
/// </summary>
internal sealed class Groups
{
    private readonly int[] groupOf;
    private readonly int[] offsets;

    public Groups(EventNetwork network)
    {
        Network = network;
        Period = network.Period;
        groupOf = new int[network.Events.Length];
        offsets = new int[network.Events.Length];
        Array.Fill(groupOf, -1);
        var rigid = network
            .Activities.Where(activity => activity.Lower == activity.Upper)
            .SelectMany(own => new[] { own, own with { From = own.To, To = own.From, Lower = -own.Lower } })
            .ToLookup(activity => activity.From);
        foreach (var first in Enumerable.Range(0, groupOf.Length).Where(@event => groupOf[@event] < 0))
        {
            Gather(first, rigid);
            Count++;
        }

        Links = Array.ConvertAll(network.Activities, LinkOf);
        Limits = Array.FindAll(Links, link => link.Span < Period - 1);
    }

    public EventNetwork Network { get; }

    public int Period { get; }

    public int Count { get; }

    /// <summary>By activity.</summary>
    public Link[] Links { get; }

    /// <summary>Those that a timetable can break.</summary>
    public Link[] Limits { get; }

    /// <summary>
    /// Of a time that is less than a period out. The signs stand in for branches, which would often miss.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Wrap(int time, int period)
    {
        time += (time >> 31) & period;
        time -= period;
        return time + ((time >> 31) & period);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Slack(in Link link, int[] times) => Wrap(times[link.To] - times[link.From] + link.Base, Period);

    public int TimeOf(int @event, int[] times) => Wrap(times[groupOf[@event]] + offsets[@event], Period);

    public int[] EventTimes(int[] times) => [.. Enumerable.Range(0, groupOf.Length).Select(own => TimeOf(own, times))];

    public int[] GroupTimes(int[] ofEvents)
    {
        var times = new int[Count];
        foreach (var (@event, time) in ofEvents.Index())
            times[groupOf[@event]] = Network.Wrap(time - offsets[@event]);
        return times;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Faults(int[] times)
    {
        var faults = 0;
        foreach (ref readonly var link in Limits.AsSpan())
            faults += Slack(link, times) > link.Span ? 1 : 0;
        return faults;
    }

    private void Gather(int first, ILookup<int, PeriodicActivity> rigid)
    {
        groupOf[first] = Count;
        var open = new Stack<int>([first]);
        while (open.TryPop(out var from))
        {
            foreach (var activity in rigid[from].Where(activity => groupOf[activity.To] < 0))
            {
                groupOf[activity.To] = Count;
                offsets[activity.To] = Network.Wrap(offsets[from] + activity.Lower);
                open.Push(activity.To);
            }
        }
    }

    private Link LinkOf(PeriodicActivity activity) =>
        new(
            groupOf[activity.From],
            groupOf[activity.To],
            Network.Wrap(offsets[activity.To] - offsets[activity.From] - activity.Lower),
            Math.Min(Period - 1, activity.Upper - activity.Lower)
        );
}
