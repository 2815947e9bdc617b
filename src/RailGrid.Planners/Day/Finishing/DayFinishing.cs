using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// From the flow model's front to days that can be run, as rounds of units. The kernel, which knows the judge's
/// passengers, chooses those worth finishing. If none of them beats today, today's own timetable is tried too.
/// </summary>
internal sealed class DayFinishing(DayProblem problem)
{
    private const int PlansPerRescoring = 8;

    /// <summary>A plan that the checker refuses is replaced by another from the front, this many times over.</summary>
    private const int MostRounds = 3;

    /// <summary>
    /// With more, trains turn at so many places that a circulation takes seconds, and fewer plans get one.
    /// </summary>
    private const int ManyPatterns = 30;
    private const int FewPlans = 10;

    /// <summary>
    /// Nobody would run a plan whose cost or passenger time is further above today's than this multiple.
    /// </summary>
    private const double WorstWorthShowing = 1.75;
    private readonly List<Individual> rescored = [];
    private readonly List<double> errors = [];
    private readonly List<FinishedDay> finished = [];

    public bool IsDone { get; private set; }

    public List<FinishedDay> Runnable => finished.FindAll(day => day.Broken is null);

    /// <summary>What stood in the way of the days that were refused.</summary>
    public Violation? Obstacle => finished.Select(day => day.Broken).FirstOrDefault(broken => broken is not null);

    /// <summary>The median, as a share of the kernel's passenger time.</summary>
    public double ModelError => errors.Count == 0 ? 0 : errors.Order().ElementAt(errors.Count / 2);

    /// <param name="found">The search's front, or failing that its nearest misses.</param>
    public IEnumerable<Round> Rounds(IReadOnlyList<Individual> found)
    {
        yield return new Round(
            found
                .Chunk(PlansPerRescoring)
                .Select(plans =>
                    problem.Rescore.Unit([.. plans.Select(plan => plan.Genes)], minutes => Accept(plans, minutes))
                )
        );

        var most = MostPlans();
        var untried = rescored.FindAll(IsWorthShowing);
        if (untried.Count == 0)
            untried = [.. rescored];
        for (var round = 0; round < MostRounds && untried.Count > 0; round++)
        {
            var refusedBefore = finished.Count - Runnable.Count;
            var shortlist = Shortlist.Of(problem, new ParetoArchive(untried), Math.Max(1, most - Runnable.Count));
            untried.RemoveAll(shortlist.Contains);
            yield return Finishing(shortlist.Select(plan => new Candidate(Source.Search, plan.Genes)));
            if (finished.Count - Runnable.Count == refusedBefore)
                break;
        }

        if (problem.TodaysObjectives is { } today && !Runnable.Exists(day => day.Fitness.Dominates(today)))
            yield return Finishing([new Candidate(Source.TodayMoved, []), new Candidate(Source.TodayThinned, [])]);
        IsDone = true;
    }

    /// <summary>No more than <c>day.max_plans</c> of the runnable days.</summary>
    public List<FinishedDay> Chosen()
    {
        var days = Runnable;
        var front = new ParetoArchive(days.Select((day, index) => new Individual([index], day.Fitness)));
        var shortlist = Shortlist.Of(problem, front, MostPlans());
        return shortlist.ConvertAll(plan => days[plan.Genes[0]]);
    }

    private int MostPlans()
    {
        var scenario = problem.Scenario;
        var isSlow = scenario.Operating.Stabling is not null && problem.Rules.Patterns.Length > ManyPatterns;
        return isSlow && !scenario.Settings.Has(DaySettings.MaxPlans) ? FewPlans : scenario.Get(DaySettings.MaxPlans);
    }

    /// <summary>A user who names prices of their own may well be after such plans.</summary>
    private bool IsWorthShowing(Individual plan) =>
        problem.TodaysObjectives is not { } today
        || problem.Scenario.Settings.Has(DaySettings.Weights)
        || (
            plan.Fitness.First <= WorstWorthShowing * today.First
            && plan.Fitness.Second <= WorstWorthShowing * today.Second
        );

    private Round Finishing(IEnumerable<Candidate> candidates) =>
        new(candidates.Select(candidate => problem.Finish.Unit(candidate, Accept)));

    private void Accept(FinishedDay? day)
    {
        if (day is not null)
            finished.Add(day);
    }

    private void Accept(Individual[] plans, double[] minutes)
    {
        foreach (var (plan, own) in plans.Zip(minutes))
        {
            rescored.Add(plan with { Fitness = new Fitness(plan.Fitness.First, own) });
            errors.Add(plan.Fitness.Second / Math.Max(1, own) - 1);
        }
    }
}
