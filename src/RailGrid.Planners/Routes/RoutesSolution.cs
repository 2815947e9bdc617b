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
        var front = new ParetoArchive();
        foreach (var (genes, judgement) in judged)
        {
            var cost = problem.Rules.Cost(Service.Decode(genes), price);
            front.Add(new Individual(genes, new Fitness(cost, RoutesProblem.PassengerMinutes(judgement.Loading))));
        }

        var today = Today(problem);
        Fitness? now = today is null ? null : new Fitness(today.Number("cost"), today.Number("passenger_min"));
        return new Solution(
            scenario.Network,
            new("cost", "running cost"),
            new("passenger_min", "passenger minutes"),
            [.. front.Members.Select(plan => Publish(problem, plan, judged[plan.Genes]))],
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
        if (fleetBinds)
        {
            var cap = settings.Get(RoutesSettings.MaxTrainsets);
            return new InfeasibleException(
                settings.Where(RoutesSettings.MaxTrainsets),
                $"{none} conflict-free timetable within routes.max_trainsets = {cap}",
                "Raise it, or raise routes.max_headway_s"
            );
        }
        return new InfeasibleException(
            settings.Where(ScenarioSettings.SafetyHeadway),
            $"{none} timetable that keeps trains.safety_headway_s = {settings.Get(ScenarioSettings.SafetyHeadway)} "
                + $"with headways up to {problem.Rules.LongestHeadway} s",
            "Raise routes.max_headway_s, or lower routes.step_s or the safety headway"
        );
    }

    /// <summary>The railway's rules, and those for a plan of these services.</summary>
    public static TimetableChecker Checker(RoutesProblem problem, Service[] services)
    {
        var running = Array.ConvertAll(services, service => problem.Rules.Patterns[service.Pattern]);
        return TimetableChecker
            .For(problem.Scenario)
            .And(
                new CoverageRule(running),
                new RoutingCountRule(running, problem.MaxRoutings),
                new FleetSizeRule(problem.Scenario, RoutesSettings.MaxTrainsets)
            );
    }

    private static Trip[] Timetable(ServiceRules rules, int[] genes) =>
        [.. rules.Trips(Service.Decode(genes)).Select(FromStartOfDay).Where(trip => trip.Calls.Length > 1)];

    /// <summary>
    /// A clock has no time before 00:00, so a train already under way then starts at its next stop. No passenger is
    /// affected.
    /// </summary>
    private static Trip FromStartOfDay(Trip trip)
    {
        var calls = trip.Calls.Where(call => call.Departure >= 0);
        return trip with { Calls = [.. calls.Select(call => call with { Arrival = Math.Max(0, call.Arrival) })] };
    }

    private static Plan Publish(RoutesProblem problem, Individual plan, Judgement judged)
    {
        var services = Service.Decode(plan.Genes);
        Checker(problem, services).Require(judged.AsOperation(Recurrence.Once));
        var description = problem.Rules.Describe(services);
        var trainsets = judged.Circulation.Trainsets;
        var figures = FiguresOf(plan.Fitness.First, judged.Loading, description, trainsets, judged.Trips.Count);
        return JudgedPlan.Of(problem.Scenario, judged, figures);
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
        var trainsets = Circulation.Fewest(during, scenario.Get(ScenarioSettings.Turnaround)).Trainsets;
        return FiguresOf(judged.RunningCost, judged.Loading, services: null, trainsets, during.Length);
    }

    private static Figures FiguresOf(double cost, Loading loading, string? services, int trainsets, int trips) =>
        new Figures
        {
            ["cost"] = new Figure(cost),
            ["passenger_min"] = new Figure(loading.PassengerMinutes),
            ["services"] = services,
            ["trainsets"] = trainsets,
            ["trips"] = trips,
        }.WithPassengerFigures(loading);
}
