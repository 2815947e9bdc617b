using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>Checks the plans that were found, and lays out their first trains and connections.</summary>
internal static class FirstTrainSolution
{
    private const int MostPairsNamed = 5;

    public static Solution Of(FirstTrainProblem problem, IEnumerable<Individual> found, bool exact)
    {
        // Scored again, since a search by transfer direction knows only its own objective.
        var front = new ParetoArchive(
            found.Select(plan => plan with { Fitness = new(plan.Fitness.First, problem.TravelMinutes(plan.Genes)) })
        );
        var made = new Dictionary<(int Pattern, int Departure), Trip>();

        // The plans of a front have most of their trips in common.
        Trip TripAt(int pattern, int departure) =>
            made.TryGetValue((pattern, departure), out var trip)
                ? trip
                : made[(pattern, departure)] = problem.Rules.Openings[pattern].Pattern.TripAt(departure);
        return new Solution(
            problem.Scenario.Network,
            new("deviation_min", "minutes of change from today"),
            new("travel_min", "travel minutes"),
            [.. front.Members.Select(plan => Check(problem, plan.Genes, TripAt))],
            Recommendation.Pick(front.Outline(), null, null),
            exact,
            Row(problem, problem.Rules.Today)
        )
        {
            Notes = [.. problem.Notes, .. Remarks(problem)],
        };
    }

    private static IEnumerable<string> Remarks(FirstTrainProblem problem)
    {
        if (problem.Tables.Unjoined is { Count: > 0 } pairs)
        {
            var named = string.Join(", ", pairs.Keys.Take(MostPairsNamed).Select(problem.Scenario.Network.Describe));
            yield return $"No route joins {pairs.Count:N0} pairs of stations, so their {pairs.Values.Sum():#,0.##} passengers are left out: "
                + $"{named}{(pairs.Count > MostPairsNamed ? " and others" : "")}.";
        }
        if (problem.Rules.Clashes(problem.Rules.Today) > 0)
            yield return "Today's first trains, repeated at their headways, would break the safety headway. So every plan differs from them.";
    }

    private static Figures Row(FirstTrainProblem problem, int[] plan)
    {
        var figures = new Figures
        {
            ["deviation_min"] = new Figure(problem.Rules.DeviationMinutes(plan)),
            ["travel_min"] = new Figure(problem.TravelMinutes(plan)),
        };
        if (problem.Directions is { } directions)
            figures["first_change_wait_min"] = new Figure(directions.WaitMinutes(plan));
        return figures;
    }

    private static Plan Check(FirstTrainProblem problem, int[] plan, Func<int, int, Trip> tripAt)
    {
        var rules = problem.Rules;
        var scenario = problem.Scenario;
        Trip[] trips =
        [
            .. rules.Openings.SelectMany((_, p) => rules.DeparturesOf(plan, p).Times().Select(time => tripAt(p, time))),
        ];
        TimetableChecker.For(scenario).Require(new Operation(scenario.Network, trips, Recurrence.Once));
        var firstTrains = new Sheet(
            PlannerTables.FirstTrains.File,
            PlannerTables.FirstTrains.Required,
            rules.Openings.Select(
                (opening, p) =>
                    new object?[]
                    {
                        opening.Pattern.Line,
                        opening.Pattern.Direction,
                        Clock.Format(plan[p]),
                        plan[rules.Count + p],
                        Clock.Format(opening.Earliest),
                        Clock.Format(opening.Latest),
                    }
            )
        );
        return new Plan(Row(problem, plan), trips, [firstTrains, Connections(problem, plan)]);
    }

    /// <summary>
    /// The paper's Table 7: which train each first train meets, counting from 1, and the wait after the walk.
    /// </summary>
    private static Sheet Connections(FirstTrainProblem problem, int[] plan)
    {
        var graph = problem.Tables.Graph;
        return new Sheet(
            "connections.csv",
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
            ],
            from link in graph.Links
            let feeder = graph.Nodes[link.From]
            let onward = graph.Nodes[link.To]
            let arrival = plan[feeder.Pattern] + graph.CallOf(feeder).Arrival
            let now = link.Connection(plan, graph.Nodes)
            let before = link.Connection(problem.Rules.Today, graph.Nodes)
            orderby graph.CallOf(feeder).Station
            select new object?[]
            {
                problem.Scenario.Network.Stations[graph.CallOf(feeder).Station].Id,
                graph.Patterns[feeder.Pattern].Line,
                graph.Patterns[feeder.Pattern].Direction,
                graph.Patterns[onward.Pattern].Line,
                graph.Patterns[onward.Pattern].Direction,
                Clock.Format(arrival),
                link.Walk,
                now.Missed + 1,
                Clock.Format(arrival + link.Walk + now.Wait),
                now.Wait,
                before.Missed + 1,
                before.Wait,
            }
        );
    }
}
