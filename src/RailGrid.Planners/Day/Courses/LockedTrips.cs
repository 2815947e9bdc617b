using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The trips that every plan has, as trains that keep their own times. No genes hold them.</summary>
internal sealed class LockedTrips
{
    private readonly List<(Trip Trip, Course Course, int[] Times)> trains = [];
    private readonly HashSet<string> names;

    /// <param name="maker">Gains a course for each train whose way none has.</param>
    public LockedTrips(Scenario[] days, CourseMaker maker, ThroughCourses through)
    {
        var network = days[0].Network;
        var onAnyDay = days.SelectMany(day => day.Operating.LockedTrips).DistinctBy(trip => trip.Name);
        Trip[] locked = [.. onAnyDay.Select(trip => trip with { Days = Days.All })];
        RefuseConflicts(days[0], locked);
        names = [.. locked.Select(trip => trip.Name)];
        var couplings = network.Portions.CouplingsOf(locked);
        foreach (var train in network.Through.Join(locked, roundRings: false))
        {
            Course LegOf(Trip trip)
            {
                var pattern = new Pattern(trip.Line, trip.Direction, trip.Shifted(-trip.Calls[0].Departure).Calls)
                {
                    Variant = maker.Courses.Count,
                };
                return maker.OfTrips(pattern, CourseMaker.Never, Clock.Hour);
            }

            var passages = network.Track.PassagesOf(train);
            bool[] carried =
            [
                .. passages.Select(passage => couplings.IsCarried(passage.Trip, passage.Enters, passage.Leaves)),
            ];
            var own = through.Join(Array.ConvertAll(train.EachLeg(), LegOf))! with
            {
                Carried = carried.Contains(true) ? carried : null,
            };
            var times = passages.SelectMany(passage => new[] { passage.Enters, passage.Leaves });
            trains.Add(
                (
                    train,
                    maker.Courses.Find(course => AreAlike(course, own)) ?? maker.Add(own),
                    [passages[0].Enters, .. times, passages[^1].Leaves]
                )
            );
        }
    }

    public int Count => trains.Count;

    public bool Has(Trip trip) => names.Contains(trip.Name);

    /// <summary>New ones, since each draft numbers its own.</summary>
    public IEnumerable<Train> Trains() => trains.Select(locked => new Train(locked.Course, locked.Times, locked.Trip));

    /// <summary>A planned trip, under a name that no locked trip has.</summary>
    public Trip Apart(Trip trip)
    {
        while (Has(trip))
            trip = trip with { Name = trip.Name + "+" };
        return trip;
    }

    private static bool AreAlike(Course known, Course own)
    {
        static IEnumerable<(LineWay, int)> Lines(Course course) =>
            course.Legs.Select(leg => (LineWay.Of(leg.Pattern), leg.Last));
        return known.Couplings.Count == 0
            && Lines(known).SequenceEqual(Lines(own))
            && known.Tracks.SequenceEqual(own.Tracks)
            && known.Stops.SequenceEqual(own.Stops)
            && (known.Carried ?? []).SequenceEqual(own.Carried ?? []);
    }

    private static void RefuseConflicts(Scenario scenario, Trip[] locked)
    {
        if (
            TimetableChecker.OfTrack(scenario).Check(new Operation(scenario.Network, locked, Recurrence.Weekly))
            is not [var conflict, ..]
        )
        {
            return;
        }

        throw new InfeasibleException(
            new(OperatingRules.LockedTripsShape.File),
            $"two locked trips break the {conflict.Rule} rule: {conflict.Description}",
            conflict.Rule == HeadwayRule.RuleName
                ? "Move or unlock one, or lower trains.safety_headway_s"
                : "Move or unlock one"
        );
    }
}
