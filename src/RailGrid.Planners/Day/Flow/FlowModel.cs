using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A plan's figures in the flow model.</summary>
/// <param name="SoftTrainsets">See <see cref="Terminus.SoftSets"/>.</param>
internal readonly record struct Estimate(
    double RunningSeconds,
    int Trainsets,
    double SoftTrainsets,
    double PassengerSeconds
);

/// <summary>
/// The search's cheap stand-in for the judge: passengers are flows on fixed routes. Cost and fleet are exact. It scores
/// a whole day, or the change that a few edits make, and allocates nothing for either. One a thread.
/// </summary>
internal sealed class FlowModel
{
    private readonly DayRules rules;
    private readonly FlowNetwork network;
    private readonly TimeRange period;
    private readonly BundleTrains[] bundles;
    private readonly (BundleTrains Trains, Curve Boarders)[] origins;
    private readonly (int First, int Last)[] leads;
    private readonly Crowding[] crowdings;
    private readonly Terminus[] termini;

    // By pattern: its places in bundles, its two termini, and its time in motion.
    private readonly (BundleTrains Trains, int Member)[][] memberships;
    private readonly (int From, int To, int Ready, int Running)[] runs;

    // What the edits being tried touch.
    private readonly TimeRange[] around;
    private readonly TimeRange[] originWindows;
    private readonly TimeRange[] transferWindows;
    private readonly (bool Touched, int Sets, double SoftSets)[] triedFleet;
    private readonly double[] weights = new double[Terminus.Levels];
    private double softness;

    public FlowModel(DayRules rules, FlowNetwork network, TimeRange period)
    {
        this.rules = rules;
        this.network = network;
        this.period = period;
        bundles = [.. network.Bundles.Select(bundle => new BundleTrains(bundle))];
        origins = [.. network.Boarders.Select(boarders => (bundles[boarders.Key.Index], boarders.Value))];
        leads = [.. network.Transfers.Select(flow => (flow.Leads.Min(), flow.Leads.Max()))];
        crowdings =
        [
            .. network
                .Stretches.Where(stretch => Crowding.CanOccur(stretch, network, rules))
                .Select(stretch => new Crowding(stretch, bundles[stretch.Trains.Index], network)),
        ];
        memberships =
        [
            .. rules.Patterns.Select(
                (_, pattern) =>
                    bundles
                        .Select(trains => (trains, Member: trains.Bundle.MemberOf(pattern)))
                        .Where(use => use.Member >= 0)
                        .ToArray()
            ),
        ];

        var stations = rules
            .Patterns.SelectMany(pattern => new[] { pattern.Calls[0].Station, pattern.Calls[^1].Station })
            .Distinct()
            .ToList();
        termini = [.. stations.Select(_ => new Terminus())];
        runs =
        [
            .. rules.Patterns.Select(pattern =>
                (
                    stations.IndexOf(pattern.Calls[0].Station),
                    stations.IndexOf(pattern.Calls[^1].Station),
                    pattern.Duration() + rules.Turnaround,
                    pattern.RunningTime()
                )
            ),
        ];
        around = new TimeRange[bundles.Length];
        originWindows = new TimeRange[origins.Length];
        transferWindows = new TimeRange[leads.Length];
        triedFleet = new (bool, int, double)[termini.Length];
    }

    /// <summary>Of the plan last loaded, with the edits kept since.</summary>
    public Estimate Now { get; private set; }

    /// <param name="fleetSoftness">In trainsets. At 0 the soft fleet is the true one.</param>
    public Estimate Load(TimeList[] departures, double fleetSoftness = 0)
    {
        foreach (var trains in bundles)
            trains.Load(departures);
        var seconds = network.FixedSeconds;
        foreach (var (trains, boarders) in origins)
            seconds += Waiting.AtOrigins(trains, boarders, Waiting.AllDay, network.Passengers);
        foreach (var flow in network.Transfers)
            seconds += TransferWait(flow, Waiting.AllDay);
        foreach (var crowding in crowdings)
            seconds += crowding.Reload();

        double running = 0;
        foreach (var terminus in termini)
            terminus.Events.Clear();
        for (var pattern = 0; pattern < departures.Length; pattern++)
        {
            termini[runs[pattern].From].Events.Merge(departures[pattern].Items, 2, 1);
            termini[runs[pattern].To].Events.Merge(departures[pattern].Items, 2, 2 * runs[pattern].Ready);
            foreach (var time in departures[pattern].Items)
                running += RunningSeconds(pattern, time);
        }
        Now = new Estimate(running, 0, 0, seconds);
        return Soften(fleetSoftness);
    }

    /// <summary>
    /// Applies a draft's edits, and returns the figures with them. Follow with <see cref="Keep"/> or
    /// <see cref="Undo"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Estimate Try(ReadOnlySpan<Edit> edits)
    {
        FindWindows(edits);
        var (running, sets, softSets, seconds) = Now;
        seconds -= WaitInWindows();
        foreach (var edit in edits)
        {
            Apply(edit, edit.Added);
            running += (edit.Added ? 1 : -1) * RunningSeconds(edit.Pattern, edit.Time);
        }
        seconds += WaitInWindows();
        foreach (var crowding in crowdings)
        {
            if (IsOpen(crowding.Trains.Edited))
                seconds += crowding.Try(crowding.Trains.Edited);
        }
        for (var at = 0; at < termini.Length; at++)
        {
            if (!triedFleet[at].Touched)
                continue;
            var (count, soft) = termini[at].Count(weights, softness);
            triedFleet[at] = (true, count, soft);
            sets = sets + count - termini[at].Sets;
            softSets = softSets + soft - termini[at].SoftSets;
        }
        return new Estimate(running, sets, softSets, seconds);
    }

