using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Rolls one horizon for each pair of weights, side by side. The user's own weights get most of the effort.
/// </summary>
internal sealed class EnergySearch : ISearch
{
    /// <summary>On a window of many runs the starts end so close together that more of them only cost time.</summary>
    private const int UsualStarts = 10,
        UsualRestarts = 3,
        StartsIfLarge = 2,
        LargeWindow = 300;
    private const int EffortOfOthers = 4;
    private const int EvaluationsPerWindow = 240_000;
    private const int RunsSimulatedPerWindow = 24_000_000;
    private static readonly double[] UsualFront = [0.25, 0.5, 2, 4];
    private readonly EnergyProblem problem;
    private readonly int seed;
    private readonly int starts;
    private readonly int restarts;
    private readonly string method;
    private readonly RollingHorizon[] horizons;
    private readonly EvolutionOptions evolution;
    private int windowsDone;
    private double shareOfWindow;
    private long evaluations;

    public EnergySearch(EnergyProblem problem, int seed)
    {
        var scenario = problem.Railway.Scenario;
        this.problem = problem;
        this.seed = seed;
        method = scenario.Get(EnergySettings.Method);
        horizons =
        [
            .. (scenario.Get(EnergySettings.Front) ?? UsualFront)
                .Prepend(1)
                .Distinct()
                .Select(factor => new RollingHorizon(problem, factor)),
        ];
        var isLarge = problem.Railway.Runs.Count(run => run.Stretch is not null) / Windows > LargeWindow;
        starts = scenario.Get(EnergySettings.Starts) ?? (isLarge ? StartsIfLarge : UsualStarts);
        restarts = method == "sqp" ? scenario.Get(EnergySettings.Restarts) ?? (isLarge ? 0 : UsualRestarts) : 0;
        var budget =
            Windows
            * (long)
                Math.Min(EvaluationsPerWindow, RunsSimulatedPerWindow / Math.Max(1, horizons[0].Window.Runs.Length));
        evolution = SearchBudget.Over(
            new EvolutionOptions(budget, Islands: 4, Population: 32, EpochEvaluations: 1000, Patience: 0),
            scenario.Settings
        );
    }

    public SearchStatus Status =>
        new(
            Windows > 1 ? $"window {Math.Min(windowsDone + 1, Windows)} of {Windows}" : method,
            (windowsDone + shareOfWindow) / Windows,
            evaluations,
            evaluations > 0 ? horizons.Length : 0
        );

    private int Windows => horizons[0].Windows;

    public IEnumerable<Round> Rounds()
    {
        while (windowsDone < Windows)
        {
            foreach (var round in method == "ga" ? Epochs() : Enumerable.Range(0, 1 + restarts).Select(Starts))
                yield return round;
            foreach (var horizon in horizons)
                horizon.MoveOn();
            windowsDone = windowsDone + 1;
            shareOfWindow = 0;
        }
    }

    public Solution Conclude(bool complete)
    {
        var details = new JsonObject
        {
            ["windows"] = Windows,
            [method == "ga" ? "budget" : "starts"] = method == "ga" ? evolution.Evaluations : starts,
            ["nominal_energy_kwh"] = Math.Round(problem.Nominal.Joules / Traction.JoulesPerKwh, 3),
            ["nominal_travel_min"] = Math.Round(problem.Nominal.Travel / 60, 3),
            ["nominal_left_waiting_min"] = Math.Round(problem.Nominal.Left / 60, 3),
        };
        return EnergySolution.Of(problem, horizons.Select(horizon => (horizon.Factor, horizon.Finish()))) with
        {
            Method = method,
            Details = details,
        };
    }

    /// <summary>
    /// The first round starts anywhere. Later ones start close to the best plan, whose connections are mostly right.
    /// </summary>
    private Round Starts(int round)
    {
        var step = method == "sqp" ? problem.Descend : problem.Space;
        var orders = horizons
            .SelectMany(
                (horizon, rank) => Enumerable.Range(0, rank == 0 ? starts : Math.Max(1, starts / EffortOfOthers)),
                (horizon, start) => (horizon, start)
            )
            .ToList();
        StartOrder Order(RollingHorizon horizon, int start) =>
            new(
                horizon.Window.Stage,
                horizon.Prices,
                seed,
                round * starts + start,
                round == 0 ? null : horizon.BestDecisions
            );
        return new Round(orders.Select(order => step.Unit(Order(order.horizon, order.start), found =>
                {
                    order.horizon.Offer(found);
                    evaluations = evaluations + found.Evaluations;
                    shareOfWindow = shareOfWindow + 1.0 / orders.Count / (1 + restarts);
                })));
    }

    /// <summary>Each horizon has islands of its own. One round holds an epoch of them all.</summary>
    private IEnumerable<Round> Epochs()
    {
        var share = Math.Max(1, evolution.Evaluations / Windows / (EffortOfOthers + horizons.Length - 1));
        return Round.Together(
            horizons.Select(
                (horizon, rank) =>
                    new IslandSearch(
                        evolution with
                        {
                            Evaluations = rank == 0 ? EffortOfOthers * share : share,
                        },
                        seed
                    ).Rounds(
                        (epoch, merge) =>
                            problem.Evolve.Unit(new IslandOrder(horizon.Window.Stage, horizon.Prices, epoch), result =>
                            {
                                merge(result);
                                foreach (var (genes, fitness) in result.Found)
                                    horizon.Offer(new Found(genes, fitness.First, 0));
                                evaluations = evaluations + result.Evaluations;
                                shareOfWindow =
                                    shareOfWindow + (double)result.Evaluations * Windows / evolution.Evaluations;
                            })
                    )
            )
        );
    }
}
