using System.Collections.Concurrent;
using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>All that it takes to write a plan's folder.</summary>
/// <param name="Expected">Null if it was not sampled.</param>
internal sealed record LayoutOrder(int[] Genes, Expectation? Expected, Expectation Todays);

/// <summary>Checks a plan, and lays out its first trains and connections. Shared between threads.</summary>
internal sealed class FirstTrainLayout(FirstTrainProblem problem)
{
    private static readonly string[] ConnectionsHeader =
    [
        "station",
        "from_line",
        "from_direction",
        "to_line",
        "to_direction",
        "arrival",
        "walk_s",
        "train",
        "departure",
        "wait_s",
        "train_today",
        "wait_today_s",
        "missed_pct",
        "from_starts_at",
        "to_starts_at",
    ];

    private readonly OpeningRules rules = problem.Rules;
    private readonly ConnectionRisks risks = problem.Risks ?? new ConnectionRisks(problem.Scenario);

    /// <summary>The plans of a front have most of their trips in common, so each is made once.</summary>
    private readonly ConcurrentDictionary<(int Pattern, int Departure), Trip> madeTrips = [];

    /// <summary>The railway's rules, and each line's own limits.</summary>
    public static TimetableChecker Checker(FirstTrainProblem problem)
    {
        var rules = problem.Rules;
        var ownLimits = new LineServiceRule(Array.ConvertAll(rules.Lines, rules.Limits.Own));
        return TimetableChecker.For(problem.Scenario).And(ownLimits);
    }

    public Plan LayOut(LayoutOrder order)
    {
        var scenario = problem.Scenario;
        var plan = order.Genes;
        Trip[] trips = [.. rules.Patterns.SelectMany(pattern => rules.DeparturesOf(plan, pattern).Times(), TripAt)];
        var operation = new Operation(scenario.Network, trips, Recurrence.Once);
        Checker(problem).Require(operation, "first-train");
        var written = new Plan(
            [],
            trips,
            [FirstTrains(plan), Connections(plan), .. PlatformSheet.Of(scenario, operation, countsNights: false)]
        );
        if (rules.Count > rules.Lines.Length)
            written = written.With(MidLineTrains(plan));
        return order.Expected is { } days
            ? written.With(days.ToSheet(scenario, order.Todays, FirstTrainSolution.Travel.Column))
            : written;
    }

    private Trip TripAt(int pattern, int departure) =>
        madeTrips.GetOrAdd((pattern, departure), trip => rules.Openings[trip.Pattern].Pattern.TripAt(trip.Departure));

    private Sheet FirstTrains(int[] plan)
    {
        object?[] Row(Opening opening, int pattern) =>
            [
                opening.Pattern.Line,
                opening.Pattern.Direction,
                Clock.Format(plan[pattern]),
                plan[rules.HeadwayGene(pattern)],
                Clock.Format(opening.Earliest),
                Clock.Format(rules.Limits.WindowOf(opening).To),
            ];

        var shape = PlannerTables.FirstTrains;
        return new Sheet(shape.File, shape.Required, rules.Lines.Select(Row));
    }

    private Sheet MidLineTrains(int[] plan)
    {
        object?[] Row(int train)
        {
            var own = rules.Openings[train].Pattern;
            var departure = Clock.Format(plan[train]);
            var today = Clock.Format(rules.Today[train]);
            return [own.Line, own.Direction, IdOf(own.Calls[0]), IdOf(own.Calls[^1]), departure, today];
        }

        string[] header = ["line", "direction", "from", "to", "departure", "departure_today"];
        return new Sheet("mid_line_trains.csv", header, rules.Patterns.Skip(rules.Lines.Length).Select(Row));
    }

    private string IdOf(Call call) => problem.Scenario.Network.Stations[call.Station].Id;

    /// <summary>
    /// The paper's Table 7: which train each first train meets, counting from 1, and the wait after the walk.
    /// </summary>
    private Sheet Connections(int[] plan)
    {
        var graph = problem.Tables.Graph;
        int StationOf(Link link) => graph.CallOf(graph.Nodes[link.From]).Station;
        bool IsMade(Link link, int[] under) => !graph.RunsOnce(link.To) || graph.Connection(link, under).Missed == 0;

        object?[] Row(Link link)
        {
            var feeder = graph.Nodes[link.From];
            var from = graph.Patterns[feeder.Pattern];
            var to = graph.Patterns[graph.Nodes[link.To].Pattern];
            var arrival = plan[feeder.Pattern] + graph.CallOf(feeder).Arrival;
            var planned = graph.Connection(link, plan);
            var today = graph.Connection(link, rules.Today);
            return
            [
                problem.Scenario.Network.Stations[StationOf(link)].Id,
                from.Line,
                from.Direction,
                to.Line,
                to.Direction,
                Clock.Format(arrival),
                link.Walk,
                planned.Missed + 1,
                Clock.Format(arrival + link.Walk + planned.Wait),
                planned.Wait,
                IsMade(link, rules.Today) ? today.Missed + 1 : null,
                IsMade(link, rules.Today) ? today.Wait : null,
                new Figure(100 * risks.After(link.Walk).Missed(planned.Wait), 1),
                IdOf(from.Calls[0]),
                IdOf(to.Calls[0]),
            ];
        }

        var made = graph.Links.Where(link => IsMade(link, plan));
        return new Sheet("connections.csv", ConnectionsHeader, made.OrderBy(StationOf).Select(Row));
    }
}
