using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A line plan split into corridors, and the three kinds of unit that time it.</summary>
internal sealed class WeekProblem : IProblem
{
    public WeekProblem(Scenario scenario)
    {
        Scenario = scenario;
        RequireGrid();
        Plan = LinePlanReader.Read(scenario);
        if (Week.Each.All(day => scenario.OnDay(day).Flows().All(flow => flow.Passengers == 0)))
        {
            throw new InputException(
                new(Demand.File),
                $"nobody travels between {Clock.Short(scenario.Start)} and {Clock.Short(scenario.End)} on any day",
                "Add the demand, or check period.start and period.end against it"
            );
        }
        Corridors = Corridor.Of(scenario, Plan);
        Load = new("passengers", UnitKind.Task, Seat);
        Solve = new("model", UnitKind.Task, (order, stop) => ModelSolver.Solve(Corridors[order.Corridor], order, stop));
        Anneal = new("anneal", UnitKind.Island, (order, stop) => Annealer.Run(Corridors[order.Corridor], order, stop));
    }

    public Scenario Scenario { get; }

    public LinePlan Plan { get; }

    public Corridor[] Corridors { get; }

    public Step<LoadOrder, DayLoads> Load { get; }

    public Step<ModelOrder, ModelResult> Solve { get; }

    public Step<AnnealOrder, Annealed> Anneal { get; }

    public IEnumerable<IStep> Steps => [Load, Solve, Anneal];

    public ISearch Begin(int seed) => new WeekSearch(this, seed);

    public Trip[] Trips(int[][] times) =>
        [
            .. Corridors
                .SelectMany((corridor, index) => corridor.Paths.SelectMany(path => path.Trips(times[index])))
                .OrderBy(trip => trip.Calls[0].Departure),
        ];

    public DayLoads Seat(LoadOrder order, CancellationToken stop) =>
        DayLoads.Of(Scenario, Plan, order.Day, Trips(order.Times ?? Nominal()), order.Times is null, stop);

    /// <summary>For the estimate, each train leaves in the middle of its period.</summary>
    private int[][] Nominal() =>
        Array.ConvertAll(Corridors, int[] (corridor) =>
            [.. corridor.Paths.SelectMany(path => path.Slack.Select(_ => (path.Own.First + path.Own.Last) / 2))]
        );

    private void RequireGrid()
    {
        var settings = Scenario.Settings;
        var step = Scenario.Get(WeekSettings.Step);
        var period = Scenario.Get(WeekSettings.Period);
        if (period % step != 0)
        {
            throw new InputException(
                settings.Where(WeekSettings.Step),
                $"week.step_s ({step}) does not divide week.period_s ({period})",
                "Choose a step that does"
            );
        }
        settings.RequireOrder(WeekSettings.DepartureHeadway, WeekSettings.Period);
        settings.RequireOrder(WeekSettings.ArrivalHeadway, WeekSettings.Period);
        foreach (
            var slot in (Scenario.Get(WeekSettings.MandatorySlots) ?? []).Where(slot =>
                (slot - Scenario.Start) % step != 0
            )
        )
        {
            throw new InputException(
                settings.Where(WeekSettings.MandatorySlots),
                $"the slot {Clock.Short(slot)} is not a whole number of steps after period.start",
                "Move it, or lower week.step_s"
            );
        }
    }
}
