using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.Crews;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// From a search's front to days that can be run, as rounds of units. Each that is worth it is judged and checked. If
/// none of them beats today, today's own timetable is tried too.
/// </summary>
/// <param name="today">Its units must have been accepted before these rounds begin.</param>
internal sealed class DayFinishing(DayProblem problem, TodaysReviewer today)
{
    /// <summary>A plan that the checker refuses is replaced by another from the front, this many times over.</summary>
    private const int MostRounds = 3;

    /// <summary>
    /// Nobody would run a plan whose cost or passenger time is further above today's than this multiple.
    /// </summary>
    private const double WorstWorthShowing = 1.75;

    private readonly List<FinishedDay> finished = [];
    private List<FinishedDay> chosen = [];
    private int recommended;
    private JsonArray? byDay;
    private RuleCosts? ruleCosts;
    private Description? reply;
    private Description? drivers;

    /// <summary>
    /// Of each plan that was finished: the passenger time that it came with, over the judge's, less 1.
    /// </summary>
    public List<double> Errors { get; } = [];

    private List<FinishedDay> Runnable => finished.FindAll(day => day.Broken is null);

    private bool BeatsToday =>
        today.Review is not { MeetsWorks: false } now || Runnable.Exists(day => now.IsBeatenBy(day));

    /// <param name="found">The search's front, with the plan that it was aimed at first.</param>
    /// <param name="most">Plans to be written.</param>
    /// <param name="mendingOf">
    /// Null if they are all of an exact front, which no searched plan may join or leave.
    /// </param>
    /// <param name="complete">False if the user is waiting.</param>
    public IEnumerable<Round> Rounds(
        IReadOnlyList<Individual> found,
        int most,
        Func<Individual, PricedDay>? mendingOf,
        bool complete
    )
    {
        var leader = mendingOf?.Invoke(found[0]);
        foreach (var step in FinishFound(found, most, mendingOf))
            yield return step;
        foreach (var step in Finish([.. problem.ReadyMade.Select(day => new FinishOrder(day, null))]))
            yield return step;
        if (leader is not null && !BeatsToday && !problem.Aim.Insists)
        {
            foreach (var step in today.Review!.KeepsEveryRule ? Finish([new FinishOrder(Candidate.Today, null)]) : [])
                yield return step;
            ruleCosts = complete ? new RuleCosts(problem, leader) : null;
            yield return new Round(ruleCosts?.Units() ?? []);
        }

        // Thinning could leave an offered plan with nothing on the front that is as good.
        Choose(problem.Scenario.Offered.Length > 0 ? int.MaxValue : most, leader?.Prices);
        foreach (var step in Examine(chosen[recommended], complete))
            yield return step;
        foreach (
            var step in complete && CrewSettings.AreGiven(problem.Scenario.Settings) ? Staff(chosen[recommended]) : []
        )
        {
            yield return step;
        }
    }

    /// <summary>Once it is done.</summary>
    public Solution Solution(bool exact) =>
        new DaySolution(problem, today.Review, ruleCosts?.Sentence()).Of(chosen, recommended, byDay, exact) with
        {
            Reply = reply,
            Drivers = drivers,
        };

    private IEnumerable<Round> FinishFound(
        IReadOnlyList<Individual> found,
        int most,
        Func<Individual, PricedDay>? mendingOf
    )
    {
        var areAllWanted = mendingOf is null || !problem.Aim.FillsFront;
        var untried = found.Where((plan, index) => areAllWanted || index == 0 || IsWorthShowing(plan)).ToList();
        for (
            var round = 0;
            round < MostRounds && untried.Count > 0 && (round == 0 || Runnable.Count < finished.Count);
            round++
        )
        {
            var wanted = Math.Max(1, most - Runnable.Count);
            List<Individual> shortlist = areAllWanted
                ? untried[..]
                : [.. Shortlisted(untried, wanted).Prepend(untried[0]).DistinctBy(plan => plan.Fitness).Take(wanted)];
            untried.RemoveAll(plan => shortlist.Exists(taken => taken.Fitness == plan.Fitness));
            var first = finished.Count;
            var hasPlan = Runnable.Count > 0;
            FinishOrder OrderOf(Individual plan, int index) =>
                new(
                    Candidate.Of(plan.Genes),
                    mendingOf?.Invoke(plan),
                    IsSpare: !areAllWanted && (hasPlan || index > 0)
                );
            foreach (var step in Finish([.. shortlist.Select(OrderOf)]))
                yield return step;
            NoteErrors(shortlist, finished[first..]);
        }
    }

    /// <summary>What is found only for the recommended plan.</summary>
    private IEnumerable<Round> Examine(FinishedDay day, bool complete)
    {
        var isNew = problem.HasToday && !day.Candidate.IsToday;
        var sampling = day.Expected is null ? new Sampling(problem, day.Candidate) : null;
        var doubts = isNew && complete ? new Doubts(problem, day.Candidate) : null;
        Description? winners = null;
        Unit[] describing = isNew ? [problem.Describe.Unit(day, found => winners = found)] : [];
        Unit[] comparing = problem.Days.Length > 1 ? [problem.CompareDays.Unit(day, gains => byDay = gains)] : [];
        yield return new Round([.. describing, .. comparing, .. sampling?.Units() ?? [], .. doubts?.Units() ?? []]);
        day = day with { Expected = day.Expected ?? sampling?.Expected, Winners = winners };
        chosen[recommended] = day with { Strained = doubts?.Of(day, today.Review!) };
    }

