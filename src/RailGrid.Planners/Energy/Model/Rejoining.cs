using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// What keeps a plan inside today's whole day. Runs after the period stay at today's times, so trains must be back at
/// theirs, and clear of those that follow. Each trainset must still reach its next trip. Where today is already too
/// tight, a plan need only be no tighter.
/// </summary>
internal sealed class Rejoining
{
    /// <summary>In place of a plan's place, for a time that no plan moves.</summary>
    private const int Fixed = -1;

    private readonly Railway railway;
    private readonly Trip[] today;

    /// <summary>By trip: its runs that a plan holds.</summary>
    private readonly Dictionary<string, SectionRun[]> runsOf;

    public Rejoining(Railway railway)
    {
        this.railway = railway;
        today = railway.Scenario.Today();
        runsOf = Railway.ByTrip(railway.Runs).ToDictionary(runs => railway.WorkingOf(runs[0]).Scheduled.Name);
        Earliest = Array.ConvertAll(railway.Initial, _ => 0);
        Latest = Array.ConvertAll(railway.Initial, _ => int.MaxValue / 2);
        EndOnTime();
        KeepTrack();
        KeepSingleTrack();
        var circulation = new Circulator(railway.Scenario).Excused(today);
        KeepDuties(circulation);
        KeepThroughTrains();
        KeepPlatforms(circulation);
    }

    /// <summary>Between two times of a plan.</summary>
    public List<TimeConstraint> Constraints { get; } = [];

    /// <summary>By place.</summary>
    public int[] Earliest { get; }

    public int[] Latest { get; }

    /// <summary>
    /// Carries the limits through all the constraints, so that a window which cannot see the period's end still leaves
    /// its trains the time to get back. Some plan must keep them all.
    /// </summary>
    public void Tighten(TimeConstraint[] all)
    {
        TimeConstraint[] backwards = [.. all.OrderByDescending(constraint => railway.Initial[constraint.From])];
        bool hasMoved;
        do
        {
            hasMoved = false;
            foreach (var (from, to, least, _) in backwards)
            {
                if (Latest[to] - least < Latest[from])
                {
                    Latest[from] = Latest[to] - least;
                    hasMoved = true;
                }
            }
        } while (hasMoved);
    }

    /// <summary>A trip that goes on after the period makes its last planned arrival as it does today.</summary>
    private void EndOnTime()
    {
        foreach (var last in runsOf.Values.Select(runs => runs[^1]).Where(run => run.Onward != SectionPlatform.None))
        {
            if (!last.IsPlanned)
                continue;
            Earliest[last.Arrival] = last.Due + last.ScheduledSeconds;
            Latest[last.Arrival] = Earliest[last.Arrival];
        }
    }

    /// <summary>
    /// The planner's own constraints part two planned runs between the same stops. These part the others: one that is
    /// not planned, and one that passes stations.
    /// </summary>
    private void KeepTrack()
    {
        var safety = Headways.Safety(railway.Scenario);
        var occupation = new Occupation(railway.Scenario.Network, today, Recurrence.Once, Days.None);
        foreach (var pair in occupation.Successive())
        {
            var leader = Locate(pair.First);
            var follower = Locate(pair.Second);
            var isParted = leader.Run is { } ahead && follower.Run?.Platform == ahead.Platform;
            if (isParted)
                continue;
            KeepApart(leader.Entry, follower.Entry, pair.EntryGap - Math.Max(1, safety.Entering));
            KeepApart(leader.Exit, follower.Exit, pair.ExitGap - safety.Leaving);
        }
    }

    /// <summary>Today's circulation stays possible, with its empty runs.</summary>
    private void KeepDuties(Circulation circulation)
    {
        var fleets = railway.Scenario.Operating.Fleets;
        foreach (var duty in circulation.Duties)
        {
            Trip? before = null;
            var needed = 0;
            foreach (var run in duty)
            {
                needed += fleets.Of(run).Turnaround;
                if (run.IsEmptyRun)
                {
                    needed += run.Destination.Arrival - run.Origin.Departure;
                    continue;
                }
                if (before is not null)
                {
                    KeepApart(
                        [EndOf(before)],
                        [StartOf(run)],
                        run.Origin.Departure - before.Destination.Arrival - needed
                    );
                }
                before = run;
                needed = 0;
            }
        }
    }

    /// <summary>Opposite trains take each single section in today's order.</summary>
    private void KeepSingleTrack()
    {
        var passages = today
            .SelectMany(railway.Scenario.Network.Track.PassagesOf)
            .OrderBy(passage => passage.Enters)
            .ToList();
        foreach (var single in railway.Scenario.Operating.SingleSections)
        {
            var trains = passages.FindAll(passage => single.Covers(passage.Track));
            foreach (
                var (first, second) in trains
                    .Zip(trains.Skip(1))
                    .Where(pair => pair.First.Section != pair.Second.Section)
            )
            {
                KeepApart(
                    Locate(first).Exit,
                    Locate(second).Entry,
                    second.Enters - first.Leaves - single.MarginAt(first.Section.To)
                );
            }
        }
    }

