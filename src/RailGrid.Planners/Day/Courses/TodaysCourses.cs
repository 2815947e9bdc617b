using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Finds the course that each of today's trains stands for, through trains and portions too.</summary>
/// <param name="single">The courses of one trip each.</param>
internal sealed class TodaysCourses(Course[] single, ThroughCourses through, Formations formations)
{
    /// <summary>A trip of today's stands for a course if they have this share of their sections in common.</summary>
    private const double LeastLikeness = 0.5;

    /// <summary>
    /// Each train with its course. Of a formation, only the first portion is given. Any course that is lacking is made,
    /// so each day must be asked for once before the courses are fixed.
    /// </summary>
    public List<(Trip Train, Course Course)> Of(Network network, IEnumerable<Trip> trips)
    {
        var alike = trips.GroupBy(PartialPatterns.KeyOf).ToList();
        var courseOf = alike.ToDictionary(own => own.Key, own => CourseLike(own.First()));
        var trains = new List<(Trip Train, Course Course)>();
        foreach (var train in network.Through.Join([.. alike.SelectMany(own => own)], roundRings: false))
        {
            Course[] legs = [.. train.EachLeg().Select(leg => courseOf[PartialPatterns.KeyOf(leg)]).OfType<Course>()];
            if (legs.Length == train.EachLeg().Length && through.Joining(legs) is { IsPlannable: true } course)
                trains.Add((train, course));
        }
        return InFormations(trains, network.Portions.CouplingsOf(trains.SelectMany(own => own.Train.EachLeg())));
    }

    private List<(Trip Train, Course Course)> InFormations(
        List<(Trip Train, Course Course)> trains,
        Couplings couplings
    )
    {
        if (couplings.Pairs.Count == 0)
            return trains;

        var placeOf = trains.SelectMany((own, place) => own.Train.EachLeg().Select(leg => (leg, place))).ToDictionary();
        var joints = couplings
            .Pairs.OrderByDescending(pair => pair.Shared.Length)
            .Select(pair =>
                (
                    One: placeOf[pair.One],
                    Other: placeOf[pair.Other],
                    Ends: new Section(pair.Shared[0].From, pair.Shared[^1].To)
                )
            )
            .DistinctBy(joint => (Math.Min(joint.One, joint.Other), Math.Max(joint.One, joint.Other)))
            .ToList();
        var formationOf = Enumerable.Range(0, trains.Count).ToArray();
        joints.ForEach(joint => formationOf.AsSpan().Replace(formationOf[joint.Other], formationOf[joint.One]));

        var jointsOf = joints.ToLookup(joint => formationOf[joint.One]);
        IEnumerable<(Trip, Course)> Lead(IGrouping<int, int> formation)
        {
            var places = formation.ToList();
            var own = jointsOf[formation.Key]
                .Select(joint => (places.IndexOf(joint.One), places.IndexOf(joint.Other), joint.Ends))
                .ToList();
            var coupled =
                own.Count == 0 ? null : formations.Coupled([.. places.Select(place => trains[place].Course)], own);
            return coupled is null ? places.Select(place => trains[place]) : [(trains[places[0]].Train, coupled[0])];
        }
        return [.. Enumerable.Range(0, trains.Count).GroupBy(place => formationOf[place]).SelectMany(Lead)];
    }

    /// <summary>Of two that are as like it, that of its own line.</summary>
    private Course? CourseLike(Trip trip)
    {
        var own = PartialPatterns.Of(trip).Sections().ToHashSet();
        double Likeness(Course course) =>
            (double)course.Pattern.Sections().Count(own.Contains) / own.Union(course.Pattern.Sections()).Count();
        var best = single.MaxBy(course => (Likeness(course), course.Pattern.Line == trip.Line))!;
        return Likeness(best) >= LeastLikeness ? best : null;
    }
}
