using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A timetable for every corridor, and the passengers' week on it.</summary>
internal sealed record Evaluated(int[][] Times, DayLoads[] Days);

/// <summary>
/// Estimates, generates and evaluates (Figure 4). Corridors, and the days of each LP, run side by side.
/// </summary>
internal sealed class WeekSearch(WeekProblem problem, int seed) : ISearch
{
    private const double WholeEffort = 10;
    private const double FirstProofEffort = 1;
    private const double ProofEffort = 4;
    private const int MostTrainsToProve = 60;
    private const int NeighbourhoodRounds = 16;
    private const double MovesPerPair = 500;
    private const double MostMoves = 8e6;
    private const double UsualWork = 1200;
    private const double GlanceShare = 0.02;
    private const double FeedbackShare = 0.05;
    private readonly string method = problem.Scenario.Get(WeekSettings.Method);
    private readonly List<Evaluated> evaluated = [];
    private readonly JsonObject stages = [];
    private Dictionary<string, double> estimate = [];
    private CorridorSearch[] corridors = [];
    private (string Name, double Done) stage = ("estimating loads", 0);

    public SearchStatus Status =>
        new(
            stage.Name,
            stage.Done,
            corridors.Sum(search => search.Evaluations),
            HasPlan ? Math.Max(1, evaluated.Count) : 0
        );

    private bool HasPlan => corridors.Length > 0 && corridors.All(search => search.Best.Length > 0);

    public IEnumerable<Round> Rounds()
    {
        var days = new List<DayLoads>();
        yield return Seat(null, days);
        estimate = DayLoads.LoadFactors(days);
        corridors = Searches(estimate);
        var generating = method switch
        {
            "monolithic" => Stage("monolithic", 0.1, 0.9, search => search.SolveWhole(Aim.Improve, WholeEffort)),
            "hierarchical" => Hierarchical(0.9),
            _ => Hierarchical(0.2).Concat(Improve()),
        };
        foreach (var round in Stage("greedy", 0.05, 0.1, search => search.Open()).Concat(generating))
            yield return round;
        stage = ("evaluating", 0.9);
        foreach (var round in Evaluate(corridors).Concat(method == "auto" ? Feedback() : []))
            yield return round;
    }

    public Solution Conclude(bool complete)
    {
        if (evaluated.Count == 0)
        {
            var times = Array.ConvertAll(corridors, search => search.Best);
            evaluated.Add(
                new Evaluated(
                    times,
                    [
                        .. Week
                            .Each.AsParallel()
                            .AsOrdered()
                            .Select(day => problem.Seat(new(day, times), CancellationToken.None)),
                    ]
                )
            );
        }
        var solution = new WeekSolution(problem, corridors, estimate).Of(evaluated) with { Method = method };
        solution.Details["penalty_after"] = stages.DeepClone();
        return solution;
    }

    /// <summary>
    /// Annealing's budget grows with the square of the trains, up to a limit. It shrinks where a fine grid makes each
    /// move dear.
    /// </summary>
    private static double Moves(CorridorSearch search)
    {
        var paths = search.Corridor.Paths;
        var work = search.Corridor.PeriodSteps * (1 + paths.Average(path => path.Slack.Average()));
        return search.Effort
            * Math.Min(MostMoves, MovesPerPair * paths.Length * paths.Length)
            / Math.Max(1, work / UsualWork);
    }

    private static IEnumerable<Round> Prove(CorridorSearch search, double effort) =>
        search.Rates.Length <= MostTrainsToProve ? search.SolveWhole(Aim.Bound, effort) : [];

    private IEnumerable<Round> Hierarchical(double done) =>
        Stage("hierarchical", 0.1, done, search => Round.Together(ThreeStages(search), LowerBound.Rounds(search)));

    private IEnumerable<Round> ThreeStages(CorridorSearch search)
    {
        if (search.IsProved && method == "auto")
            yield break;
        var hierarchy = new Hierarchy(search, estimate);
        foreach (var round in hierarchy.Rounds())
            yield return round;

        // On its own the method answers for its own timetable, even if the greedy one was better.
        if (method == "auto")
            search.Offer(hierarchy.Times);
        else
            search.Adopt(hierarchy.Times);
    }

    /// <summary>
    /// A short cooling and an attempt at a proof come first: they settle an easy corridor, and spare it the rest.
    /// </summary>
    private IEnumerable<Round> Improve() =>
        Stage("first annealing", 0.2, 0.25, search =>
                Cooling.Cool(search, [search.Best, search.Best], GlanceShare * Moves(search), from: 0, stream: 0)
            )
            .Concat(Stage("first proof", 0.25, 0.3, search => Prove(search, FirstProofEffort)))
            .Concat(Stage("annealing", 0.3, 0.75, search => Cooling.Race(search, Moves(search), stream: 1)))
            .Concat(Stage("neighbourhoods", 0.75, 0.85, search => Neighbourhoods.Rounds(search, NeighbourhoodRounds)))
            .Concat(Stage("proof", 0.85, 0.9, search => Prove(search, ProofEffort)));

    /// <summary>
    /// The iteration that §4 leaves open: the evaluated load factors set new rates, and the timetable is annealed again
    /// under them.
    /// </summary>
    private IEnumerable<Round> Feedback()
    {
        stage = ("feeding loads back", 0.95);
        for (var pass = 0; pass < problem.Scenario.Get(WeekSettings.FeedbackRounds); pass++)
        {
            var last = evaluated[^1];
            var loadFactors = DayLoads.LoadFactors(evaluated[^1].Days);
            foreach (var (train, factor) in estimate)
                loadFactors.TryAdd(train, factor);
            var searches = Searches(loadFactors);
            foreach (var (search, times) in searches.Zip(last.Times))
                search.Adopt(times);
            var coolings = searches.Select(search =>
                Cooling.Cool(search, [search.Best, search.Best], FeedbackShare * Moves(search), from: 0.5, 1 + pass)
            );
            foreach (var round in Round.Together(coolings))
                yield return round;
            if (searches.Zip(last.Times).All(pair => pair.First.Best == pair.Second))
                yield break;
            foreach (var round in Evaluate(searches))
                yield return round;
        }
    }

    private IEnumerable<Round> Stage(
        string name,
        double from,
        double to,
        Func<CorridorSearch, IEnumerable<Round>> rounds
    )
    {
        // The count of rounds is not known ahead, so progress only nears the stage's end.
        stage = (name, from);
        foreach (var round in Round.Together(corridors.Select(rounds)))
        {
            yield return round;
            stage.Done += (to - stage.Done) / 8;
        }
        stages[name] = Rates.Points(corridors.Sum(search => search.Unavoidable + search.Cost));
    }

    private IEnumerable<Round> Evaluate(CorridorSearch[] searches)
    {
        var times = Array.ConvertAll(searches, search => search.Best);
        var days = new List<DayLoads>();
        yield return Seat(times, days);
        evaluated.Add(new Evaluated(times, [.. days]));
    }

    private Round Seat(int[][]? times, List<DayLoads> days) =>
        new(Week.Each.Select(day => problem.Load.Unit(new(day, times), days.Add)));

    private CorridorSearch[] Searches(Dictionary<string, double> loadFactors) =>
        [
            .. problem.Corridors.Select(
                (corridor, index) => new CorridorSearch(problem, index, Rates.Of(problem, corridor, loadFactors), seed)
            ),
        ];
}
