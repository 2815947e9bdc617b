using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A ride on one pattern, between two of its calls.</summary>
internal readonly record struct Leg(int Pattern, int From, int To)
{
    /// <summary>Any train between its ends will do, whatever calls it makes on the way.</summary>
    public bool AnyWay { get; init; }
}

/// <summary>
/// The route that passengers take when no timetable is known: the quickest on the lines that run all day.
/// </summary>
internal sealed class UsualRoutes(DayRules rules, Network network, AllDayRides allDay, int changeCost)
{
    /// <summary>A ride that may not be running makes a route only where there is no other.</summary>
    private const int PartTimePenalty = 1_000_000;

    /// <summary>By station: the first hop of every ride that can start there.</summary>
    private readonly ILookup<int, Leg> boardable = (
        from pattern in Enumerable.Range(0, rules.Patterns.Length)
        from call in Enumerable.Range(0, rules.Patterns[pattern].Calls.Length - 1)
        select new Leg(pattern, call, call + 1)
    ).ToLookup(hop => rules.Patterns[hop.Pattern].Calls[hop.From].Station);

    /// <summary>
    /// A guess at a wait, for choosing routes and for when transfer passengers reach their next train.
    /// </summary>
    public int UsualWait => rules.MaxGap / 4;

    /// <summary>By destination. Those that cannot be reached are absent.</summary>
    public Dictionary<int, Leg[]> From(int origin)
    {
        var routes = new Dictionary<int, Leg[]>();
        var ridden = new HashSet<(int, int)>();
        var open = new PriorityQueue<Leg[], (int Cost, int LastRide)>();
        void Ride(Leg[] before, Leg leg, int cost)
        {
            var calls = rules.Patterns[leg.Pattern].Calls;
            var since = leg.To == leg.From + 1 ? calls[leg.From].Departure : calls[leg.To - 1].Arrival;
            var seconds = calls[leg.To].Arrival - since;
            var wasAllDay = leg.To == leg.From + 1 || allDay.Has(leg with { To = leg.To - 1 });
            if (wasAllDay && !allDay.Has(leg))
                seconds += PartTimePenalty;

            // On a tie the last ride is the shortest: passengers stay aboard until they must change.
            open.Enqueue([.. before, leg], (cost + seconds, leg.To - leg.From));
        }
        void Board(Leg[] before, int station, Func<int, int> cost)
        {
            foreach (var hop in boardable[station])
                Ride(before, hop, cost(hop.Pattern));
        }

        Board([], origin, _ => 0);
        while (open.TryDequeue(out var legs, out var at))
        {
            var leg = legs[^1];
            var pattern = rules.Patterns[legs[^1].Pattern];
            if (!ridden.Add((leg.Pattern, leg.To)))
                continue;
            var station = pattern.Calls[leg.To].Station;
            if (!routes.ContainsKey(station))
                routes[station] = Array.ConvertAll(legs, ride => ride with { AnyWay = allDay.TakesOtherLines(ride) });
            if (leg.To + 1 < pattern.Calls.Length)
                Ride(legs[..^1], leg with { To = leg.To + 1 }, at.Cost);
            Board(legs, station, onto =>
                at.Cost + network.Walk(station, pattern.Line, rules.Patterns[onto].Line) + changeCost + UsualWait
            );
        }
        return routes;
    }
}
