namespace RailGrid.Planners.Day;

/// <summary>A pattern that serves some leg, between two of its own calls.</summary>
internal readonly record struct ServingPattern(int Pattern, int From, int To);

/// <summary>
/// Finds the bundle of the patterns that serve a leg. Legs that the same patterns serve get the same bundle.
/// </summary>
internal sealed class BundleFinder(DayRules rules)
{
    private readonly int[][] stations = Array.ConvertAll(rules.Patterns, pattern => pattern.Stations());
    private readonly Dictionary<string, Bundle> byMembers = [];
    private readonly Dictionary<Leg, (Bundle Bundle, int Shift)> byLeg = [];
    private readonly Dictionary<Leg, List<ServingPattern>> serving = [];

    public List<Bundle> All { get; } = [];

    /// <summary>Every pattern that serves a leg, in the order of the bundle's members.</summary>
    public List<ServingPattern> Serving(Leg leg)
    {
        if (serving.TryGetValue(leg, out var known))
            return known;
        var all = Enumerable.Range(0, stations.Length).Select(pattern => Find(pattern, leg));

        // If there are too many for a bundle, the leg's own pattern is not among those dropped.
        var kept = all.OfType<ServingPattern>().OrderBy(use => use.Pattern != leg.Pattern).Take(Bundle.MostMembers);
        serving[leg] = [.. kept.OrderBy(use => use.Pattern)];
        return serving[leg];
    }

    /// <summary>Shift takes a time of day at the leg's first station to the bundle's clock.</summary>
    public (Bundle Bundle, int Shift) Of(Leg leg)
    {
        if (byLeg.TryGetValue(leg, out var known))
            return known;
        var uses = Serving(leg);
        var start = DepartureOf(uses[0]);
        var key = string.Join(' ', uses.Select(use => $"{use.Pattern}:{use.From - uses[0].From}"));
        if (!byMembers.TryGetValue(key, out var bundle))
        {
            bundle = new Bundle(
                All.Count,
                [.. uses.Select(use => new BundleMember(use.Pattern, DepartureOf(use) - start))]
            );
            byMembers[key] = bundle;
            All.Add(bundle);
        }
        byLeg[leg] = (bundle, -start);
        return byLeg[leg];
    }

    private ServingPattern? Find(int pattern, Leg leg)
    {
        if (pattern == leg.Pattern)
            return new ServingPattern(pattern, leg.From, leg.To);
        var own = stations[pattern];
        var calls = stations[leg.Pattern].AsSpan(leg.From..(leg.To + 1));
        var from = own.AsSpan().IndexOf(calls);
        if (from >= 0)
            return new ServingPattern(pattern, from, from + calls.Length - 1);
        if (!leg.AnyWay)
            return null;

        from = Array.IndexOf(own, calls[0]);
        var to = from < 0 ? -1 : Array.IndexOf(own, calls[^1], from + 1);
        return to < 0 ? null : new ServingPattern(pattern, from, to);
    }

    private int DepartureOf(ServingPattern use) => rules.Patterns[use.Pattern].Calls[use.From].Departure;
}
