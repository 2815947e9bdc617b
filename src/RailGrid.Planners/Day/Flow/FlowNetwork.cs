using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Patterns that run together, with one clock for them all: a train that leaves at t counts as t + its offset, at
/// every station. This is the paper's normalised time, which turns a line's stations into one queue.
/// </summary>
internal sealed record Bundle(int Index, (int Pattern, int Offset)[] Members)
{
    public int MemberOf(int pattern) => Array.FindIndex(Members, member => member.Pattern == pattern);
}

/// <summary>Passengers who change from any train of one bundle to the first of another.</summary>
/// <param name="Leads">
/// By member of the feeder: what to add to its clock to get the time, on the other's, when they are ready.
/// </param>
/// <param name="Passengers">By the feeder's clock.</param>
internal sealed record TransferFlow(Bundle Feeder, Bundle Onward, int[] Leads, Curve Passengers);

/// <summary>Consecutive sections that the same patterns run over.</summary>
/// <param name="Groups">The passengers who cross them, by which of the bundle's members they can use, as bits.</param>
internal sealed record Stretch(Bundle Trains, List<(ulong Members, SectionCurves Passengers)> Groups);

/// <summary>
/// The demand, reduced to what the flow model needs: who waits for which bundle, who changes between which, and who
/// crosses which stretch, each as a curve over the day. Short turns are why there are bundles: a passenger takes one
/// only if it goes as far as they do. Shared between threads.
/// </summary>
internal sealed class FlowNetwork
{
    /// <summary>A bundle's members are bits of one word.</summary>
    public const int MostMembers = 64;
    private readonly DayRules rules;
    private readonly Dictionary<string, Bundle> bundles = [];
    private readonly Dictionary<Leg, (Bundle Bundle, int Shift)> bundleOfLeg = [];
    private readonly Dictionary<string, TransferFlow> transfers = [];
    private readonly Dictionary<Section, (Stretch Stretch, int Lane)> places = [];

    /// <param name="lineByLine">
    /// The paper's ATOPO: those who change are taken to reach their next line evenly, as if from the street.
    /// </param>
    public FlowNetwork(DayRules rules, Scenario scenario, bool lineByLine)
    {
        this.rules = rules;
        Passengers = PassengerRules.Of(scenario);
        var margin = 2 * rules.Patterns.Max(pattern => pattern.Duration()) + 3600;
        Slices = new Slices(scenario.Start - margin, (scenario.End - scenario.Start + 3 * margin) / Slices.Length + 1);
        foreach (var pattern in Enumerable.Range(0, rules.Patterns.Length))
            LayStretches(pattern);

        var usual = new UsualRoutes(rules, scenario.Network, Passengers.ChangeCost);
        foreach (var origin in scenario.Flows().GroupBy(flow => flow.Origin))
        {
            var routes = usual.From(origin.Key);
            foreach (var pair in origin.GroupBy(flow => flow.Destination))
            {
                if (routes.TryGetValue(pair.Key, out var legs))
                    Assign([.. pair], legs, scenario.Network, usual.UsualWait, lineByLine);
                else
                    FixedSeconds += Passengers.UnservedPenalty * pair.Sum(flow => flow.Passengers);
            }
        }
        foreach (var curve in Boarders.Values.Concat(transfers.Values.Select(transfer => transfer.Passengers)))
            curve.Seal();
        foreach (var group in Stretches.SelectMany(stretch => stretch.Groups))
            group.Passengers.Seal();
        Transfers = [.. transfers.Values];
    }

    public PassengerRules Passengers { get; }

    public Slices Slices { get; }

    public List<Bundle> Bundles { get; } = [];

    public OrderedDictionary<Bundle, Curve> Boarders { get; } = [];

    public TransferFlow[] Transfers { get; }

    public List<Stretch> Stretches { get; } = [];

    /// <summary>
    /// Passenger time that no timetable changes: rides, penalties for changing, and pairs that no line joins.
    /// </summary>
    public double FixedSeconds { get; private set; }

    private Call[] CallsOf(int pattern) => rules.Patterns[pattern].Calls;

    /// <summary>Every pattern that makes the same calls as a leg, and where on it they start.</summary>
    private List<(int Pattern, int From)> Serving(Leg leg)
    {
        int[] stations = [.. CallsOf(leg.Pattern)[leg.From..(leg.To + 1)].Select(call => call.Station)];
        return
        [
            .. rules
                .Patterns.Select(
                    (pattern, p) =>
                        (
                            Pattern: p,
                            From: p == leg.Pattern
                                ? leg.From
                                : pattern.Calls.Select(call => call.Station).ToArray().AsSpan().IndexOf(stations)
                        )
                )
                .Where(use => use.From >= 0)
                .OrderBy(use => use.Pattern != leg.Pattern)
                .Take(MostMembers)
                .OrderBy(use => use.Pattern),
        ];
    }

