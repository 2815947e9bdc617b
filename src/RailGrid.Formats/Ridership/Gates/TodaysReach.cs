using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The journeys that today's timetable offers at each time of a day. Those who are counted at a gate did travel, so an
/// estimate that sent them where no train goes for hours would credit every plan with rescuing them.
/// </summary>
internal sealed class TodaysReach
{
    /// <summary>Nobody sets out on a journey with a longer wait than this, at its start or on the way.</summary>
    private const int LongestWait = Clock.Hour;

    private readonly double[][] rides;
    private readonly Hop[] hops;
    private readonly int[] departures;
    private readonly int[][] departuresFrom;
    private readonly JourneyChoices choices;

    /// <param name="days">With the same counts. The first that has trains stands for them.</param>
    /// <param name="rides">By pair: the seconds of the quickest ride.</param>
    public TodaysReach(Scenario scenario, Days days, double[][] rides)
    {
        this.rides = rides;
        var each = days.Split().Select(day => Array.FindAll(scenario.Timetable, trip => trip.Days.Includes(day)));
        var trips = each.FirstOrDefault(own => own.Length > 0, []);
        int[] stations = [.. Enumerable.Range(0, rides.Length)];
        hops = Hop.InOrder(trips);
        departures = Array.ConvertAll(hops, hop => hop.Departure);
        var leaving = hops.ToLookup(hop => hop.Origin, hop => hop.Departure);
        departuresFrom = Array.ConvertAll(stations, station => leaving[station].ToArray());
        choices = new JourneyChoices(scenario.Network, trips, hops, stations, PassengerRules.Of(scenario).ChangeCost);
    }

    /// <summary>
    /// No train leaves a station near these times, in the middle of the day's service, though it has some at others.
    /// Its passengers then took a line that the timetable lacks.
    /// </summary>
    public bool LacksTrains(int station, TimeRange times) =>
        departuresFrom[station].Length > 0
        && !AnyWithin(departuresFrom[station], times.From - LongestWait, times.To + LongestWait)
        && AnyWithin(departures, times.From - LongestWait, times.From)
        && AnyWithin(departures, times.To, times.To + LongestWait);

    /// <summary>Sends those who enter in some times to the destinations that can then be reached, if any can.</summary>
    /// <param name="passengers">By destination.</param>
    public void KeepServed(double[] passengers, int origin, TimeRange times)
    {
        if (LacksTrains(origin, times))
            Array.Clear(passengers);
        double[] served =
        [
            .. passengers.Select((count, destination) => count > 0 && IsServed(origin, destination, times) ? count : 0),
        ];
        if (served.Sum() == 0)
            return;
        var scale = passengers.Sum() / served.Sum();
        for (var destination = 0; destination < passengers.Length; destination++)
            passengers[destination] = scale * served[destination];
    }

    private static bool AnyWithin(int[] times, int from, int until)
    {
        var found = Array.BinarySearch(times, from);
        return found >= 0 || (~found < times.Length && times[~found] <= until);
    }

    /// <summary>For one who enters in the middle of the times.</summary>
    private bool IsServed(int origin, int destination, TimeRange times)
    {
        var enters = times.From + times.Seconds / 2;
        if (choices.FirstWanted(origin, enters, destination) is not { } first)
            return false;
        var last = choices.EndOfRide(first, destination, destination);
        while (hops[last].Target != destination)
            last = choices.EndOfRide(choices.OnwardFor(last, destination), destination, destination);
        return hops[last].Arrival - enters - rides[origin][destination] <= LongestWait;
    }
}
