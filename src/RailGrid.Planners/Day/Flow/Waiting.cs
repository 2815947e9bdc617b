using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Waiting as if no train were ever full, in weighted seconds. Each sum covers the trains in a window, so the change
/// that an edit makes is the same short sum taken before and after it.
/// </summary>
internal static class Waiting
{
    public static readonly TimeRange AllDay = new(BundleTrains.Dawn, BundleTrains.Dusk);

    /// <summary>
    /// Of those who come in from the street (12), and are stranded after the last train (13). Over a part of the day,
    /// only differences mean anything.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double AtOrigins(BundleTrains trains, Curve boarders, TimeRange window, PassengerRules rules)
    {
        var entries = trains.Entries.Items;
        var at = trains.From(window.From + 1);
        var time = window.From;
        var taken = boarders.At(window.From);
        var seconds = 0.0;
        for (; at < entries.Length && BundleTrains.TimeOf(entries[at]) is var next && next <= window.To; at++)
        {
            // The area under the arrivals, less that under the boardings.
            seconds -= taken * (next - time);
            time = next;
            taken = boarders.At(next);
        }
        return seconds
            + boarders.AreaTo(time)
            + (window.To == BundleTrains.Dusk ? rules.UnservedPenalty * (boarders.Total - taken) : 0);
    }

    /// <summary>Of those whom the feeder's trains bring to an interchange (39), (40).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double AtInterchange(
        BundleTrains feeder,
        BundleTrains onward,
        TransferFlow flow,
        TimeRange window,
        PassengerRules rules
    )
    {
        ReadOnlySpan<int> arrivals = feeder.Entries.Items;
        ReadOnlySpan<int> departures = onward.Entries.Items;
        var passengers = flow.Passengers;
        var leads = flow.Leads;
        var at = feeder.From(window.From);
        if (at == arrivals.Length)
            return 0;
        double brought = at == 0 ? 0 : passengers.At(BundleTrains.TimeOf(arrivals[at - 1]));
        double waiting = 0;
        double stranded = 0;
        var next = onward.From(BundleTrains.TimeOf(arrivals[at]) + leads[0]);
        for (; at < arrivals.Length && BundleTrains.TimeOf(arrivals[at]) is var time && time <= window.To; at++)
        {
            var ready = time + leads[BundleTrains.MemberOf(arrivals[at])];
            var count = -brought + (brought = passengers.At(time));
            while (next < departures.Length && BundleTrains.TimeOf(departures[next]) < ready)
                next++;
            while (next > 0 && BundleTrains.TimeOf(departures[next - 1]) >= ready)
                next--;
            if (next < departures.Length)
                waiting += count * (BundleTrains.TimeOf(departures[next]) - ready);
            else
                stranded += count;
        }
        return rules.TransferWeight * waiting + rules.UnservedPenalty * stranded;
    }
}
