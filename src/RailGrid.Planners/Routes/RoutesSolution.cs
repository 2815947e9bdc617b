using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>Prices, judges and checks the timetables that a method found.</summary>
internal static class RoutesSolution
{
    public static Solution Of(RoutesProblem problem, IEnumerable<Individual> found, bool exact)
    {
        var scenario = problem.Scenario;
        var judged = found.ToDictionary(
            plan => plan.Genes,
            plan => new Judgement(scenario, problem.Model, Timetable(problem.Rules, plan.Genes))
        );
        var front = new ParetoArchive();
        foreach (var (genes, judgement) in judged)
        {
            var cost = problem.Rules.Cost(Service.Decode(genes));
            front.Add(new Individual(genes, new Fitness(cost, RoutesProblem.PassengerMinutes(judgement.Loading))));
        }

        var today = Today(problem);
        Fitness? now = today is null ? null : new Fitness(today.Number("cost"), today.Number("passenger_min"));
        var recommended = Recommendation.Pick(front.Outline(), scenario.Get(RoutesSettings.Weights), now);
        var changes = ChangesOf(scenario, front.Members.Select(plan => judged[plan.Genes].Trips));
        var shown = changes.ElementAtOrDefault(recommended);
        var plans = front.Members.Select(
            (plan, index) => Publish(problem, plan, judged[plan.Genes], changes.ElementAtOrDefault(index))
        );
        return new Solution(
            scenario.Network,
            new("cost", "running cost"),
            new("passenger_min", "passenger minutes"),
            [.. plans],
            recommended,
            exact,
            today
        )
        {
            Changes = shown is null ? null : new ChangesAsData(shown).ToJson(),
            Notes = [.. shown is null ? [] : new ChangesInWords(shown).Sentences(), .. NotesOnLimits(problem)],
        };
    }

    /// <summary>A method's own note goes before those on the plans.</summary>
    public static Solution WithFirstNote(this Solution solution, string? note) =>
        note is null ? solution : solution with { Notes = [note, .. solution.Notes] };

    /// <summary>Why a search that ran its course found nothing.</summary>
    public static InfeasibleException NoPlan(RoutesProblem problem, bool fleetBinds, bool proved)
    {
        var settings = problem.Scenario.Settings;
        var none = proved ? "there is no" : "the search found no";
        var hasOwnHeadways = problem.Rules.Offered.Any(line => problem.Rules.Grid.HasOwnLimits(line.Parent));
        var longest = hasOwnHeadways ? $"max_headway_s in [routes] or {LineLimits.Shape.File}" : "routes.max_headway_s";
        if (fleetBinds && CapsOf(problem) is [var first, ..] caps)
        {
            return new InfeasibleException(
                first.Where,
                $"{none} conflict-free timetable within {string.Join(" and ", caps.Select(cap => cap.Words))}",
                $"Raise {(caps.Count == 1 ? "it" : "them")}, or raise {longest}"
            );
        }
        return new InfeasibleException(
            settings.Where(ScenarioSettings.SafetyHeadway),
            $"{none} timetable that keeps trains.safety_headway_s = {settings.Get(ScenarioSettings.SafetyHeadway)} "
                + $"with headways up to {problem.Rules.LongestHeadway} s",
            $"Raise {longest}, or lower routes.step_s or the safety headway"
        );
    }

    /// <summary>The railway's rules, and those for a plan of these services.</summary>
    public static TimetableChecker Checker(RoutesProblem problem, Service[] services)
    {
        var rules = problem.Rules;
        var limits = problem.Scenario.Operating.LineLimits;
        var running = Array.ConvertAll(services, service => rules.Patterns[service.Pattern]);
        var lines = Array.ConvertAll(services, service => rules.Offered[rules.LineOf[service.Pattern]]);
        return TimetableChecker
            .For(problem.Scenario)
            .And(
                new CoverageRule(limits, running),
                new RoutingCountRule(lines, problem.MaxRoutings),
                new LineLimitsRule(limits, lines.Zip(services.Select(service => service.Headway))),
                new FleetSizeRule(problem.Scenario, RoutesSettings.MaxTrainsets)
            );
    }

    private static List<(Location Where, string Words)> CapsOf(RoutesProblem problem)
    {
        var caps = new List<(Location, string)>();
        foreach (var fleet in problem.Rules.FleetOf.Distinct().Where(fleet => fleet.Trainsets is not null))
            caps.Add((fleet.Where, $"trainsets = {fleet.Trainsets} for fleet '{fleet.Name}'"));
        var settings = problem.Scenario.Settings;
        if (settings.Get(RoutesSettings.MaxTrainsets) is { } most)
            caps.Add((settings.Where(RoutesSettings.MaxTrainsets), $"routes.max_trainsets = {most}"));
        return caps;
    }

    /// <summary>
    /// One for each plan, or none without a timetable of today's. A plan's trains that leave before or after the period
    /// are only its boundary, so they are left out as today's are.
    /// </summary>
    private static List<ServiceChanges> ChangesOf(Scenario scenario, IEnumerable<IReadOnlyList<Trip>> plans)
    {
        if (scenario.Today() is not { Length: > 0 } todaysTrips)
            return [];
        Operation InPeriod(IReadOnlyList<Trip> trips) => ServiceChanges.TodayInPeriod(scenario, trips, null);
        var today = InPeriod(todaysTrips);
        return [.. plans.Select(trips => new ServiceChanges(scenario, today, InPeriod(trips), isWholeDay: false))];
    }

    private static IEnumerable<string> NotesOnLimits(RoutesProblem problem)
    {
        var file = LineLimits.Shape.File;
        var grid = problem.Rules.Grid;
        var running = problem.Rules.Offered.Select(line => line.Parent).Distinct().ToList();
        var limited = running.FindAll(grid.HasOwnLimits);
        if (limited.Count > 0)
            yield return $"{file} sets limits in place of those of [routes] for {Names.Some(limited)}.";
        var thinned = limited.FindAll(grid.IsThinned);
        if (thinned.Count > 0)
        {
            yield return $"Outside the range of [routes], only some headways were offered to {Names.Some(thinned)}. "
                + "Widen that range to offer every step.";
        }
        var idle = problem.Scenario.Network.Lines().Except(running).ToList();
        if (idle.Count > 0)
            yield return $"By {file}, these lines do not run on this day, and are left out: {Names.Some(idle)}.";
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

    private static Plan Publish(RoutesProblem problem, Individual plan, Judgement judged, ServiceChanges? changes)
    {
        var services = Service.Decode(plan.Genes);
        Checker(problem, services).Require(judged.AsOperation(Recurrence.Once));
        var description = problem.Rules.Describe(services);
        var trainsets = judged.Circulation.Trainsets;
        var figures = FiguresOf(plan.Fitness.First, judged.Loading, description, trainsets, judged.Trips.Count);
        var published = JudgedPlan.Of(problem.Scenario, judged, figures);
        if (changes is null)
            return published;
        return published with { Sheets = [.. published.Sheets, .. new ChangesAsData(changes).Sheets()] };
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
        var trainsets = Circulation.Fewest(during, scenario.Operating.Fleets).Trainsets;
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
