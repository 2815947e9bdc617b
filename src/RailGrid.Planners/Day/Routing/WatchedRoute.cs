using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One ride of a watched route.</summary>
/// <param name="Walk">To it, from the ride before.</param>
/// <param name="Lag">From the bundle's clock to the time at which its trains are boarded.</param>
/// <param name="Trains">On that clock: those that the hour's passengers could want.</param>
internal readonly record struct WatchedRide(BundleRide Ride, int Walk, int Lag, TimeRange Trains)
{
    /// <summary>
    /// From boarding it to the journey's end, if a train comes after those. Null at the end of the day.
    /// </summary>
    public int? Later { get; init; }
}

/// <summary>Some passengers who get there, and their seconds door to door.</summary>
internal readonly record struct WatchedTime(double Passengers, double Seconds)
{
    public WatchedTime With(double more, double? each) =>
        each is { } seconds ? new(Passengers + more, Seconds + more * seconds) : this;

    public static double MeanOf(ReadOnlySpan<WatchedTime> routes)
    {
        double passengers = 0;
        double seconds = 0;
        foreach (var route in routes)
        {
            passengers += route.Passengers;
            seconds += route.Seconds;
        }
        return passengers > 0 ? seconds / passengers : 0;
    }
}

/// <summary>
/// Passengers who keep to some bundles, and take the first train on each. Their time follows from a few boards.
/// </summary>
/// <param name="rate">Of those who set out, in any unit.</param>
/// <param name="longestWait">After this long, passengers have found another way.</param>
internal sealed class WatchedRoute(double rate, TimeRange entering, WatchedRide[] rides, int longestWait)
{
    public WatchedRide[] Rides => rides;

    /// <param name="boards">By ride: its bundle's trains, by their times at its middle.</param>
    /// <param name="taken">Gets the trains that they take, if it is given.</param>
    public WatchedTime Time(Board[] boards, TrainPool trains, List<Spot>? taken = null)
    {
        WatchedTime time = default;
        var from = entering.From;
        for (var place = Next(boards[0], rides[0], from, trains); from < entering.To; place++)
        {
            if (!IsWanted(boards[0], place, rides[0]))
                return time.With(rate * (entering.To - from), Missed(rides[0], from, taken));
            var leaves = Departure(boards[0], place, rides[0], trains);
            var until = Math.Min(leaves, entering.To);
            if (until <= from)
                continue;
            var wait = Math.Min(longestWait, leaves - 0.5 * (from + until));
            time = time.With(rate * (until - from), wait + Aboard(boards, place, trains, taken));
            from = until;
        }
        return time;
    }

    /// <summary>The edit that is being priced changes a train that they could want.</summary>
    public bool IsTouched(Board[] boards)
    {
        for (var ride = 0; ride < rides.Length; ride++)
        {
            var wanted = rides[ride].Trains;
            if (
                boards[ride] is { IsOpen: true } board
                && board.Changing.From <= wanted.To
                && board.Changing.To >= wanted.From
            )
            {
                return true;
            }
        }
        return false;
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
    private int? Aboard(Board[] boards, int place, TrainPool trains, List<Spot>? taken)
    {
        var seconds = 0;
        var time = Departure(boards[0], place, rides[0], trains);
        for (var leg = 0; leg < rides.Length; leg++)
        {
            ref readonly var ride = ref rides[leg];
            place = leg == 0 ? place : Next(boards[leg], ride, time + ride.Walk, trains);
            if (!IsWanted(boards[leg], place, ride))
                return seconds + Missed(ride, time, taken);
            var entry = boards[leg].Entries[place];
            var leaves = Departure(boards[leg], place, ride, trains);
            var arrives = trains[entry][Moment.Arrival(entry.Moment.Call + ride.Ride.To - ride.Ride.Bundle.Middle)];
            seconds += Math.Min(longestWait, leaves - time) + arrives - leaves;
            time = arrives;
            taken?.Add(Spot.Of(trains[entry]));
        }
        return seconds;
    }

    /// <summary>
    /// From a time at which no wanted train is to come, to the journey's end. Null if it is stranded.
    /// </summary>
    private int? Missed(in WatchedRide ride, int time, List<Spot>? taken)
    {
        if (ride.Later is not null)
            taken?.Add(new Spot(ride.Ride.Bundle.Members[0].Course, time));
        return longestWait + ride.Later;
    }
}