    /// <summary>Shift takes a time of day at the leg's first station to the bundle's clock.</summary>
    private (Bundle Bundle, int Shift) BundleOf(Leg leg)
    {
        if (bundleOfLeg.TryGetValue(leg, out var known))
            return known;
        var serving = Serving(leg);
        var start = CallsOf(serving[0].Pattern)[serving[0].From].Departure;
        var key = string.Join(' ', serving.Select(use => $"{use.Pattern}:{use.From - serving[0].From}"));
        if (!bundles.TryGetValue(key, out var bundle))
        {
            Bundles.Add(
                bundles[key] = bundle =
                    new Bundle(
                        Bundles.Count,
                        [.. serving.Select(use => (use.Pattern, CallsOf(use.Pattern)[use.From].Departure - start))]
                    )
            );
        }
        return bundleOfLeg[leg] = (bundle, -start);
    }

    private void LayStretches(int pattern)
    {
        var stretch = (Stretch?)null;
        var lane = 0;
        foreach (
            var (call, section) in rules
                .Patterns[pattern]
                .Sections()
                .Index()
                .Where(hop => !places.ContainsKey(hop.Item))
        )
        {
            var trains = BundleOf(new Leg(pattern, call, call + 1)).Bundle;
            if (stretch?.Trains != trains || lane == SectionCurves.Lanes)
            {
                Stretches.Add(stretch = new Stretch(trains, []));
                lane = 0;
            }
            places[section] = (stretch, lane++);
        }
    }

    private void Assign(Flow[] flows, Leg[] legs, Network network, int usualWait, bool lineByLine)
    {
        var later = 0;
        var count = flows.Sum(flow => flow.Passengers);
        foreach (var (index, leg) in legs.Index())
        {
            var calls = CallsOf(leg.Pattern);
            var (bundle, shift) = BundleOf(leg);
            if (index == 0 || lineByLine)
            {
                Boarders.TryAdd(bundle, new Curve(Slices));
                foreach (var flow in flows)
                    Boarders[bundle].Add(flow, later + shift);
            }
            for (var call = leg.From; call < leg.To; call++)
                Cross(flows, leg.Pattern, call, bundle, later + calls[call].Departure - calls[leg.From].Departure);

            var ride = calls[leg.To].Arrival - calls[leg.From].Departure;
            FixedSeconds += count * Passengers.RideWeight * ride;
            if (index + 1 == legs.Length)
                break;
            var walk = Math.Max(
                1,
                network.Walk(
                    calls[leg.To].Station,
                    rules.Patterns[leg.Pattern].Line,
                    rules.Patterns[legs[index + 1].Pattern].Line
                )
            );
            FixedSeconds +=
                count * (Passengers.RideWeight * walk + Passengers.TransferWeight * Passengers.TransferPenalty);
            if (!lineByLine)
            {
                var changing = TransferBetween(leg, legs[index + 1], walk).Passengers;
                foreach (var flow in flows)
                    changing.Add(flow, later + shift);
            }
            later += usualWait + ride + walk;
        }
    }

    private void Cross(Flow[] flows, int pattern, int call, Bundle usable, int later)
    {
        var hop = new Leg(pattern, call, call + 1);
        var (stretch, lane) = places[new Section(CallsOf(pattern)[call].Station, CallsOf(pattern)[call + 1].Station)];
        var members = usable
            .Members.Select(member => stretch.Trains.MemberOf(member.Pattern))
            .Where(member => member >= 0)
            .Aggregate(0UL, (bits, member) => bits | (1UL << member));
        if (!stretch.Groups.Exists(group => group.Members == members))
            stretch.Groups.Add((members, new SectionCurves(Slices)));
        var curves = stretch.Groups.Find(group => group.Members == members).Passengers;
        var shift = BundleOf(hop).Shift;
        foreach (var flow in flows)
            curves.Add(lane, flow, later + shift);
    }

    private TransferFlow TransferBetween(Leg from, Leg to, int walk)
    {
        var (feeder, _) = BundleOf(from);
        var (onward, shift) = BundleOf(to);
        var arriving = Serving(from);
        var leaving = Serving(to);
        int[] leads =
        [
            .. arriving.Select(
                (use, member) =>
                {
                    // A train that makes both legs' calls carries them straight through, onto itself.
                    var end = use.From + from.To - from.From;
                    var ready = leaving.Contains((use.Pattern, end))
                        ? onward.Members[onward.MemberOf(use.Pattern)].Offset
                        : CallsOf(use.Pattern)[end].Arrival + walk + shift;
                    return ready - feeder.Members[member].Offset;
                }
            ),
        ];
        var key = $"{feeder.Index} {onward.Index} {string.Join(' ', leads)}";
        transfers.TryAdd(key, new TransferFlow(feeder, onward, leads, new Curve(Slices)));
        return transfers[key];
    }
}
