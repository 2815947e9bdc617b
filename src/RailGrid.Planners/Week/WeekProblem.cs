using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A line plan split into corridors, and the three kinds of unit that time it.</summary>
internal sealed class WeekProblem : IProblem
{
    public WeekProblem(Scenario scenario)
    {
        Scenario = scenario;
        WeekRequirements.RequireGrid(scenario);
        Plan = LinePlanReader.Read(scenario);
        WeekRequirements.RequirePassengers(scenario);
        WeekRequirements.RequireClearOfOwnRuns(scenario, Plan);

        Corridors = Corridor.Of(scenario, Plan);
        Load = new("passengers", UnitKind.Task, Seat);
        Solve = new("model", UnitKind.Task, (order, stop) => ModelSolver.Solve(Corridors[order.Corridor], order, stop));
        Anneal = new("anneal", UnitKind.Island, (order, stop) =>
            ReinsertionAnnealer.Run(Corridors[order.Corridor], order, stop)
        );
    }

    public Scenario Scenario { get; }

    public LinePlan Plan { get; }

    public Corridor[] Corridors { get; }

    public Step<LoadOrder, DayLoads> Load { get; }

    public Step<ModelOrder, ModelResult> Solve { get; }

    public Step<AnnealOrder, AnnealResult> Anneal { get; }

    public IEnumerable<IStep> Steps => [Load, Solve, Anneal];

    public ISearch Begin(int seed) => new WeekSearch(this, seed);

    /// <param name="times">Each corridor's timetable.</param>
    public Trip[] Trips(int[][] times)
    {
        var trips = Corridors.SelectMany(
            (corridor, index) => corridor.Paths.SelectMany(path => path.Trips(times[index]))
        );
        return [.. trips.OrderBy(trip => trip.Calls[0].Departure)];
    }

    public DayLoads Seat(LoadOrder order, CancellationToken stop)
    {
        var times = order.Times ?? Array.ConvertAll(Corridors, NominalTimes);
        var trips = Trips(times).Where(trip => trip.Days.Includes(order.Day));
        return new DaySeating(Scenario.OnDay(order.Day), Plan, trips, isEstimate: order.Times is null).Solve(stop);
    }

    /// <summary>For the estimate, each train leaves in the middle of its period, and dwells the least.</summary>
    private static int[] NominalTimes(Corridor corridor)
    {
        var times = corridor.Empty();
        foreach (var path in corridor.Paths)
            path.LegsIn(times).Fill((path.OwnPeriod.First + path.OwnPeriod.Last) / 2);
        return times;
    }
}
