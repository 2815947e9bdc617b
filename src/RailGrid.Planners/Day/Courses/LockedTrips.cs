using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The trips that every plan has, as trains that keep their own times. No genes hold them.</summary>
internal sealed class LockedTrips
{
    private readonly List<(Trip Trip, Course Course, int[] Times)> trains = [];
    private readonly HashSet<string> names;

    /// <param name="maker">Gains a course for each trip whose way none has.</param>
    public LockedTrips(Scenario[] days, CourseMaker maker)
    {
        var onAnyDay = days.SelectMany(day => day.Operating.LockedTrips).DistinctBy(trip => trip.Name);
        Trip[] locked = [.. onAnyDay.Select(trip => trip with { Days = Days.All })];
        RefuseConflicts(days[0], locked);
        names = [.. locked.Select(trip => trip.Name)];
        foreach (var trip in locked)
        {
            var (passages, stops) = maker.WayOf(trip);
            bool Suits(Course course) =>
                (course.Pattern.Line, course.Pattern.Direction) == (trip.Line, trip.Direction)
                && course.Tracks.SequenceEqual(passages.Select(passage => passage.Track))
                && course.Stops.SequenceEqual(stops);
            if (!maker.Courses.Exists(Suits))
            {
                var calls = trip.Shifted(-trip.Calls[0].Departure).Calls;
                var pattern = new Pattern(trip.Line, trip.Direction, calls) { Variant = maker.Courses.Count };
                maker.AddTrips(pattern, hours: new TimeRange(0, -1), Clock.Hour);
            }
            var times = passages.SelectMany(passage => new[] { passage.Enters, passage.Leaves });
            trains.Add((trip, maker.Courses.First(Suits), [passages[0].Enters, .. times, passages[^1].Leaves]));
        }
    }

    public int Count => trains.Count;

    /// <summary>New ones, since each draft numbers its own.</summary>
    public IEnumerable<Train> Trains() => trains.Select(locked => new Train(locked.Course, locked.Times, locked.Trip));

    /// <summary>A planned trip, under a name that no locked trip has.</summary>
    public Trip Apart(Trip trip)
    {
        while (names.Contains(trip.Name))
            trip = trip with { Name = trip.Name + "+" };
        return trip;
    }

    private static void RefuseConflicts(Scenario scenario, Trip[] locked)
    {
        var checker = new TimetableChecker(new HeadwayRule(Headways.Safety(scenario)));
        if (checker.Check(new Operation(scenario.Network, locked, Recurrence.Weekly)) is not [var conflict, ..])
            return;
        throw new InfeasibleException(
            new(OperatingRules.LockedTripsShape.File),
            $"two locked trips break the headway rule: {conflict.Description}",
            "Move or unlock one, or lower trains.safety_headway_s"
        );
    }
}