    private IEnumerable<Round> Staff(FinishedDay day)
    {
        var now = day.Candidate.IsToday ? null : today.Review;
        var costing = new DriverCosting(
            problem.Crews,
            problem.Scenario,
            now is null ? null : ("today", problem.Days[0].TodaysCirculation),
            ($"plan {Core.Solution.PlanId(recommended)}", new DayLayout(problem).Rebuild(day).Circulation)
        );
        foreach (var round in costing.Rounds())
            yield return round;
        var saving = now?.Objectives().First - day.Objectives(withDelays: false).First;
        drivers = costing.Describe(saving ?? 0, keys: ("today", "plan"));
        chosen[recommended] = day with { Roster = costing.Roster };
    }

    /// <summary>A search for delays samples every plan that can be run.</summary>
    private IEnumerable<Round> Finish(FinishOrder[] orders)
    {
        var first = finished.Count;
        yield return new Round(orders.Select(order => problem.Finish.Unit(order, finished.Add)));
        var samplings = Enumerable
            .Range(first, orders.Length)
            .Where(day => problem.PlansForDelays && finished[day].Broken is null)
            .ToDictionary(day => day, day => new Sampling(problem, finished[day].Candidate));
        yield return new Round(samplings.Values.SelectMany(sampling => sampling.Units()));
        foreach (var (day, sampling) in samplings)
            finished[day] = finished[day] with { Expected = sampling.Expected };
    }

    private void NoteErrors(List<Individual> found, List<FinishedDay> days)
    {
        foreach (var (plan, day) in found.Zip(days).Where(pair => pair.Second.Broken is null))
            Errors.Add(plan.Fitness.Second / Math.Max(1, LikeForLike(day).Second) - 1);
    }

    private Fitness LikeForLike(FinishedDay day) =>
        today.Review?.LikeForLike(day) ?? day.Objectives(problem.PlansForDelays);

    private List<Individual> Shortlisted(IEnumerable<Individual> plans, int most) =>
        Shortlist.Of(new ParetoArchive(plans), problem.Weights, today.Objectives, most);

    private void Choose(int most, Prices? prices)
    {
        var days = Runnable;
        if (days.Count == 0)
            days = [TodayAsItIs()];

        // Each is known by its place in the list, so that of two equal days the first is kept.
        var plans = days.Select((day, index) => new Individual([index], day.Objectives(problem.PlansForDelays)));
        Entrant EntrantOf(Individual plan) => new(days[plan.Genes[0]], LikeForLike(days[plan.Genes[0]]));
        List<Individual> running = problem.Aim.FillsFront ? [.. new ParetoArchive(plans).Members] : [.. plans];
        var entrants = running.ConvertAll(EntrantOf);
        var picked = problem.Aim.Pick(entrants, today.Objectives, prices);
        var best = running[entrants.FindIndex(own => ReferenceEquals(own, picked))];
        if (picked.Day.Broken is null && today.Objectives is { } now && prices is not null)
            reply = problem.Aim.Reply(picked, entrants, now, prices);

        // A plan that is better in both objectives is no answer if it takes more changes, and the front is the
        // answer's.
        var front = new ParetoArchive(
            running.Where(plan => !plan.Fitness.Dominates(best.Fitness)).Prepend(best)
        ).Members;
        var written = (most == int.MaxValue ? front : Shortlisted(front, most))
            .Prepend(best)
            .Distinct()
            .Take(most)
            .OrderBy(plan => plan.Fitness.First)
            .ToList();
        chosen = written.ConvertAll(plan => days[plan.Genes[0]]);
        recommended = written.IndexOf(best);
    }

    /// <summary>
    /// With no plan at all, a railway that runs today can go on as it is. One that is asked for what today does not do
    /// either is told what stands in the way.
    /// </summary>
    private FinishedDay TodayAsItIs()
    {
        var obstacle = finished[0].Broken!;
        if (problem.Aim.Insists || today.Review is not { CanStay: true } now)
            throw NoPlan.Because(obstacle, problem);
        return new FinishedDay(
            Candidate.Today,
            [.. problem.Days[0].TodaysCirculation.EmptyRuns],
            now.Row,
            obstacle,
            null
        )
        {
            Expected = now.Expected,
        };
    }

    /// <summary>A user who names prices of their own may well be after such plans.</summary>
    private bool IsWorthShowing(Individual plan) =>
        today.Objectives is not { } now
        || problem.HasOwnWeights
        || (
            plan.Fitness.First <= WorstWorthShowing * now.First && plan.Fitness.Second <= WorstWorthShowing * now.Second
        );
}
