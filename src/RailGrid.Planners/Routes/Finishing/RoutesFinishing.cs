using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>From the timetables that a method found to a front of checked plans, as rounds of units.</summary>
internal sealed class RoutesFinishing(RoutesProblem problem)
{
    private readonly Scenario scenario = problem.Scenario;
    private List<JudgedTimetable> plans = [];
    private JudgedTimetable? today;
    private int recommended;
    private int belowStandard;

    private Objective Objective => Objective.PassengerMinutes.AsPlannedIn(scenario);

    public IEnumerable<Round> Rounds(IEnumerable<int[]> found)
    {
        var judged = new List<JudgedTimetable>();
        var units = found.Select(genes => problem.JudgePlan.Unit(new JudgingOrder(genes), judged.Add));
        if (scenario.Today().Length > 0)
            units = units.Prepend(problem.JudgePlan.Unit(new JudgingOrder(null), own => today = own));
        yield return new Round(units);

        RequireStandards(judged);
        belowStandard = judged.RemoveAll(plan => plan.Breach is not null);
        var front = new ParetoArchive(judged.Select(plan => new Individual(plan.Genes!, FitnessOf(plan))));
        plans = [.. front.Members.Select(member => judged.First(plan => plan.Genes == member.Genes))];
        var now = today is null ? null : FiguresOf(today);
        recommended = Recommendation.Pick(
            front.Outline(),
            scenario.Get(RoutesSettings.Weights),
            now is null ? null : new Fitness(now.Number("cost"), now.Number(Objective.Column))
        );
        var order = new JudgingOrder(plans[recommended].Genes, IsRecommended: true);
        yield return new Round([problem.JudgePlan.Unit(order, own => plans[recommended] = own)]);
    }

    /// <summary>Once its rounds are over.</summary>
    public Solution Solution(bool exact)
    {
        var isUnproved = exact && problem.Risks is not null;
        var todaysPlan = today is null ? null : PlanOf(today);
        var changes = plans[recommended].Changes;
        var winners = plans[recommended].Winners;
        return new Solution(
            scenario.Network,
            new("cost", "running cost"),
            Objective,
            [.. plans.Select(PlanOf)],
            recommended,
            exact && !isUnproved && belowStandard == 0,
            todaysPlan?.Figures
        )
        {
            OnPaper = Objective.PassengerMinutes,
            TodaysPlan = todaysPlan,
            Changes = changes?.Data,
            Caveats = [problem.Model.Rules.InWords()],
            Winners = winners?.Data,
            HowSure = plans[recommended].Strained is { } cases ? new HowSure(cases) : null,
            KeepsToday = KeepsToday(plans[recommended]),
            Notes = [.. winners?.Sentences ?? [], .. changes?.Sentences ?? []],
            ForAnyPlan = [.. NotesOnStandards(), .. NotesOnLimits(), problem.Model.Rules.InWords()],
        }.WithFirstNote(isUnproved ? Core.Solution.ListedByEstimate : null);
    }

    private static Fitness FitnessOf(JudgedTimetable plan) =>
        new(plan.Cost, Math.Round(plan.Expected?.Mean() ?? plan.Minutes, 6));

    private static void RequireStandards(List<JudgedTimetable> judged)
    {
        if (judged.Exists(plan => plan.Breach is null))
            return;
        throw new InfeasibleException(
            new(Standard.Shape.File),
            $"no plan was found that keeps the service standards. In the nearest, "
                + $"{judged.MinBy(plan => plan.Minutes)!.Breach}",
            $"Ease that standard, or lower {RoutesSettings.MinHeadway.Named} or {RoutesSettings.MaxHeadway.Named}"
        );
    }

    /// <summary>
    /// Weights say what the user would trade. And where today falls short of the standards, a plan that keeps them is
    /// recommended unless it is worse in both objectives.
    /// </summary>
    private bool KeepsToday(JudgedTimetable nearest)
    {
        if (today is null || scenario.Settings.Has(RoutesSettings.Weights) || Works.AreAsked(scenario.Settings))
            return false;
        var now = FitnessOf(today);
        return !FitnessOf(nearest).Dominates(now) && (today.Breach is null || now.Dominates(FitnessOf(nearest)));
    }

    private IEnumerable<string> NotesOnStandards()
    {
        if (belowStandard > 0)
            yield return $"Plans that break a service standard are left out ({belowStandard:N0}).";
        if (today?.Breach is { } breach)
            yield return $"Today's timetable breaks a service standard, which plans keep: {breach}.";
    }

    private Plan PlanOf(JudgedTimetable plan)
    {
        var order = new LayoutOrder(
            plan.Genes,
            plan.Expected,
            plan.Genes is null ? null : today?.Expected,
            plan.Strained
        );
        return new Plan(FiguresOf(plan), Wire.Write(order), problem.LayOut);
    }

    private Figures FiguresOf(JudgedTimetable plan)
    {
        var figures = new Figures
        {
            ["cost"] = new Figure(plan.Cost),
            ["passenger_min"] = new Figure(plan.Minutes),
            ["services"] = plan.Genes is null ? null : problem.Rules.Describe(Service.Decode(plan.Genes)),
            ["trainsets"] = plan.Trainsets,
            ["trips"] = plan.Trips,
        };
        foreach (var (column, value) in plan.Passengers)
            figures[column] = new Figure(value);
        figures[Expectation.Column] = plan.Expected is null ? null : new Figure(plan.Expected.Mean());
        figures.AddForABoard(plan.ForABoard, plan.Expected);
        return figures;
    }

    private IEnumerable<string> NotesOnLimits()
    {
        var grid = problem.Rules.Grid;
        var running = problem.Rules.Offered.Select(line => line.Parent).Distinct().ToList();
        var limited = running.FindAll(grid.HasOwnLimits);
        if (limited.Count > 0)
            yield return LineLimits.NoteOn(limited);
        var thinned = limited.FindAll(grid.IsThinned);
        if (thinned.Count > 0)
        {
            yield return $"Outside the general range of headways, "
                + $"only some headways were offered to {Names.Some(thinned)}. "
                + "Widen that range to offer every step.";
        }
        if (scenario.Settings.Has(ScenarioSettings.MaxLoss))
            yield return $"{ScenarioSettings.MaxLoss.InWords} holds only a whole day's plan, and not this one.";
        var idle = problem.Scenario.Network.Lines().Except(running).ToList();
        if (idle.Count > 0)
            yield return LineLimits.NoteOnResting(idle);
    }
}