    /// <summary>
    /// Each stands as long as today, so that it stays the same train. Its duty already keeps it from standing less.
    /// </summary>
    private void KeepThroughTrains()
    {
        foreach (var legs in railway.Scenario.Network.Through.Join(today).Select(train => train.EachLeg()))
        {
            foreach (var (leg, next) in legs.Zip(legs.Skip(1)))
            {
                KeepApart([EndOf(leg)], [StartOf(next)], spare: 0);
                KeepApart([StartOf(next)], [EndOf(leg)], spare: 0);
            }
        }
    }

    /// <summary>Trains follow each other at a platform as they can today.</summary>
    private void KeepPlatforms(Circulation circulation)
    {
        var scenario = railway.Scenario;
        var operation = new Operation(scenario.Network, today, Recurrence.Once) { Circulation = circulation };
        foreach (var (station, visits) in new StationVisits(scenario, operation, countsNights: true).All())
        {
            var assigned = new PlatformAssignment(scenario, station)
                .Of(visits)
                .GroupBy(own => own.Platform, own => own.Visit);
            foreach (var (first, second) in assigned.SelectMany(platform => platform.Zip(platform.Skip(1))))
            {
                KeepApart(
                    MomentsOf(first, isItsEnd: true),
                    MomentsOf(second, isItsEnd: false),
                    second.From - first.Until
                );
            }
        }
    }

    /// <summary>That on which the start or the end of a visit depends.</summary>
    private Moment[] MomentsOf(Visit visit, bool isItsEnd)
    {
        SectionRun[] RunsOf(Trip trip) => runsOf.GetValueOrDefault(trip.Name, []);
        Moment Of(Stay stay) =>
            stay.Goes is { } goes && (isItsEnd || stay.Came is null)
                ? Leaving(Array.Find(RunsOf(goes), run => run.Due == stay.Until))
            : stay.Came is { } came
                ? Arriving(Array.Find(RunsOf(came), run => run.Due + run.ScheduledSeconds == stay.From))
            : new(Fixed, 0);
        return [.. visit.Stays.Select(Of).DefaultIfEmpty(new(Fixed, 0))];
    }

    /// <summary>The later of two moments may close in on the earlier by no more than is spare.</summary>
    private void KeepApart(Moment[] earlier, Moment[] later, int spare)
    {
        foreach (var (first, second) in earlier.SelectMany(first => later.Select(second => (first, second))))
        {
            var least = second.Today - first.Today - Math.Max(0, spare);
            if (first.Place != Fixed && second.Place != Fixed)
                Constraints.Add(TimeConstraint.AtLeast(first.Place, second.Place, least, ConstraintKind.RestOfDay));
            else if (first.Place != Fixed)
                Latest[first.Place] = Math.Min(Latest[first.Place], second.Today - least);
            else if (second.Place != Fixed)
                Earliest[second.Place] = Math.Max(Earliest[second.Place], first.Today + least);
        }
    }

    private static Moment Leaving(SectionRun? run) =>
        run is { IsPlanned: true } ? new(run.Departure, run.Due) : new(Fixed, 0);

    private static Moment Arriving(SectionRun? run) =>
        run is { IsPlanned: true } ? new(run.Arrival, run.Due + run.ScheduledSeconds) : new(Fixed, 0);

    private Moment StartOf(Trip trip) => Leaving(runsOf.GetValueOrDefault(trip.Name)?[0]);

    private Moment EndOf(Trip trip) =>
        Arriving(runsOf.GetValueOrDefault(trip.Name)?[^1] is { Onward: SectionPlatform.None } last ? last : null);

    /// <summary>A station is passed between a departure and an arrival, so it moves no more than they do.</summary>
    private (SectionRun? Run, Moment[] Entry, Moment[] Exit) Locate(Passage passage)
    {
        var runs = runsOf.GetValueOrDefault(passage.Trip.Name, []);
        var run = Array.FindLast(runs, own =>
            own.Due <= passage.Enters && passage.Leaves <= own.Due + own.ScheduledSeconds
        );
        Moment[] both = [Leaving(run), Arriving(run)];
        var section = run is null ? passage.Section : railway.SectionOf(run);
        return (
            run,
            section.From == passage.Section.From ? both[..1] : both,
            section.To == passage.Section.To ? both[1..] : both
        );
    }

    /// <param name="Today">
    /// Its time in today's timetable. Only changes from that count, so a fixed one may have any.
    /// </param>
    private readonly record struct Moment(int Place, int Today);
}
