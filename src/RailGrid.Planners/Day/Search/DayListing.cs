using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The exact front of a day so small that the judge can score every plan.</summary>
internal sealed class DayListing(DayProblem problem, long plans) : ISearch
{
    private const int MostPlans = 200_000;
    private const int PlansPerUnit = 2000;
    private readonly ParetoArchive front = new();
    private long listed;
    private int? leastExcess;

    /// <param name="LeastExcess">The fewest trainsets over the cap among the conflict-free plans.</param>
    internal sealed record Result(Individual[] Front, int? LeastExcess);

    public SearchStatus Status => new("listing", (double)listed / plans, listed, front.Members.Count);

    /// <summary>The number of plans, conflicts and all, or null if there are too many.</summary>
    public static long? Count(DayRules rules)
    {
        var plans = 1.0;
        for (var pattern = 0; pattern < rules.Patterns.Length && plans <= MostPlans; pattern++)
        {
            // Ways to go on from a departure in each slot.
            var ways = new double[(rules.Latest - rules.Earliest) / rules.Step + 1];
            var total = pattern < rules.Mains ? 0.0 : 1;
            for (var slot = ways.Length - 1; slot >= 0; slot--)
            {
                var time = rules.Earliest + slot * rules.Step;
                ways[slot] =
                    (MayEnd(rules, pattern, time) ? 1 : 0)
                    + Next(rules, pattern, time).Sum(next => ways[(next - rules.Earliest) / rules.Step]);
                if (ways[slot] > MostPlans)
                    return null;
                if (pattern >= rules.Mains || time <= rules.First)
                    total += ways[slot];
            }
            plans *= total;
        }
        return plans <= MostPlans ? (long)plans : null;
    }

    /// <summary>Scores the plans from a number on, reading each number as one digit a pattern.</summary>
    public static Result List(DayProblem problem, int[][][] sequences, long first, CancellationToken stop)
    {
        var found = new ParetoArchive();
        var leastExcess = (int?)null;
        var all = sequences.Aggregate(1L, (count, own) => count * own.Length);
        var draft = new Draft(problem.Rules);
        for (var number = first; number < Math.Min(all, first + PlansPerUnit); number++)
        {
            stop.ThrowIfCancellationRequested();
            var rest = number;
            var fits = true;
            draft.Load(null);
            for (var pattern = 0; pattern < sequences.Length && fits; rest /= sequences[pattern++].Length)
            {
                fits = Array.TrueForAll(sequences[pattern][rest % sequences[pattern].Length], time =>
                    draft.TryAdd(pattern, time)
                );
            }
            if (!fits)
                continue;
            var genes = Chromosome.Of(draft.Times, default);
            var judged = new Judgement(problem.Scenario, problem.Model, problem.Rules.Trips(genes));
            var excess = Math.Max(
                0,
                judged.Circulation.Trainsets - (problem.Scenario.Get(DaySettings.MaxTrainsets) ?? int.MaxValue)
            );
            leastExcess = Math.Min(excess, leastExcess ?? excess);
            found.Add(new Individual(genes, DaySolution.Objectives(judged) with { Violation = excess }));
        }
        return new Result([.. found.Members], leastExcess);
    }

    /// <summary>By pattern: every list of departures that it may have.</summary>
    public static int[][][] Sequences(DayRules rules) =>
        [
            .. rules.Patterns.Select(
                (_, pattern) =>
                {
                    IEnumerable<int[]> From(int[] times) =>
                        Next(rules, pattern, times[^1])
                            .SelectMany(next => From([.. times, next]))
                            .Concat(MayEnd(rules, pattern, times[^1]) ? [times] : []);
                    var starts = Departures
                        .Until(rules.Earliest, rules.Step, pattern < rules.Mains ? rules.First : rules.Latest)
                        .Times();
                    return starts
                        .SelectMany(start => From([start]))
                        .Concat(
                            pattern < rules.Mains
                                ? []
                                :
                                [
                                    [],
                                ]
                        )
                        .ToArray();
                }
            ),
        ];

    public IEnumerable<Round> Rounds()
    {
        yield return new Round(
            Enumerable
                .Range(0, (int)((plans + PlansPerUnit - 1) / PlansPerUnit))
                .Select(unit => problem.List.Unit((long)unit * PlansPerUnit, result =>
                    {
                        front.AddAll(result.Front);
                        listed = Math.Min(plans, listed + PlansPerUnit);
                        leastExcess = new[] { leastExcess, result.LeastExcess }.Min();
                    }))
        );
        if (front.Members.Count == 0)
            throw DaySolution.NoPlan(problem, leastExcess, proved: true);
    }

    public Solution Conclude(bool complete) =>
        DaySolution.Of(problem, front.Members, exact: complete) with
        {
            Method = "enumerate",
        };

    private static bool MayEnd(DayRules rules, int pattern, int time) => pattern >= rules.Mains || time >= rules.Last;

    private static IEnumerable<int> Next(DayRules rules, int pattern, int time) =>
        Departures
            .Until(
                time + rules.MinGap,
                rules.Step,
                pattern < rules.Mains ? Math.Min(rules.Latest, time + rules.MaxGap) : rules.Latest
            )
            .Times();
}
