namespace RailGrid.Core;

/// <summary>
/// The trains of a line go on where <c>through_running.csv</c> says so. No larger share of them ends or begins there
/// than today's does.
/// </summary>
internal sealed class ThroughRule(Scenario scenario) : IRule
{
    public const string RuleName = "through running";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        var ends = ThroughEnd.Of(scenario);
        if (ends.Count == 0)
            yield break;

        var trains = operation.Network.Through.Join(operation.Trips, roundRings: false);
        foreach (var end in ends)
        {
            var (broken, all) = end.Count(trains);
            var most = end.MostBroken(all);
            if (broken.Count <= most)
                continue;
            foreach (var trip in broken)
            {
                yield return Explain(
                    operation,
                    end,
                    trip,
                    $"{broken.Count} of its line's {all} trains do so, and {most} may"
                );
            }
        }
    }

    private static Violation Explain(Operation operation, ThroughEnd end, Trip trip, string count)
    {
        var link = end.Link;
        var time = end.IsArrival ? trip.Destination.Arrival : trip.Origin.Departure;
        var partners = operation.Trips.Where(other =>
            end.IsArrival
                ? (LineWay.Of(other), other.Origin.Station) == (link.To, link.Station)
                : (LineWay.Of(other), other.Destination.Station) == (link.From, link.Station)
        );
        int Stand(Trip other) => end.IsArrival ? other.Origin.Departure - time : time - other.Destination.Arrival;
        var nearest = partners.MinBy(other => Math.Abs(Stand(other) - link.Stand));

        var fault = end.IsArrival
            ? $"ends, and does not go on as {link.To}"
            : $"starts, and has not come as {link.From}";
        var miss = nearest is null
            ? ""
            : $" (with {nearest.Name} it would stand {Stand(nearest)} s, and may 0 to {link.LongestStand} s)";
        var place = $"{operation.Network.Stations[link.Station].Name} at {Clock.Format(time)}";
        return new Violation(
            $"{place}: {trip.Name} {fault}{miss}; {count}",
            nearest is null ? [trip.Name] : [trip.Name, nearest.Name]
        )
        {
            Time = time,
            Where = link.Where,
        };
    }
}
