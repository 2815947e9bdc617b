using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A timetable as the judge and the checker find it.</summary>
/// <param name="Broken">But for the conflicts that it inherits.</param>
internal sealed record TriedDay(WorkingTimetable Timetable, JudgedDays Judged, List<Violation> Broken);

/// <summary>Tries some of a plan's proposals without the others.</summary>
internal sealed class ProposalTrials(DayProblem problem, WorkingTimetable plan)
{
    private readonly Scenario scenario = problem.Scenario;
    private readonly Trip[] baseline = problem.Scenario.Baseline().Trips;

    public TriedDay Try(IReadOnlyCollection<Proposal> chosen, IEnumerable<Proposal> all)
    {
        var withdrawn = chosen.SelectMany(own => own.Withdrawn).Select(trip => trip.Name).ToHashSet();
        Trip[] trips =
        [
            .. baseline.Where(trip => !withdrawn.Contains(trip.Name)),
            .. chosen.SelectMany(own => own.Added),
        ];

        // A fleet with all of its changes has the plan's own empty runs.
        var fleets = scenario.Operating.Fleets;
        var unfinished = all.Except(chosen).SelectMany(own => own.All).Select(fleets.Of).ToHashSet();
        var runs = problem
            .BaselineCirculation.EmptyRuns.Where(run => unfinished.Contains(fleets.Of(run)))
            .Concat(plan.EmptyRuns.Where(run => !unfinished.Contains(fleets.Of(run))));
        var circulation = new Circulator(scenario).Mended(new(trips, [.. Circulator.Named(runs, trips)]));
        var judged = problem.Judge(trips, circulation);
        return new TriedDay(new(trips, [.. circulation.EmptyRuns]), judged, problem.Check(judged).Own);
    }

    /// <summary>
    /// The one that is most likely to mend a violation: it moves a train that is named, or is near it.
    /// </summary>
    /// <param name="breaking">Those that were tried.</param>
    public Proposal LikeliestFor(Violation violation, Proposal breaking, IEnumerable<Proposal> others)
    {
        var fleets = scenario.Operating.Fleets;
        var own = breaking.All.Select(fleets.Of).ToHashSet();
        var lines = breaking.All.Select(trip => trip.Line).ToHashSet();
        var when = violation.Time is { } time ? new TimeRange(time, time) : breaking.Hours;
        return others.MinBy(other =>
            (
                !other.Withdrawn.Any(trip => violation.Trips.Contains(trip.Name)),
                !own.Overlaps(other.All.Select(fleets.Of)),
                other.SecondsFrom(when) / Clock.Hour,
                !lines.Overlaps(other.All.Select(trip => trip.Line)),
                other.SecondsFrom(when)
            )
        )!;
    }
}
