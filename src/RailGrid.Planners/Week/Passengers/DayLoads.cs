using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>One unit of the passenger LP.</summary>
/// <param name="Times">Each corridor's timetable; null for the estimate, which has only the line plan.</param>
internal sealed record LoadOrder(Days Day, int[][]? Times);

/// <summary>The passengers of one trip from a stop to the next.</summary>
/// <param name="LeftBehind">Those with no seat that day, counted where the path that suits them best starts.</param>
internal sealed record HopLoad(
    string Trip,
    string Train,
    int From,
    int To,
    int Departure,
    double Seats,
    double Distance,
    double Boarded,
    double Load,
    double LeftBehind
);

/// <summary>What the LP found for one day. All but the hops are sums over passengers.</summary>
internal sealed record DayLoads(
    Days Day,
    HopLoad[] Hops,
    double Demand,
    double Carried,
    double Utility,
    double Changes,
    double Stops,
    double Seconds,
    double InOwnPeriod,
    double InNearPeriod
)
{
    public static DayLoads Of(
        Scenario scenario,
        LinePlan plan,
        Days day,
        IEnumerable<Trip> week,
        bool isEstimate,
        CancellationToken stop
    )
    {
        var groups = PassengerGroup.On(scenario.OnDay(day), plan.Periods);
        var journeys = new Journeys(
            scenario,
            plan,
            week.Where(trip => trip.Days.Includes(day)),
            groups.Select(group => (group.Origin, group.Destination)),
            isEstimate
        );
        var lp = new PassengerLp(scenario, journeys, groups);
        var hops = journeys.Hops;
        var bookings = lp.Solve(stop);

        var boarded = new double[hops.Count];
        var load = new double[hops.Count];
        var left = new double[hops.Count];
        foreach (var (_, journey, _, passengers) in bookings)
        {
            foreach (var hop in PassengerLp.HopsOf(journey))
                load[hop] += passengers;
            boarded[journey.First.First] += passengers;
            if (Changing(journey))
                boarded[journey.Second.First] += passengers;
        }
        var seated = bookings.ToLookup(booking => booking.Group, booking => booking.Passengers);
        foreach (var group in groups)
        {
            var unseated = group.Passengers - seated[group].Sum();
            var paths = journeys.Between(group.Origin, group.Destination);
            if (unseated < 1e-6 || paths.Count == 0)
                continue;
            if (paths.MaxBy(path => lp.Utility(group, path)) is var best && lp.Utility(group, best) > 0)
                left[best.First.First] += unseated;
        }

        double Sum(Func<Booking, double> each) => bookings.Sum(booking => booking.Passengers * each(booking));
        double Within(int periods) =>
            Sum(booking => Math.Abs(booking.Journey.Period - booking.Group.Period) <= periods ? 1 : 0);
        return new DayLoads(
            day,
            [
                .. hops.Select(
                    (hop, i) =>
                        new HopLoad(
                            hop.Trip.Name,
                            hop.Train.Name,
                            hop.From.Station,
                            hop.To.Station,
                            hop.From.Departure,
                            hop.Train.Seats,
                            hop.Distance,
                            boarded[i],
                            load[i],
                            left[i]
                        )
                ),
            ],
            groups.Sum(group => group.Passengers),
            Sum(_ => 1),
            Sum(booking => booking.Utility),
            Sum(booking => Changing(booking.Journey) ? 1 : 0),
            Sum(booking => PassengerLp.HopsOf(booking.Journey).Count() - 1),
            Sum(booking =>
                hops[booking.Journey.Second.End - 1].To.Arrival - hops[booking.Journey.First.First].From.Departure
            ),
            Within(0),
            Within(1)
        );
    }

    /// <summary>(e1), over all the runs of each train that has any.</summary>
    public static Dictionary<string, double> LoadFactors(IEnumerable<DayLoads> week) =>
        week.SelectMany(day => day.Hops)
            .GroupBy(hop => hop.Train)
            .ToDictionary(train => train.Key, train => Math.Round(LoadFactor(train), 4));

    public static double LoadFactor(IEnumerable<HopLoad> hops) =>
        hops.Sum(hop => hop.Distance * hop.Load / hop.Seats) / hops.Sum(hop => hop.Distance);

    private static bool Changing(Journey journey) => journey.Second.End > journey.Second.First;
}
