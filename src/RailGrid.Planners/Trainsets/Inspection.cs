using RailGrid.Core;
using RailGrid.Planners.Weekly;

namespace RailGrid.Planners;

/// <summary>
/// Holds a timetable to the rules that are meant for it: a week's, a whole day's, or those of the track.
/// </summary>
/// <param name="Concessions">Null unless it was held to the weekly rules.</param>
internal sealed record Inspection(Breaches Breaches, Concessions? Concessions)
{
    /// <summary>Its plans are for some hours, and cannot be held to a whole day's span and stabling.</summary>
    public static bool IsPartOfADay(string? planner) =>
        planner is "routes" or "first-train" or "energy" or "clock-face";

    /// <param name="dutiesUnder">Reads the duties that come with the trips, under some scenario's fleets.</param>
    public static Inspection Of(
        Scenario scenario,
        Trip[] trips,
        Func<Scenario, IReadOnlyList<Trip[]>?> dutiesUnder,
        string? planner,
        Inheritance inheritance,
        Action<Phrase> warn
    )
    {
        // A line plan is for the whole week, whatever period.day says.
        if (LinePlanRunBy(trips, scenario, warn) is { } linePlan)
        {
            var breaches = WeeklyChecker
                .For(scenario, linePlan)
                .Check(new Operation(scenario.Network, trips, Recurrence.Weekly));
            var trainsets = new WeekTrainsets(scenario, linePlan);
            if (trainsets.CanClose && dutiesUnder(trainsets.Operated) is { } duties)
                breaches.AddRange(trainsets.Check(trips, duties));
            return new(new Breaches(breaches, []), new Concessions(linePlan, trips));
        }

        var operation = new Operation(scenario.Network, trips, Recurrence.Weekly) { Day = scenario.Day };
        var violations = IsPartOfADay(planner)
            ? TimetableChecker.For(scenario).Check(operation)
            : new TimetableAudit(scenario, trips, dutiesUnder(scenario)).Violations();
        return new(inheritance.Sort(violations, trips), null);
    }

    /// <summary>
    /// The weekly rules hold for a timetable that runs the line plan's trains. Today's, from a feed, has names of its
    /// own.
    /// </summary>
    private static LinePlan? LinePlanRunBy(Trip[] trips, Scenario scenario, Action<Phrase> warn)
    {
        if (!LinePlanReader.Exists(scenario))
            return null;
        var plan = LinePlanReader.Read(scenario);
        if (plan.TripNames.Intersect(trips.Select(trip => trip.Name)).Any())
            return plan;
        if (trips.Length > 0)
        {
            warn(
                "No trip is named after a train of the line plan, so the timetable is held to the safety headway, "
                    + "and not to the weekly rules."
            );
        }

        return null;
    }
}
