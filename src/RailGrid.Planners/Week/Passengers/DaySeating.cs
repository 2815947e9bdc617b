using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Seats one day's passengers on its trips, and adds up the bookings.</summary>
internal sealed class DaySeating
{
    /// <summary>Fewer passengers than this are the LP's rounding.</summary>
    private const double Negligible = 1e-6;

    private readonly Days day;
    private readonly DemandGroup[] groups;
    private readonly Journeys journeys;
    private readonly PassengerLp lp;

    /// <param name="scenario">On the day.</param>
    /// <param name="isEstimate">The trips' times are only nominal.</param>
    public DaySeating(Scenario scenario, LinePlan plan, IEnumerable<Trip> trips, bool isEstimate)
    {
        day = scenario.Day;
        groups = DemandGroup.On(scenario, plan.Periods);
        journeys = new Journeys(scenario, plan, trips, groups, isEstimate);
        lp = new PassengerLp(scenario, journeys, groups);
    }

    public DayLoads Solve(CancellationToken stop)
    {
        var bookings = lp.Solve(stop);
        double Total(Func<Booking, double> each) => bookings.Sum(booking => booking.Passengers * each(booking));
        double Count(Func<Booking, bool> holds) => bookings.Where(holds).Sum(booking => booking.Passengers);

        return new DayLoads(
            day,
            SeatingByHop(bookings),
            Demand: groups.Sum(group => group.Passengers),
            Carried: bookings.Sum(booking => booking.Passengers),
            Utility: Total(booking => booking.Utility),
            Changes: Count(booking => booking.Journey.HasChange),
            Stops: Total(booking => booking.Journey.Hops().Count() - 1),
            Seconds: Total(booking => journeys.Duration(booking.Journey)),
            InOwnPeriod: Count(booking => booking.PeriodsAway == 0),
            InNearPeriod: Count(booking => booking.PeriodsAway <= 1)
        );
    }

    private HopSeating[] SeatingByHop(List<Booking> bookings)
    {
        var boarded = new double[journeys.Hops.Count];
        var load = new double[journeys.Hops.Count];
        foreach (var (_, journey, _, passengers) in bookings)
        {
            foreach (var hop in journey.Hops())
                load[hop] += passengers;
            boarded[journey.FirstRide.Start] += passengers;
            if (journey.HasChange)
                boarded[journey.SecondRide.Start] += passengers;
        }
        var leftBehind = LeftBehindByHop(bookings);

        HopSeating Seating(SeatedHop hop, int index) =>
            new(
                hop.Trip.Name,
                hop.Train.Name,
                hop.From.Station,
                hop.To.Station,
                hop.From.Departure,
                hop.Train.Seats,
                hop.Distance,
                boarded[index],
                load[index],
                leftBehind[index]
            );

        return [.. journeys.Hops.Select(Seating)];
    }

    /// <summary>Those whom no path would suit, however empty, are not counted.</summary>
    private double[] LeftBehindByHop(List<Booking> bookings)
    {
        var leftBehind = new double[journeys.Hops.Count];
        var seated = bookings.ToLookup(booking => booking.Group, booking => booking.Passengers);
        foreach (var group in groups)
        {
            var unseated = group.Passengers - seated[group].Sum();
            var paths = journeys.For(group);
            if (unseated < Negligible || paths.Count == 0)
                continue;
            var best = paths.MaxBy(path => lp.Utility(group, path));
            if (lp.Utility(group, best) > 0)
                leftBehind[best.FirstRide.Start] += unseated;
        }
        return leftBehind;
    }
}
