using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Which rides a passenger can count on at any time of day. The flow model's routes are made of those, where they can
/// be.
/// </summary>
internal sealed class AllDayRides
{
    /// <summary>A service is there all day if it is for this share of the hours.</summary>
    private const double MostOfTheDay = 0.9;
    private readonly DayRules rules;
    private readonly bool[] runsAllDay;

    /// <summary>By two stations: the hours in which today's trains go from one to the other, as bits.</summary>
    private readonly Dictionary<Section, UInt128> hoursBetween = [];
    private readonly UInt128[] hoursFrom;

    public AllDayRides(DayRules rules, Scenario scenario)
    {
        this.rules = rules;
        int Hours(int pattern) => pattern < rules.Mains ? rules.Limits[pattern].Last - rules.Limits[pattern].First : -1;
        var longest = Enumerable.Range(0, rules.Mains).Max(Hours);
        runsAllDay = [.. rules.Patterns.Select((_, pattern) => Hours(pattern) >= MostOfTheDay * longest)];

        // With a span to keep, what runs all day today will in the plan too, even if it takes two lines to do it.
        hoursFrom = new UInt128[scenario.Network.Stations.Length];
        foreach (var trip in scenario.Operating.Span is null ? [] : scenario.Today())
            Add(trip.Stops());
    }

    public bool Has(Leg leg)
    {
        if (runsAllDay[leg.Pattern])
            return true;
        var calls = rules.Patterns[leg.Pattern].Calls;
        var between = new Section(calls[leg.From].Station, calls[leg.To].Station);
        return hoursBetween.TryGetValue(between, out var hours)
            && (int)UInt128.PopCount(hours) >= MostOfTheDay * (int)UInt128.PopCount(hoursFrom[between.From]);
    }

    /// <summary>The ride is there all day, but only since other lines make it when its own does not.</summary>
    public bool TakesOtherLines(Leg leg) => !runsAllDay[leg.Pattern] && Has(leg);

    private void Add(Call[] stops)
    {
        for (var from = 0; from + 1 < stops.Length; from++)
        {
            var hour = UInt128.One << (stops[from].Departure / Clock.Hour);
            hoursFrom[stops[from].Station] |= hour;
            foreach (var to in stops.AsSpan(from + 1))
            {
                var between = new Section(stops[from].Station, to.Station);
                hoursBetween[between] = hoursBetween.GetValueOrDefault(between) | hour;
            }
        }
    }
}
