using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Estimates, generates and evaluates (Figure 4). Corridors, and the days of each LP, run side by side.
/// </summary>
internal sealed class WeekSearch(WeekProblem problem, int seed) : ISearch
{
    // CP-SAT's deterministic time, at an effort of 1.
    private const double MonolithicEffort = 10;
    private const double FirstProofEffort = 1;
    private const double ProofEffort = 4;
    private const int MostTrainsToProve = 60;
    private const int NeighbourhoodRounds = 8;

    // Annealing's budget, at an effort of 1: see Moves.
    private const double MovesPerPairOfTrains = 250;
    private const double MostMoves = 3.5e6;
    private const double UsualWorkAMove = 1200;

    /// <summary>
    /// A corridor is crowded if its first cooling costs more than so many mean shifts, and gets more budget.
    /// </summary>
    private const double CrowdedShifts = 5;
    private const double CrowdedFactor = 2.5;

    // What the shorter coolings get, as shares of that budget.
    private const double FirstAnnealingShare = 0.04;
    private const double ReheatingShare = 0.25;
    private const double SecondRaceShare = 0.5;
    private const double PolishingShare = 0.1;
    private const double FeedbackShare = 0.05;

    /// <summary>The count of a stage's rounds is not known ahead, so each covers this share of what is left.</summary>
    private const double ProgressARound = 0.125;

    private readonly string method = problem.Scenario.Get(WeekSettings.Method);
    private readonly JsonObject penaltyAfterStage = [];

    /// <summary>Each train's load factor before any is timed.</summary>
    private Dictionary<string, double> estimate = [];
    private CorridorSearch[] searches = [];
    private Spreading? spreading;
    private WeekFinishing? finishing;
    private string stage = "estimating loads";
    private double done;

    public SearchStatus Status => new(stage, done, searches.Sum(search => search.Evaluations), PlanCount);

    private bool IsAuto => method == "auto";

    private int PlanCount => searches.Length > 0 && searches.All(search => search.HasTimetable) ? 1 : 0;

    public IEnumerable<Round> Rounds()
    {
        var rounds = EstimateLoads().Concat(Generate().SelectMany(stageRounds => stageRounds));
        return IsAuto ? rounds.Concat(FeedBack()).Concat(Spread()) : rounds;
    }

    public IEnumerable<Round> Closing(bool complete)
    {
        stage = "evaluating";
        if (IsAuto && spreading is null)
        {
            spreading = new Spreading(problem, searches);
            yield return spreading.InAHurry();
        }

        finishing = new WeekFinishing(problem, searches);
        foreach (var round in finishing.Rounds(spreading?.Timetables ?? [BestTimes(searches)]))
            yield return round;
    }

    public Solution Conclude(bool complete)
    {
        var solution = new WeekSolution(problem, searches, estimate).Of(finishing!);
        solution.Details["penalty_after"] = penaltyAfterStage.DeepClone();
        var bunching = IsAuto
            ? null
            : $"The method '{method}' is the paper's, and does not spread trains. 'auto' does.";
        return solution.WithFirstNote(bunching) with { Method = method };
    }

    private static int[][] BestTimes(CorridorSearch[] searches) => Array.ConvertAll(searches, search => search.Best);

    /// <summary>
    /// Annealing's budget grows with the square of the trains, up to a limit. It shrinks where a fine grid makes each
    /// move dear.
    /// </summary>
    private static double Moves(CorridorSearch search)
    {
        var paths = search.Corridor.Paths;
        var moves = Math.Min(MostMoves, MovesPerPairOfTrains * paths.Length * paths.Length);
        var meanSlack = paths.Average(path => path.Slack.Average());
        var workAMove = search.Corridor.PeriodSteps * (1 + meanSlack);
        return search.Effort * moves / Math.Max(1, workAMove / UsualWorkAMove);
    }

    private static IEnumerable<Round> AnnealBriefly(CorridorSearch search) =>
        Cooling.OfBest(search, FirstAnnealingShare * Moves(search), Cooling.Hot, stream: 0);

    private static IEnumerable<Round> Anneal(CorridorSearch search)
    {
        var isCrowded = search.Cost > CrowdedShifts * search.Rates.Average(rate => rate.Shift);
        var moves = Moves(search) * (isCrowded ? CrowdedFactor : 1);
        foreach (var round in new LayoutRace(search, stream: 1).Rounds(moves))
            yield return round;
        foreach (var round in Reheating.Of(search, ReheatingShare * moves))
            yield return round;

        // A race may end among layouts that all leave no room for one train. Another starts from layouts drawn afresh.
        if (search.CancelsATrain)
        {
            foreach (var round in new LayoutRace(search, stream: 2).Rounds(SecondRaceShare * moves))
                yield return round;
        }
        foreach (var round in Cooling.OfBest(search, PolishingShare * Moves(search), Cooling.Warm, stream: -1))
            yield return round;
    }

