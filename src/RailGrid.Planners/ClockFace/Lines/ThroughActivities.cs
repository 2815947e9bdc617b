using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// Joins the trains that go on as another line. Where one line has fewer, they take every second or third of the
/// other's, and a further link takes the next ones.
/// </summary>
internal sealed class ThroughActivities(Scenario scenario, EventBuilder builder)
{
    private readonly ILookup<LineWay, CycleTrain> trains = builder.Trains.ToLookup(train => LineWay.Of(train.Pattern));

    /// <summary>The arrivals and departures at which a train neither turns nor ends.</summary>
    public HashSet<int> Joined { get; } = [];

    /// <summary>A ring is left open where it closes, as trains must be able to leave it somewhere.</summary>
    public void Add()
    {
        foreach (var link in scenario.Network.Through.Links.Where(link => !link.ClosesRing))
        {
            int[] arrivals =
            [
                .. trains[link.From]
                    .Where(own => own.Pattern.Calls[^1].Station == link.Station)
                    .Select(own => own.Arrival(own.LastCall)),
            ];
            int[] departures =
            [
                .. trains[link.To]
                    .Where(own => own.Pattern.Calls[0].Station == link.Station)
                    .Select(own => own.Departure(0)),
            ];
            if (arrivals.Length > 0 && departures.Length > 0)
                Join(link, arrivals, departures);
        }
    }

    private void Join(ThroughLink link, int[] arrivals, int[] departures)
    {
        var station = scenario.Network.Stations[link.Station].Name;
        var through = Math.Min(arrivals.Length, departures.Length);
        if (Math.Max(arrivals.Length, departures.Length) % through != 0)
        {
            throw new InfeasibleException(
                link.Where,
                $"{link.From} runs through as {link.To} at {station}, but their trains do not come in step",
                $"Give one as many {ClockFaceSettings.Trains.Named} as the other, or a multiple"
            );
        }

        var firstArrival = Array.FindIndex(arrivals, own => !Joined.Contains(own));
        var firstDeparture = Array.FindIndex(departures, own => !Joined.Contains(own));
        for (var train = 0; train < through && firstArrival >= 0 && firstDeparture >= 0; train++)
        {
            var arrival = arrivals[(firstArrival + train * arrivals.Length / through) % arrivals.Length];
            var departure = departures[(firstDeparture + train * departures.Length / through) % departures.Length];
            if (Joined.Overlaps([arrival, departure]))
                continue;

            // It stands until the next step, and never so long that it would be two trains.
            Joined.UnionWith([arrival, departure]);
            var longest = Math.Min(link.LongestStand, link.Stand + builder.Cycle.Step - 1);
            var stand = new TimeRange(Math.Max(0, longest - builder.Cycle.Step + 1), longest);
            builder.Limit(
                ActivityKind.Wait,
                arrival,
                departure,
                stand,
                $"the through train from {link.From} to {link.To} at {station}",
                link.Where
            );
        }
    }
}
