using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// Has the plans that were found sampled, and sets them out as a front. Their files are left to units.
/// </summary>
internal sealed class FirstTrainSolution(FirstTrainProblem problem)
{
    public static readonly Objective Travel = new("travel_min", "travel minutes");

    private const int MostPairsNamed = 5;

    private readonly OpeningRules rules = problem.Rules;
    private readonly bool plansForDelays = problem.Scenario.Get(ReliabilitySettings.PlanForDelays);

    /// <summary>Of the plans that have been sampled.</summary>
    private readonly Dictionary<int[], Expectation> expected = [];

    private ParetoArchive front = new();

    /// <summary>The places on the front of the plans that beat today, both on paper and as they were planned.</summary>
    private List<int> gaining = [];

    private bool BeatsToday => gaining.Count > 0;

    /// <summary>Of the plans that beat today, the nearest to the knee. With none, the least change.</summary>
    private int Recommended
    {
        get
        {
            var knee = Recommendation.Pick(front.Outline(), weights: null, today: null);
            return BeatsToday ? gaining.MinBy(plan => Math.Abs(plan - knee)) : 0;
        }
    }

    public IEnumerable<Round> Rounds(IReadOnlyList<Individual> found)
    {
        if (plansForDelays)
            yield return Sampling(found);
        front = new ParetoArchive(found.Select(Rescored));
        gaining = [.. front.Members.Index().Where(plan => Gains(plan.Item)).Select(plan => plan.Index)];
        if (!plansForDelays)
            yield return Sampling([front.Members[Recommended]]);
    }

    /// <summary>Once its rounds are over.</summary>
    public Solution Of(bool exact)
    {
        var changes = new FirstTrainChanges(rules, BeatsToday ? front.Members[Recommended].Genes : rules.Today);
        return new Solution(
            problem.Scenario.Network,
            new("deviation_min", "minutes of change from today"),
            Travel.AsPlannedIn(problem.Scenario),
            [.. front.Members.Select(plan => PlanOf(plan.Genes))],
            Recommended,
            exact,
            FiguresOf(rules.Today)
        )
        {
            OnPaper = Travel,
            KeepsToday = !BeatsToday,
            IsTodayAPlan = front.Members[0].Genes.SequenceEqual(rules.Today),
            Changes = changes.ToJson(),
            Notes = [changes.Sentence()],
            ForAnyPlan = [.. problem.Notes, .. Notes(), .. rules.Limits.Notes()],
        };
    }

    private Round Sampling(IEnumerable<Individual> plans) =>
        new(
            plans
                .Select(plan => plan.Genes)
                .Append(rules.Today)
                .Select(plan => problem.Sample.Unit(plan, days => expected[plan] = days))
        );

    /// <summary>By true travel time, since a search by transfer direction knows only its own objective.</summary>
    private Individual Rescored(Individual plan) =>
        new(plan.Genes, new Fitness(plan.Fitness.First, MinutesOf(plan.Genes)));

    /// <summary>A gain that only late trains bring rests on the assumed delays alone.</summary>
    private bool Gains(Individual plan) =>
        plan.Fitness.Second < MinutesOf(rules.Today)
        && (!plansForDelays || problem.TravelMinutes(plan.Genes) < problem.TravelMinutes(rules.Today));

    private double MinutesOf(int[] plan) => plansForDelays ? expected[plan].Mean() : problem.TravelMinutes(plan);

    private Plan PlanOf(int[] plan)
    {
        var order = new LayoutOrder(plan, expected.GetValueOrDefault(plan), expected[rules.Today]);
        return new Plan(FiguresOf(plan), Wire.Write(order), problem.LayOut);
    }

    private IEnumerable<string> Notes()
    {
        var unjoined = problem.Tables.Unjoined;
        if (unjoined.Count > 0)
        {
            var named = string.Join(", ", unjoined.Keys.Take(MostPairsNamed).Select(problem.Scenario.Network.Describe));
            var others = unjoined.Count > MostPairsNamed ? " and others" : "";
            yield return $"No route joins {unjoined.Count:N0} pairs of stations, "
                + $"so their {unjoined.Values.Sum():#,0.##} passengers are left out: {named}{others}.";
        }
        if (!BeatsToday && front.Members[^1].Fitness.Second < MinutesOf(rules.Today))
            yield return "Some plans gain on late trains, but none with trains on time.";
        if (rules.Clashes(rules.Today) > 0)
        {
            yield return "Today's first trains, repeated at their headways, would break the safety headway. "
                + "So every plan differs from them.";
        }
    }

    private Figures FiguresOf(int[] plan)
    {
        var figures = new Figures
        {
            ["deviation_min"] = new Figure(rules.DeviationMinutes(plan)),
            [Travel.Column] = new Figure(problem.TravelMinutes(plan)),
        };
        if (problem.Directions is { } directions)
            figures["first_change_wait_min"] = new Figure(directions.WaitMinutes(plan));
        figures[Travel.Expected().Column] = expected.TryGetValue(plan, out var days) ? new Figure(days.Mean()) : null;
        return figures;
    }
}
