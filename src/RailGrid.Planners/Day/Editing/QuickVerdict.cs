using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// An edited timetable's cost, passenger time and conflicts, while the planner's hand is still on it. The judge is the
/// usual one. The cost is an estimate, since finding empty runs takes seconds: they stay as they were, and so does the
/// fleet where they no longer bring each set home.
/// </summary>
internal sealed class QuickVerdict
{
    /// <summary>Trains that are further apart than this cannot be in conflict.</summary>
    private const int Reach = 20 * Clock.Minute;

    /// <param name="start">The timetable before the edits.</param>
    public QuickVerdict(DayProblem problem, WorkingTimetable start, Trip[] trips)
    {
        var scenario = problem.Scenario;
        var loading = Task.Run(() => Array.ConvertAll(problem.Days, day => day.Model.Load(trips)));

        Changed = [.. trips.Except(start.Trips)];
        var after = BillOf(scenario, trips, start.EmptyRuns);
        var isAstray =
            scenario.Operating.Stabling is not null && new UnfitFleets(scenario, after.Circulation).Astray().Any();
        var fleet = isAstray ? BillOf(scenario, start.Trips, start.EmptyRuns).Bill : after.Bill;
        Conflicts = ConflictsOf(scenario, trips);

        var days = loading.GetAwaiter().GetResult();
        Figures = new()
        {
            ["cost"] = after.Bill.Cost - after.Bill.TrainsetCost + fleet.TrainsetCost,
            ["passenger_min"] = days.Average(day => day.PassengerMinutes),
            ["trainsets"] = fleet.Trainsets,
            ["trips"] = trips.Length,
            ["left_behind"] = days.Average(day => day.LeftBehind),
            ["unserved"] = days.Average(day => day.Unserved),
            [ChangedTrips.Column] = new ChangedTrips(scenario.Baseline().Trips, trips).Count,
        };
    }

    /// <summary>Those that were moved, held or added.</summary>
    public Trip[] Changed { get; }

    public Dictionary<string, double> Figures { get; }

    /// <summary>Of the changed trips: the first place at which each two trains meet.</summary>
    public List<Violation> Conflicts { get; }

    private static (Bill Bill, Circulation Circulation) BillOf(Scenario scenario, Trip[] trips, Trip[] emptyRuns)
    {
        var areTodays = new ChangedTrips(scenario.Today(), trips).Count == 0;
        var circulation = new Circulator(scenario).With(trips, emptyRuns) with
        {
            Counted = areTodays ? scenario.Get(ScenarioSettings.TodaysTrainsets) : null,
        };
        return (new Bill(scenario, circulation), circulation);
    }

    private List<Violation> ConflictsOf(Scenario scenario, Trip[] trips)
    {
        bool IsNear(Trip trip) =>
            Array.Exists(Changed, own =>
                trip.Calls[0].Departure <= own.Calls[^1].Arrival + Reach
                && own.Calls[0].Departure <= trip.Calls[^1].Arrival + Reach
            );
        var names = Changed.Select(trip => trip.Name).ToHashSet();
        var near = Array.FindAll(trips, IsNear);
        var conflicts = TimetableChecker
            .OfTrack(scenario)
            .Check(new Operation(scenario.Network, near, Recurrence.Once));
        var own = new Inheritance(scenario, ofAnyTrain: true)
            .Sort(conflicts.Where(conflict => conflict.Trips.Any(names.Contains)), near)
            .Own;
        return [.. own.DistinctBy(conflict => string.Join('\n', conflict.Trips.Order(StringComparer.Ordinal)))];
    }
}