    private static IEnumerable<Round> Prove(CorridorSearch search, double effort) =>
        search.Corridor.Paths.Length <= MostTrainsToProve ? search.SolveWhole(ModelGoal.Bound, effort) : [];

    private IEnumerable<Round> EstimateLoads()
    {
        var days = new List<DayLoads>();
        yield return new Round(problem.Seating(times: null, days));
        estimate = DayLoads.LoadFactors(days);
        searches = NewSearches(estimate);
    }

    /// <summary>The method's stages, each with the progress at its start and at its end.</summary>
    private IEnumerable<IEnumerable<Round>> Generate()
    {
        yield return Stage("greedy", 0.05, 0.1, FirstTimetable.Rounds);
        if (method == "monolithic")
        {
            yield return Stage("monolithic", 0.1, 0.9, search =>
                search.SolveWhole(ModelGoal.Improve, MonolithicEffort)
            );
            yield break;
        }
        yield return Stage("hierarchical", 0.1, IsAuto ? 0.2 : 0.9, HierarchyAndBound);
        if (!IsAuto)
            yield break;

        // A short cooling and an attempt at a proof come first: they settle an easy corridor, and spare it the rest.
        yield return Stage("first annealing", 0.2, 0.25, AnnealBriefly);
        yield return Stage("first proof", 0.25, 0.3, search => Prove(search, FirstProofEffort));
        yield return Stage("annealing", 0.3, 0.75, Anneal);
        yield return Stage("neighbourhoods", 0.75, 0.85, search => Neighbourhoods.Rounds(search, NeighbourhoodRounds));
        yield return Stage("proof", 0.85, 0.9, search => Prove(search, ProofEffort));
    }

    private IEnumerable<Round> Stage(
        string name,
        double from,
        double to,
        Func<CorridorSearch, IEnumerable<Round>> rounds
    )
    {
        stage = name;
        done = from;
        foreach (var round in Round.Together(searches.Select(rounds)))
        {
            yield return round;
            done += ProgressARound * (to - done);
        }
        penaltyAfterStage[name] = PenaltyRates.Points(searches.Sum(search => search.UnavoidableCost + search.Cost));
    }

    private IEnumerable<Round> HierarchyAndBound(CorridorSearch search) =>
        Round.Together(ThreeStages(search), LowerBound.Rounds(search));

    private IEnumerable<Round> ThreeStages(CorridorSearch search)
    {
        if (IsAuto && search.IsProved)
            yield break;
        var hierarchy = new Hierarchy(search, estimate);
        foreach (var round in hierarchy.Rounds())
            yield return round;

        // On its own the method answers for its own timetable, even if the greedy one was better.
        if (IsAuto)
            search.Offer(hierarchy.Times);
        else
            search.Adopt(hierarchy.Times);
    }

    /// <summary>
    /// The iteration that §4 leaves open: the evaluated load factors set new rates, and the timetable is annealed again
    /// under them. It is kept if it is also cheaper at the first rates.
    /// </summary>
    private IEnumerable<Round> FeedBack()
    {
        stage = "feeding loads back";
        var times = BestTimes(searches);
        for (var pass = 1; pass <= problem.Scenario.Get(WeekSettings.FeedbackRounds); pass++)
        {
            if (searches.All(search => search.Cost == 0))
                yield break;
            var days = new List<DayLoads>();
            yield return new Round(problem.Seating(times, days));
            var repriced = Repriced(times, days);
            var coolings = repriced.Select(search =>
                Cooling.OfBest(search, FeedbackShare * Moves(search), Cooling.Warm, stream: pass)
            );
            foreach (var round in Round.Together(coolings))
                yield return round;

            // A search that found nothing cheaper still holds the very array that it was given.
            if (BestTimes(repriced).SequenceEqual(times))
                yield break;
            times = BestTimes(repriced);
            foreach (var (search, own) in searches.Zip(times))
                search.Offer(own);
        }
    }

    /// <summary>Searches that start from a week's timetable, at the rates of its own load factors.</summary>
    private CorridorSearch[] Repriced(int[][] times, List<DayLoads> days)
    {
        // A cancelled train has no load factor, and keeps its estimate.
        var loadFactors = DayLoads.LoadFactors(days);
        foreach (var (train, factor) in estimate)
            loadFactors.TryAdd(train, factor);

        var repriced = NewSearches(loadFactors);
        foreach (var (search, own) in repriced.Zip(times))
            search.Adopt(own);
        return repriced;
    }

    private IEnumerable<Round> Spread()
    {
        stage = "spreading trains";
        done = 0.92;
        spreading = new Spreading(problem, searches);
        foreach (var round in spreading.AtEveryPrice())
            yield return round;
    }

    private CorridorSearch[] NewSearches(Dictionary<string, double> loadFactors)
    {
        CorridorSearch SearchOf(Corridor corridor, int index) =>
            new(problem, index, PenaltyRates.Of(problem, corridor, loadFactors), seed);

        return [.. problem.Corridors.Select(SearchOf)];
    }
}
