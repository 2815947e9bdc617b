namespace RailGrid.Planners.Day;

/// <summary>A pattern that makes the calls of some leg, from its call <paramref name="From"/> on.</summary>
internal readonly record struct ServingPattern(int Pattern, int From);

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

    /// <summary>Every pattern that makes the same calls as a leg, in the order of the bundle's members.</summary>
    public List<ServingPattern> Serving(Leg leg)
    {
        if (serving.TryGetValue(leg, out var known))
            return known;
        var calls = stations[leg.Pattern][leg.From..(leg.To + 1)];
        var all = stations.Select(
            (own, pattern) =>
                new ServingPattern(pattern, pattern == leg.Pattern ? leg.From : own.AsSpan().IndexOf(calls))
        );

        // If there are too many for a bundle, the leg's own pattern is not among those dropped.
        var kept = all.Where(use => use.From >= 0).OrderBy(use => use.Pattern != leg.Pattern).Take(Bundle.MostMembers);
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

    private int DepartureOf(ServingPattern use) => rules.Patterns[use.Pattern].Calls[use.From].Departure;
}
