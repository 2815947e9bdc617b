using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A trip that runs as the line plan says, so that its calls match its train's way one for one.</summary>
/// <param name="Run">Which of the train's runs of a day it is, counting from 0.</param>
internal sealed record PlannedTrip(PlannedTrain Train, int Run, Trip Trip)
{
    public int Departure => Trip.Calls[0].Departure;

    /// <summary>The calls from which it goes on: all but the last.</summary>
    public IEnumerable<int> OnwardCalls => Enumerable.Range(0, Trip.Calls.Length - 1);

    /// <summary>In the order of the line plan. Any other trip is for <see cref="LinePlanRule"/> to report.</summary>
    public static IEnumerable<PlannedTrip> Among(IEnumerable<Trip> trips, LinePlan plan)
    {
        var named = trips.ToLookup(trip => trip.Name);
        foreach (var train in plan.Trains)
        {
            foreach (var (run, name) in train.Trips.Index())
            {
                if (named[name].ToList() is [var trip] && Follows(trip, train))
                    yield return new PlannedTrip(train, run, trip);
            }
        }
    }

    /// <summary>How many periods before or after its own it leaves.</summary>
    public int PeriodsShifted(Periods periods) => Math.Abs(periods.At(Departure) - (Train.Period ?? Run));

    /// <summary>In seconds. Standing at its origin does not count.</summary>
    public int DwellAt(int call) => call == 0 ? 0 : Trip.Calls[call].Departure - Trip.Calls[call].Arrival;

    /// <summary>A fault of this trip as it leaves a call.</summary>
    public Violation ViolationAt(int call, string fault) =>
        new($"{Trip.Name}: {fault}", Trip.Name)
        {
            Section = new Section(Trip.Calls[call].Station, Trip.Calls[call + 1].Station),
            Time = Trip.Calls[call].Departure,
        };

    private static bool Follows(Trip trip, PlannedTrain train)
    {
        if (trip.Line != train.Line.Line || trip.Direction != train.Line.Direction || trip.Days != train.Days)
            return false;
        var planned = train.Way.Select(point => (point.Station, point.Stops));
        return trip.Calls.Select(call => (call.Station, call.Stops)).SequenceEqual(planned);
    }
}
