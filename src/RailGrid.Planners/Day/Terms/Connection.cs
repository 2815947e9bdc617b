using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The wait of those who come off one bundle's trains for another's, with the risk of missing one.</summary>
internal sealed class Connection(Board feeders, Board onward, ChangeFlow flow, Patience patience)
    : Term(feeders, onward)
{
    private readonly Board feeders = feeders;
    private readonly Board onward = onward;
    private readonly Curve due = flow.Due;
    private readonly ConnectionRisk risk = flow.Risk;
    private readonly int walk = flow.Way.Walk;
    private readonly int longest = patience.Longest;

    public override void AddTo(ref Tally tally)
    {
        var arrivals = feeders.Times;
        var first = feeders.First;
        var until = feeders.Changing.To;
        if (onward.IsOpen)
        {
            // Those who are sure of the last unchanged train, or have no hope of the changed ones, are not affected.
            var unchanged = onward.First > 0 ? onward.Times[onward.First - 1] : -PatternLimits.None;
            var affected = feeders.From(unchanged - walk - risk.Safe + 1);
            var hopeless = onward.Changing.To - walk - risk.Hopeless;
            first = feeders.IsOpen ? Math.Min(first, affected) : affected;
            until = feeders.IsOpen ? Math.Max(until, hopeless) : hopeless;
        }
        if (first == arrivals.Length || (arrivals[first] > until && !feeders.IsOpen))
            return;

        var departures = onward.Times;
        var next = onward.From(arrivals[first] + walk + risk.Hopeless);
        var come = first > 0 ? due.At(arrivals[first - 1]) : 0;
        double seconds = 0;
        for (var feeder = first; feeder < arrivals.Length; feeder++)
        {
            var ready = arrivals[feeder] + walk;
            while (next < departures.Length && departures[next] < ready + risk.Hopeless)
                next++;
            var comeNow = due.At(arrivals[feeder]);
            seconds += (comeNow - come) * Wait(ready, departures[next..]);
            come = comeNow;

            // The train after the changed ones takes over their passengers.
            if (arrivals[feeder] > until)
                break;
        }
        tally.Seconds += flow.Weight * seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Wait(int ready, ReadOnlySpan<int> departures)
    {
        double left = 1;
        double seconds = 0;
        foreach (var departure in departures)
        {
            var margin = departure - ready;
            if (margin >= risk.Safe)
                return seconds + left * Math.Min(margin, longest);
            var missed = risk.Missed(margin);
            seconds += (left - missed) * margin;
            left = missed;
        }
        return seconds + left * patience.Unserved;
    }
}
