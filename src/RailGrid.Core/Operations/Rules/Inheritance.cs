namespace RailGrid.Core;

/// <summary>What a timetable breaks by itself, and what it has from today's.</summary>
internal sealed record Breaches(List<Violation> Own, List<Violation> Inherited);

/// <summary>
/// The conflicts that today already has among trains that a plan leaves alone. The railway runs them, and a plan that
/// may not move those trains cannot mend them.
/// </summary>
/// <param name="ofAnyTrain">Otherwise only conflicts between locked trips are inherited.</param>
internal sealed class Inheritance(Scenario scenario, bool ofAnyTrain)
{
    private readonly ILookup<Trip, Days> todays = scenario.Timetable.ToLookup(
        trip => trip,
        trip => trip.Days,
        ChangedTrips.AsPublished
    );

    private readonly HashSet<Trip> locked = new(scenario.Operating.EverLocked, ChangedTrips.AsPublished);

    /// <summary>As a plan of the scenario inherits them.</summary>
    public static Inheritance Of(Scenario scenario) =>
        new(scenario, DaySettings.StaysNear(scenario.Settings) || scenario.Settings.Has(DaySettings.Given));

    public bool IsUntouched(Trip trip)
    {
        var days = scenario.Day == Days.None ? trip.Days : scenario.Day;
        return todays[trip].Combined().HasFlag(days) && (ofAnyTrain || locked.Contains(trip));
    }

    public Breaches Sort(IEnumerable<Violation> violations, IEnumerable<Trip> timetable)
    {
        var running = timetable.Where(trip => trip.Days.Includes(scenario.Day)).ToList();
        var named = running.ToLookup(trip => trip.Name);
        var doubled = running
            .GroupBy(trip => trip, ChangedTrips.AsPublished)
            .Where(RunMoreOftenThanToday)
            .SelectMany(alike => alike)
            .ToHashSet();
        bool IsOfToday(string name) =>
            named.Contains(name) && named[name].All(trip => IsUntouched(trip) && !doubled.Contains(trip));
        var sorted = violations.ToLookup(violation =>
            violation.Trips.Length > 1 && violation.Trips.All(IsOfToday) && HoldsToday(violation)
        );
        return new Breaches([.. sorted[false]], [.. sorted[true]]);
    }

    private ILookup<Location?, int?> CrowdedToday =>
        field ??= FindCrowding().ToLookup(own => own.Where, own => own.Time);

    /// <summary>A train that is moved onto another's times looks like one of today's, and is none.</summary>
    private bool RunMoreOftenThanToday(IGrouping<Trip, Trip> alike) =>
        DaysInQuestion()
            .Any(day =>
                alike.Count(trip => trip.Days.Includes(day)) > todays[alike.Key].Count(days => days.Includes(day))
            );

    private Days[] DaysInQuestion() => scenario.Day == Days.None ? [.. Week.Each] : [scenario.Day];

    /// <summary>Most conflicts take two trains alone. A station may be full because of a third, which is new.</summary>
    private bool HoldsToday(Violation violation) =>
        violation.Rule == PlatformRule.RuleName
            ? CrowdedToday[violation.Where].Contains(violation.Time)
            : TimetableChecker.IsConflict(violation.Rule) || violation.Rule == LineServiceRule.RuleName;

    private IEnumerable<Violation> FindCrowding() =>
        from day in DaysInQuestion()
        let trips = scenario.Timetable.Where(trip => trip.Days.Includes(day))
        let duties = Circulation.Fewest(trips, scenario.Network, scenario.Operating.Fleets)
        from violation in new PlatformRule(scenario, countsNights: true).Check(duties.AsOperation(scenario.Network))
        select violation;
}
