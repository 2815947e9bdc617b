using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>Prices, judges and checks the timetables that a method found.</summary>
internal static class RoutesSolution
{
    public static Solution Of(RoutesProblem problem, IEnumerable<Individual> found, bool exact)
    {
        var scenario = problem.Scenario;
        var price = scenario.Get(ScenarioSettings.PerTrainMinute);
        var judged = found.ToDictionary(
            plan => plan.Genes,
            plan => new Judgement(scenario, problem.Model, Timetable(problem.Rules, plan.Genes))
        );
        var front = new ParetoArchive(
            judged.Select(plan => new Individual(
                plan.Key,
                new Fitness(
                    problem.Rules.Cost(Service.Decode(plan.Key), price),
                    Math.Round(plan.Value.Loading.PassengerMinutes, 6)
                )
            ))
        );

        var today = Today(problem);
        Fitness? now = today is null ? null : new Fitness(today.Number("cost"), today.Number("passenger_min"));
        return new Solution(
            scenario.Network,
            new("cost", "running cost"),
            new("passenger_min", "passenger minutes"),
            [.. front.Members.Select(plan => Check(problem, plan, judged[plan.Genes]))],
            Recommendation.Pick(front.Outline(), scenario.Get(RoutesSettings.Weights), now),
            exact,
            today
        );
    }

    /// <summary>Why a search that ran its course found nothing.</summary>
    public static InfeasibleException NoPlan(RoutesProblem problem, bool fleetBinds, bool proved)
    {
        var settings = problem.Scenario.Settings;
        var none = proved ? "there is no" : "the search found no";
        return fleetBinds
            ? new(
                settings.Where(RoutesSettings.MaxTrainsets),
                $"{none} conflict-free timetable within routes.max_trainsets = {settings.Get(RoutesSettings.MaxTrainsets)}",
                "Raise it, or raise routes.max_headway_s"
            )
            : new(
                settings.Where(ScenarioSettings.SafetyHeadway),
                $"{none} timetable that keeps trains.safety_headway_s = {settings.Get(ScenarioSettings.SafetyHeadway)} with headways up to {problem.Rules.Headways[^1]} s",
                "Raise routes.max_headway_s, or lower routes.step_s or the safety headway"
            );
    }

    /// <summary>
    /// A clock has no time before 00:00, so a train already under way then starts at its next stop. No passenger is
    /// affected.
    /// </summary>
    private static Trip[] Timetable(ServiceRules rules, int[] genes) =>
        [
            .. from trip in rules.Trips(Service.Decode(genes))
            let calls = trip
                .Calls.Where(call => call.Departure >= 0)
                .Select(call => call with { Arrival = Math.Max(0, call.Arrival) })
                .ToArray()
            where calls.Length > 1
            select trip with
            {
                Calls = calls,
            },
        ];

    private static Plan Check(RoutesProblem problem, Individual plan, Judgement judged)
    {
        var scenario = problem.Scenario;
        var rules = problem.Rules;
        var services = Service.Decode(plan.Genes);
        var served = services.SelectMany(service => rules.Patterns[service.Pattern].Sections()).ToHashSet();
        if (
            !served.IsSupersetOf(scenario.Network.Patterns.SelectMany(pattern => pattern.Sections()))
            || services.DistinctBy(service => rules.Patterns[service.Pattern].Line).Count() > problem.MaxRoutings
            || judged.Circulation.Trainsets > scenario.Get(RoutesSettings.MaxTrainsets)
        )
        {
            throw new InvalidOperationException(
                $"the plan {rules.Describe(services)} misses a section, or has too many routings or trainsets"
            );
        }
        var figures = Row(
            plan.Fitness.First,
            judged.Loading,
            rules.Describe(services),
            judged.Circulation.Trainsets,
            judged.Trips.Count
        );
        TimetableChecker.For(scenario).Require(judged.AsOperation(Recurrence.Once));
        return JudgedPlan.Of(scenario.Network, judged, figures);
    }

    /// <summary>
    /// Today on the plans' basis: running cost only, and the fleet of the trips that a plan's would replace.
    /// </summary>
    private static Figures? Today(RoutesProblem problem)
    {
        var scenario = problem.Scenario;
        if (scenario.Today() is not { Length: > 0 } trips)
            return null;
        var judged = new Judgement(scenario, problem.Model, trips);
        var during = Array.FindAll(trips, trip =>
            trip.Calls[^1].Arrival >= scenario.Start && trip.Calls[0].Departure <= problem.Rules.LastDeparture
        );
        return Row(
            judged.RunningCost,
            judged.Loading,
            null,
            Circulation.Fewest(during, scenario.Get(ScenarioSettings.Turnaround)).Trainsets,
            during.Length
        );
    }

    private static Figures Row(double cost, Loading loading, string? services, int trainsets, int trips) =>
        new Figures
        {
            ["cost"] = new Figure(cost),
            ["passenger_min"] = new Figure(loading.PassengerMinutes),
            ["services"] = services,
            ["trainsets"] = trainsets,
            ["trips"] = trips,
        }.WithPassengerFigures(loading);
}
