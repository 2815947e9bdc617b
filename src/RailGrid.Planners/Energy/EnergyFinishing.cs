using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A plan for the whole period, as it was simulated and judged.</summary>
/// <param name="Factor">On the passengers' weights. Null for a plan between two others, or for today's, mended.</param>
internal sealed record FinishedPlan(int[] Times, double? Factor, Simulation<Plain> Outcome)
{
    /// <summary>Null without a timetable.</summary>
    public DayVerdict? Verdict { get; set; }

    public double Joules => Outcome.Joules.Value;
}

/// <summary>
/// Has the judge score each plan's whole day. The weights that would cost passengers just nothing are not known
/// beforehand, so plans between the best that spares them and the next are tried too.
/// </summary>
internal sealed class EnergyFinishing(EnergyProblem problem)
{
    private const double EnoughOfTheSaving = 0.8;
    private const int BlendingRounds = 2;
    private static readonly double[] Blends = [0.25, 0.5, 0.75];

    private readonly Scenario scenario = problem.Railway.Scenario;

    public List<FinishedPlan> Plans { get; } = [];

    /// <summary>One of <see cref="Plans"/>. Null without a timetable.</summary>
    public FinishedPlan? Recommended { get; private set; }

    /// <summary>Null without a timetable.</summary>
    public DayVerdict? Today { get; private set; }

    public IEnumerable<Round> Rounds(IEnumerable<(double Factor, int[] Times)> found)
    {
        Plans.AddRange(found.Select(plan => Finished(plan.Times, plan.Factor)));
        if (problem.WholeDay is null)
            yield break;

        var mended = Finished(problem.Reference, factor: null);
        yield return new Round([
            problem.Judge.Unit([], verdict => Today = verdict),
            .. Plans.Append(mended).Select(Judging),
        ]);

        var tried = Plans.Append(mended).ToList();
        var blends = Plans.Count > 1 && scenario.Get(EnergySettings.Method) != "fixed-headway";
        for (var round = 0; blends && round < BlendingRounds; round++)
        {
            var kind = MostFrugal(tried, allowance: 0) ?? mended;
            var next = tried
                .Where(plan => plan.Joules < kind.Joules)
                .MinBy(plan => (!Fits(plan), plan.Verdict!.PassengerMinutes));
            if (next is null)
                break;
            var between = Between(kind.Times, next.Times);
            yield return new Round(between.Select(Judging));
            tried.AddRange(between);
        }

        Recommended = Recommend(tried, mended);
        if (!Plans.Contains(Recommended))
            Plans.Add(Recommended);
    }

    /// <summary>
    /// Whether it keeps the railway's rules, and its whole day has no more conflicts or trainsets than today.
    /// </summary>
    public bool Fits(FinishedPlan plan) =>
        plan.Verdict!.Broken is null
        && plan.Verdict.Conflicts <= Today!.Conflicts
        && plan.Verdict.Trainsets <= Today.Trainsets;

    /// <summary>
    /// Whether it fits, and costs passengers no more than is allowed: on paper, and as it was planned.
    /// </summary>
    /// <param name="allowance">In percent.</param>
    public bool IsNoWorse(FinishedPlan plan, double allowance)
    {
        var most = 1 + allowance / 100;
        var countsDelays = scenario.Get(ReliabilitySettings.PlanForDelays);
        return Fits(plan)
            && plan.Verdict!.PassengerMinutes <= most * Today!.PassengerMinutes
            && (!countsDelays || plan.Verdict.ExpectedMinutes <= most * Today.ExpectedMinutes);
    }

    /// <summary>
    /// The least energy that costs passengers nothing, unless the allowance buys much more. If no plan is within even
    /// that, the kindest to them.
    /// </summary>
    private FinishedPlan Recommend(List<FinishedPlan> tried, FinishedPlan mended)
    {
        double Saving(FinishedPlan plan) => mended.Joules - plan.Joules;

        if (MostFrugal(tried, scenario.Get(EnergySettings.Allowance)) is not { } allowed)
            return tried.MinBy(plan => (!Fits(plan), plan.Verdict!.PassengerMinutes))!;
        return MostFrugal(tried, allowance: 0) is { } kind && Saving(kind) >= EnoughOfTheSaving * Saving(allowed)
            ? kind
            : allowed;
    }

    private FinishedPlan? MostFrugal(List<FinishedPlan> plans, double allowance) =>
        plans.Where(plan => IsNoWorse(plan, allowance)).MinBy(plan => plan.Joules);

    private FinishedPlan Finished(int[] times, double? factor) =>
        new(times, factor, problem.Simulate(problem.Whole(times)));

    private Unit Judging(FinishedPlan plan) => problem.Judge.Unit(plan.Times, verdict => plan.Verdict = verdict);

    /// <summary>
    /// The rules bound differences, so times between two plans' keep them, but for the crowds' dwells.
    /// </summary>
    private List<FinishedPlan> Between(int[] from, int[] to)
    {
        var repair = problem.ScheduleRepair();
        int[] Blend(double share) =>
            [.. from.Zip(to, (one, other) => (int)Math.Floor(double.Lerp(one, other, share) + 0.5))];
        return
        [
            .. Blends
                .Select(Blend)
                .Where(times => repair.TryMend(times))
                .Select(times => Finished(times, factor: null)),
        ];
    }
}
