using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One ride of a watched route.</summary>
/// <param name="Walk">To it, from the ride before.</param>
/// <param name="Lag">From the bundle's clock to the time at which its trains are boarded.</param>
/// <param name="Trains">On that clock: those that the hour's passengers could want.</param>
internal readonly record struct WatchedRide(BundleRide Ride, int Walk, int Lag, TimeRange Trains);

/// <param name="Share">Of the hour's passengers.</param>
internal sealed record WatchedRoute(double Share, WatchedRide[] Rides);

/// <summary>
/// Those who set out from a station in an hour, and are near the limit on losses. They keep their routes, and take the
/// first train on each ride, so their mean journey follows from a few boards.
/// </summary>
internal sealed class WatchedHour(TimeRange entering, WatchedRoute[] routes)
{
    /// <summary>After this long, passengers have found another way.</summary>
    public const int LongestWait = 30 * Clock.Minute;

    public WatchedRoute[] Routes => routes;

    /// <summary>The mean journey by these routes at which the judge would find no loss.</summary>
    public double Todays { get; set; }

    /// <summary>Of those who get there.</summary>
    /// <param name="boards">By route and ride: its bundle's trains, by their times at its middle.</param>
    /// <param name="taken">Gets the trains that they take, if it is given.</param>
    public double MeanJourney(Board[][] boards, TrainPool trains, List<Spot>? taken = null)
    {
        double passengers = 0;
        double seconds = 0;
        for (var route = 0; route < routes.Length; route++)
        {
            var (share, rides) = routes[route];
            var first = boards[route][0];
            var from = entering.From;
            for (var place = Next(first, rides[0], from, trains); from < entering.To; place++)
            {
                if (!IsWanted(first, place, rides[0]))
                    break;
                var leaves = Departure(first, place, rides[0], trains);
                var until = Math.Min(leaves, entering.To);
                if (until > from && Aboard(boards[route], place, rides, trains, taken) is { } travelling)
                {
                    passengers += share * (until - from);
                    seconds +=
                        share * (until - from) * (Math.Min(LongestWait, leaves - 0.5 * (from + until)) + travelling);
                }
                from = Math.Max(from, until);
            }
        }
        return passengers > 0 ? seconds / passengers : 0;
    }

    /// <summary>Any other train is left out, so that moving it changes nothing here.</summary>
    private static bool IsWanted(Board board, int place, in WatchedRide ride) =>
        place < board.Count && board.Times[place] >= ride.Trains.From && board.Times[place] <= ride.Trains.To;

    private static int Departure(Board board, int place, in WatchedRide ride, TrainPool trains)
    {
        var entry = board.Entries[place];
        return trains[entry][entry.Moment.Further(ride.Ride.From - ride.Ride.Bundle.Middle)];
    }

    /// <summary>The first train that leaves at or after a time. The usual lag tells where to look.</summary>
    private static int Next(Board board, in WatchedRide ride, int time, TrainPool trains)
    {
        var place = board.From(Math.Clamp(time - ride.Lag, ride.Trains.From, ride.Trains.To));
        while (place > 0 && IsWanted(board, place - 1, ride) && Departure(board, place - 1, ride, trains) >= time)
            place--;
        while (IsWanted(board, place, ride) && Departure(board, place, ride, trains) < time)
            place++;
        return place;
    }

    /// <summary>From boarding the first train to the journey's end. Null if it is stranded.</summary>
    private static int? Aboard(Board[] boards, int place, WatchedRide[] rides, TrainPool trains, List<Spot>? taken)
    {
        var seconds = 0;
        var time = Departure(boards[0], place, rides[0], trains);
        for (var leg = 0; leg < rides.Length; leg++)
        {
            ref readonly var ride = ref rides[leg];
            place = leg == 0 ? place : Next(boards[leg], ride, time + ride.Walk, trains);
            if (!IsWanted(boards[leg], place, ride))
                return null;
            var entry = boards[leg].Entries[place];
            var leaves = Departure(boards[leg], place, ride, trains);
            var arrives = trains[entry][Moment.Arrival(entry.Moment.Call + ride.Ride.To - ride.Ride.Bundle.Middle)];
            seconds += Math.Min(LongestWait, leaves - time) + arrives - leaves;
            time = arrives;
            taken?.Add(Spot.Of(trains[entry]));
        }
        return seconds;
    }
}
