using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <param name="Genes">Null for today's timetable.</param>
/// <param name="IsRecommended">It is sampled, and its changes are described.</param>
internal sealed record JudgingOrder(int[]? Genes, bool IsRecommended = false);

/// <summary>What the judge finds of one timetable.</summary>
/// <param name="Passengers">Its figures, by their columns.</param>
/// <param name="Expected">Null if it was not sampled.</param>
internal sealed record JudgedTimetable(
    int[]? Genes,
    double Cost,
    double Minutes,
    int Trainsets,
    int Trips,
    OrderedDictionary<string, double> Passengers,
    Expectation? Expected,
    Description? Changes
)
{
    public required OrderedDictionary<string, double> ForABoard { get; init; }

    /// <summary>Only the recommended plan has them, as for the next.</summary>
    public Description? Winners { get; init; }

    public StrainedMinutes[]? Strained { get; init; }

    /// <summary>Of a service standard, in words.</summary>
    public string? Breach { get; init; }
}

/// <summary>All that it takes to write a plan's folder.</summary>
/// <param name="Genes">Null for today's timetable.</param>
internal sealed record LayoutOrder(
    int[]? Genes,
    Expectation? Expected,
    Expectation? Todays,
    StrainedMinutes[]? Strained
);

/// <summary>The units that judge, check and lay out one timetable each. Shared between threads.</summary>
internal sealed class RoutesJudge(RoutesProblem problem)
{
    private readonly Scenario scenario = problem.Scenario;
    private readonly PeriodStandards standards = new(problem.Scenario);
    private readonly Lazy<Operation?> todaysService = new(() =>
        problem.Scenario.Today() is [_, ..] trips ? ServiceChanges.TodayInPeriod(problem.Scenario, trips, null) : null
    );

    private readonly Lazy<Judgement?> today = new(() =>
        problem.Scenario.Today() is [_, ..] trips ? new Judgement(problem.Scenario, problem.Model, trips) : null
    );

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

    public JudgedTimetable Judge(JudgingOrder order)
    {
        var judged = JudgementOf(order.Genes);
        var minutes = judged.Loading.PassengerMinutes;
        var passengers = JudgedPlan.PassengerFigures(judged.Loading);
        if (order.Genes is null)
        {
            // Today on the plans' basis: running cost only, and the fleet of the trips that a plan's would replace.
            var during = Array.FindAll([.. judged.Trips], trip =>
                trip.Calls[^1].Arrival >= scenario.Start && trip.Calls[0].Departure <= problem.Rules.LastDeparture
            );
            var trainsets = Circulation.Fewest(during, scenario.Network, scenario.Operating.Fleets).Trainsets;
            return new(null, judged.RunningCost, minutes, trainsets, during.Length, passengers, judged.Expected, null)
            {
                ForABoard = ForABoard(judged, judged.RunningCost),
                Breach = standards.FirstBreach(judged),
            };
        }

        var services = Service.Decode(order.Genes);
        Checker(problem, services).Require(judged.AsOperation(Recurrence.Once), "routes");
        var against = order.IsRecommended ? today.Value : null;
        var isSampled = order.IsRecommended || scenario.Get(ReliabilitySettings.PlanForDelays);
        return new JudgedTimetable(
            order.Genes,
            problem.Rules.Cost(services),
            minutes,
            judged.Circulation.Trainsets,
            judged.Trips.Count,
            passengers,
            isSampled ? judged.Expected : null,
            order.IsRecommended && ChangesOf(judged) is { } changes ? Description.Of(changes) : null
        )
        {
            ForABoard = ForABoard(judged, problem.Rules.Cost(services)),
            Breach = standards.FirstBreach(judged),
            Winners = against is null ? null : new WinnersAndLosers(scenario.Network, against, judged).Describe(),
            Strained = against is null ? null : HowSure.Judge(problem.Model, judged, against),
        };
    }

    public Plan LayOut(LayoutOrder order)
    {
        var judged = JudgementOf(order.Genes);
        var plan = JudgedPlan.Of(scenario, judged, []);
        if (order.Genes is not null && today.Value is { } now)
            plan = plan.With(new WinnersAndLosers(scenario.Network, now, judged));
        if (order.Genes is not null && ChangesOf(judged) is { } changes)
            plan = plan.With(changes);
        if (order.Strained is { } cases)
            plan = plan.With(new HowSure(cases).ToSheet());
        return plan.WithRealDays(scenario, judged, order.Expected, order.Todays);
    }

    /// <summary>A plan of some hours pays for its running alone.</summary>
    private static OrderedDictionary<string, double> ForABoard(Judgement judged, double cost)
    {
        var figures = judged.FiguresForABoard();
        figures[Headline.RunningCost] = cost;
        figures.Remove(Headline.TrainsetCost);
        return figures;
    }

    /// <summary>
    /// A clock has no time before 00:00, so a train already under way then starts at its next stop. No passenger is
    /// affected.
    /// </summary>
    private static Trip FromStartOfDay(Trip trip)
    {
        var calls = trip.Calls.Where(call => call.Departure >= 0);
        return trip with { Calls = [.. calls.Select(call => call with { Arrival = Math.Max(0, call.Arrival) })] };
    }

    private Judgement JudgementOf(int[]? genes) =>
        genes is null ? today.Value! : new(scenario, problem.Model, Timetable(genes));

    private Trip[] Timetable(int[] genes) =>
        [.. problem.Rules.Trips(Service.Decode(genes)).Select(FromStartOfDay).Where(trip => trip.Calls.Length > 1)];

    /// <summary>
    /// Null without a timetable of today's. A plan's trains that leave before or after the period are only its
    /// boundary, so they are left out as today's are.
    /// </summary>
    private ServiceChanges? ChangesOf(Judgement plan) =>
        todaysService.Value is { } today
            ? new ServiceChanges(
                scenario,
                today,
                ServiceChanges.TodayInPeriod(scenario, plan.Trips, null),
                isWholeDay: false
            )
            : null;
}
