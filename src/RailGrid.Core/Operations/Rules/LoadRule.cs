namespace RailGrid.Core;

/// <summary>No train is fuller than the standards allow.</summary>
internal sealed class LoadRule(Scenario scenario) : IRule
{
    /// <summary>A full train's load is a sum of many shares, and may come out a hair above its capacity.</summary>
    private const double Rounding = 1e-9;

    public const string RuleName = "load";

    public string Name => RuleName;

    /// <summary>By section: the standards that limit its loads.</summary>
    public static ILookup<Section, Standard> LimitsOf(Scenario scenario)
    {
        var limits =
            from standard in scenario.Operating.Standards
            where standard.MaxLoadPercent is not null
            from section in standard.PatternsIn(scenario).SelectMany(pattern => pattern.Sections()).Distinct()
            select (section, standard);
        return limits.ToLookup(limit => limit.section, limit => limit.standard);
    }

    /// <summary>Each hop on which a train is too full, with its load in percent.</summary>
    public IEnumerable<(Hop Hop, double Percent, Standard Standard)> Overloads(
        IReadOnlyList<Trip> trips,
        Loading loading
    )
    {
        var limits = LimitsOf(scenario);
        var fleets = scenario.Operating.Fleets;
        for (var n = 0; n < loading.Hops.Length && limits.Count > 0; n++)
        {
            var hop = loading.Hops[n];
            var percent = 100 * loading.Loads[n].Riding / fleets.Of(trips[hop.Trip]).Capacity;
            var inForce = limits[new Section(hop.Origin, hop.Target)]
                .Where(standard => hop.Departure >= standard.Start && hop.Departure < standard.End);
            if (
                inForce.MinBy(standard => standard.MaxLoadPercent) is { } strictest
                && percent > strictest.MaxLoadPercent + Rounding
            )
            {
                yield return (hop, percent, strictest);
            }
        }
    }

    /// <summary>A trip is named once, where it is fullest.</summary>
    public IEnumerable<Violation> Check(Operation operation)
    {
        if (operation.Loading is not { } loading)
            yield break;
        foreach (var overloads in Overloads(operation.Trips, loading).GroupBy(overload => overload.Hop.Trip))
        {
            var (hop, percent, standard) = overloads.MaxBy(overload => overload.Percent);
            var section = new Section(hop.Origin, hop.Target);
            var trip = operation.Trips[hop.Trip].Name;
            var place = $"{operation.Network.Describe(section)} at {Clock.Format(hop.Departure)}";
            yield return new Violation(
                $"{place}: {trip} is {percent:0.#}% full, and may be {standard.MaxLoadPercent}%",
                trip
            )
            {
                Section = section,
                Time = hop.Departure,
                Where = standard.Where,
            };
        }
    }
}