    public void Keep(Estimate tried)
    {
        Now = tried;
        foreach (var crowding in crowdings)
        {
            if (IsOpen(crowding.Trains.Edited))
                crowding.Keep();
        }
        for (var at = 0; at < termini.Length; at++)
        {
            if (triedFleet[at].Touched)
            {
                termini[at].Sets = triedFleet[at].Sets;
                termini[at].SoftSets = triedFleet[at].SoftSets;
            }
        }
    }

    public void Undo(ReadOnlySpan<Edit> edits)
    {
        foreach (var edit in edits)
            Apply(edit, !edit.Added);
    }

    private static bool IsOpen(TimeRange window) => window.From <= window.To;

    private Estimate Soften(double fleetSoftness)
    {
        softness = fleetSoftness;
        for (var level = 0; level < weights.Length && softness > 0; level++)
            weights[level] = Math.Exp((level - Terminus.Peak) / softness);
        var sets = 0;
        var softSets = 0.0;
        foreach (var terminus in termini)
        {
            terminus.SoftSets = terminus.Sets = terminus.Count(weights, 0).Sets;
            if (softness > 0)
                terminus.SoftSets = terminus.Count(weights, softness).SoftSets;
            sets = sets + terminus.Sets;
            softSets = softSets + terminus.SoftSets;
        }
        return Now = Now with { Trainsets = sets, SoftTrainsets = softSets };
    }

    /// <summary>As in the judge, only running inside the period is paid for.</summary>
    private int RunningSeconds(int pattern, int time)
    {
        var calls = rules.Patterns[pattern].Calls;
        if (time + calls[^1].Arrival <= period.To)
            return runs[pattern].Running;
        var seconds = 0;
        for (var i = 0; i + 1 < calls.Length; i++)
            seconds += Math.Max(0, Math.Min(time + calls[i + 1].Arrival, period.To) - time - calls[i].Departure);
        return seconds;
    }

    private double TransferWait(TransferFlow flow, TimeRange window) =>
        Waiting.AtInterchange(bundles[flow.Feeder.Index], bundles[flow.Onward.Index], flow, window, network.Passengers);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindWindows(ReadOnlySpan<Edit> edits)
    {
        var none = new TimeRange(BundleTrains.Dusk, BundleTrains.Dawn);
        foreach (var trains in bundles)
            trains.Edited = none;
        Array.Clear(triedFleet);
        foreach (var (pattern, departure, _) in edits)
        {
            triedFleet[runs[pattern].From].Touched = triedFleet[runs[pattern].To].Touched = true;
            foreach (var (trains, member) in memberships[pattern])
            {
                var time = departure + trains.Bundle.Members[member].Offset;
                trains.Edited = new TimeRange(Math.Min(trains.Edited.From, time), Math.Max(trains.Edited.To, time));
            }
        }
        for (var at = 0; at < bundles.Length; at++)
            around[at] = IsOpen(bundles[at].Edited) ? bundles[at].Around(bundles[at].Edited) : none;
        for (var at = 0; at < origins.Length; at++)
            originWindows[at] = around[origins[at].Trains.Bundle.Index];
        for (var at = 0; at < leads.Length; at++)
        {
            // An edited feeder changes its own passengers and the next one's; an edited onward train, those who would
            // have caught it.
            var feeder = network.Transfers[at].Feeder.Index;
            var onward = network.Transfers[at].Onward.Index;
            var window = new TimeRange(bundles[feeder].Edited.From, around[feeder].To);
            transferWindows[at] = !IsOpen(around[onward])
                ? window
                : new TimeRange(
                    Math.Min(window.From, around[onward].From - leads[at].Last),
                    Math.Max(window.To, bundles[onward].Edited.To - leads[at].First)
                );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WaitInWindows()
    {
        double seconds = 0;
        for (var at = 0; at < origins.Length; at++)
        {
            if (IsOpen(originWindows[at]))
            {
                seconds += Waiting.AtOrigins(
                    origins[at].Trains,
                    origins[at].Boarders,
                    originWindows[at],
                    network.Passengers
                );
            }
        }
        for (var at = 0; at < transferWindows.Length; at++)
        {
            if (IsOpen(transferWindows[at]))
                seconds += TransferWait(network.Transfers[at], transferWindows[at]);
        }
        return seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Edit edit, bool add)
    {
        static void Change(TimeList list, int entry, bool add)
        {
            if (add)
                list.Add(entry);
            else
                list.Remove(entry);
        }

        foreach (var (trains, member) in memberships[edit.Pattern])
            Change(trains.Entries, trains.EntryOf(member, edit.Time), add);
        var run = runs[edit.Pattern];
        Change(termini[run.From].Events, 2 * edit.Time + 1, add);
        Change(termini[run.To].Events, 2 * (edit.Time + run.Ready), add);
    }
}
