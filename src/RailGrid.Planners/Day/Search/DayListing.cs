using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The exact front of a day so small that the judge can score every plan.</summary>
internal sealed class DayListing(DayProblem problem, long plans) : DaySearch(problem)
{
    /// <summary>Some seconds of judging.</summary>
    private const int MostPlans = 200_000;
    private const int PlansPerUnit = 2000;
    private static readonly Setting[] OtherRules =
    [
        ScenarioSettings.KeepSpan,
        ScenarioSettings.MaxLoss,
        DaySettings.MaxHeadwayChanges,
        DaySettings.MaxRoughness,
    ];

    private readonly DayProblem problem = problem;
    private readonly ParetoArchive front = new();
    private long listed;
    private int? leastExcess;

    /// <param name="LeastExcess">The fewest trainsets over the cap among the conflict-free plans.</param>
    internal sealed record Result(Individual[] Front, int? LeastExcess);

    public override SearchStatus Status => new("listing", (double)listed / plans, listed, front.Members.Count);

    /// <summary>The number of plans, conflicts and all, or null if there are too many.</summary>
    public static long? Count(DayProblem problem)
    {
        var rules = problem.Rules;
        // A listing knows the limits of lines and of the whole fleet, and no other rule.
        var operating = problem.Scenario.Operating;
        if (
            rules.Given.All.Count > 0
            || problem.Scenario.Get(DaySettings.Question) != Questions.Balanced
            || OtherRules.Any(problem.Scenario.Settings.Has)
            || rules.ClockFace is not null
            || problem.Scenario.Get(DaySettings.MaxHold) > 0
            || operating.Stabling is not null
            || operating.Platforms.All.Count > 0
            || rules.Courses.Length > rules.Patterns.Length
            || problem.Scenario.Network.Through.Links.Count > 0
            || problem.Days.Any(day => day.Scenario.Operating.Standards.Length > 0)
            || operating.Fleets.All.Any(fleet => fleet.Trainsets is not null)
        )
        {
            return null;
        }
        var plans = 1.0;
        for (var pattern = 0; pattern < rules.Patterns.Length && plans <= MostPlans; pattern++)
            plans *= new DepartureLists(rules, pattern).Count(MostPlans);
        var judgings = problem.Days.Length * (problem.PlansForDelays ? Disturbance.Of(problem.Scenario).Samples : 1);
        return plans * judgings <= MostPlans ? (long)plans : null;
    }

    /// <summary>By pattern: every list of departures that it may have.</summary>
    public static int[][][] Sequences(DayRules rules) =>
        [.. rules.Patterns.Select((_, pattern) => new DepartureLists(rules, pattern).All())];

    /// <summary>Scores one unit's plans, from a number on.</summary>
    public static Result List(DayProblem problem, int[][][] sequences, long first, CancellationToken stop)
    {
        var found = new ParetoArchive();
        int? leastExcess = null;
        var all = sequences.Aggregate(1L, (count, own) => count * own.Length);
        var cap = problem.Scenario.Get(DaySettings.MaxTrainsets) ?? int.MaxValue;
        var track = TimetableChecker.OfTrack(problem.Scenario);
        for (var number = first; number < Math.Min(all, first + PlansPerUnit); number++)
        {
            stop.ThrowIfCancellationRequested();
            var genes = GenesOf(sequences, number);
            var trips = problem.Rules.Trips(genes);
            if (track.Check(new Operation(problem.Scenario.Network, trips, Recurrence.Weekly)).Count > 0)
                continue;
            var judged = problem.Judge(trips, circulation: null);
            var excess = Math.Max(0, judged.First.Circulation.Trainsets - cap);
            leastExcess = Math.Min(excess, leastExcess ?? excess);
            found.Add(new Individual(genes, judged.Objectives(problem.PlansForDelays) with { Violation = excess }));
        }
        return new Result([.. found.Members], leastExcess);
    }

    public override IEnumerable<Round> Rounds()
    {
        var units = (int)((plans + PlansPerUnit - 1) / PlansPerUnit);
        yield return new Round(
            Enumerable.Range(0, units).Select(unit => problem.List.Unit((long)unit * PlansPerUnit, Accept))
        );
        if (front.Members.Count > 0)
            yield break;
        var cap = problem.Scenario.Get(DaySettings.MaxTrainsets);
        throw cap is null || leastExcess is null
            ? NoPlan.OnTrack(problem, proved: true)
            : NoPlan.OverCap(problem, cap.Value, leastExcess.Value);
    }

    protected override IEnumerable<Round> ClosingRounds(bool complete)
    {
        yield return new Round(Today.Units());
        foreach (var round in Finishing.Rounds(front.Members, front.Members.Count, mendingOf: null, complete))
            yield return round;
    }

    protected override Solution Finished(bool complete) =>
        Finishing.Solution(exact: complete) with
        {
            Method = "enumerate",
        };

    /// <summary>Reads a plan's number as one digit a pattern.</summary>
    private static int[] GenesOf(int[][][] sequences, long number)
    {
        var trains = new List<TrainGene>();
        foreach (var (pattern, choices) in sequences.Index())
        {
            trains.AddRange(choices[number % choices.Length].Select(time => new TrainGene(pattern, time, [])));
            number /= choices.Length;
        }
        return Chromosome.Of(trains);
    }

    private void Accept(Result result)
    {
        front.AddAll(result.Front);
        listed = Math.Min(plans, listed + PlansPerUnit);
        if (leastExcess is null || result.LeastExcess < leastExcess)
            leastExcess = result.LeastExcess;
    }
}
