using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>How a search spends its evaluations. A day's size changes these figures, and never the method.</summary>
internal sealed class DayBudget
{
    /// <summary>A small day has no use for more steps than this a trip.</summary>
    private const int MostStepsATrip = 6500;

    /// <summary>
    /// Steps times the root of the hops, by which a step gets dearer. So no day takes more than minutes.
    /// </summary>
    private const double MostWork = 1.2e9;

    /// <summary>Holds, empty runs and standards make a step about this much dearer.</summary>
    private const double StepCostWithRules = 1.75;

    /// <summary>Most steps then move two whole bands.</summary>
    private const double StepCostInBands = 2;

    /// <summary>
    /// Many steps then move the same trains of every hour of a band, and the day is not cut by hours.
    /// </summary>
    private const double StepCostOfAClockFace = 5;

    /// <summary>Scoring a whole day costs about as much as a step for each this many of its trains.</summary>
    public const int TrainsAStep = 2;

    /// <summary>
    /// Each part is timed against the others as they stood, so it takes many turns for all to settle.
    /// </summary>
    private const int UsualRounds = 64;

    private const int FewestRounds = 8;

    /// <summary>With fewer steps a trip than this, a round would go on loading the day.</summary>
    private const int FewestStepsOfARound = 10;

    /// <summary>Of NSCMA's budget, for each plan that the front is to be filled in with.</summary>
    private const double IslandShareOfAPlan = 0.0025;

    private const double LargestIslandShare = 0.1;

    /// <summary>A day of few trips is soon annealed, and its front is most of the work: this over its trips.</summary>
    private const double SmallDay = 20;

    private const double LargestShareOfASmallDay = 0.8;

    private const double ShareToGoal = 0.5;

    /// <summary>One for each of the paper's weights.</summary>
    private const int Islands = 6;

    private const int Population = 24;
    private const int FewestPlans = 4;

    /// <summary>The fewest that a population is given, in what they cost to score.</summary>
    private const int Generations = 8;

    public DayBudget(DayProblem problem)
    {
        var settings = problem.Scenario.Settings;
        var trips = problem.UsualTrips;
        Effort = Effort.Of(settings);
        var steps = Math.Min((double)MostStepsATrip * trips, MostWork / Math.Sqrt(problem.UsualHops));
        steps /= problem.Scenario.Operating.Stabling is null ? 1 : StepCostWithRules;
        steps /= settings.Has(DaySettings.MaxHeadwayChanges) ? StepCostInBands : 1;
        steps /= problem.Rules.ClockFace is null ? 1 : StepCostOfAClockFace;
        var scoring = problem.IsMemetic ? 1 + trips / TrainsAStep : 1;
        var usual = problem.IsMemetic ? steps : steps * TrainsAStep / trips;
        var each = settings.Get(SearchSettings.Evaluations) ?? (long)usual;
        var filling = Math.Min(LargestIslandShare, IslandShareOfAPlan * new ClosingSize(problem).Plans(complete: true));
        var islandShare = problem.Aim.FillsFront ? Math.Clamp(SmallDay / trips, filling, LargestShareOfASmallDay) : 0;
        var evolving = Math.Max(1, problem.IsMemetic ? (long)(islandShare * each) : each);
        Total = Effort.Times * each;
        ToGoal = problem.Aim.Goal is null ? 0 : (long)(ShareToGoal * Total);
        Annealing = Math.Max(0, Effort.Times * (each - evolving) - ToGoal);
        Rounds = (int)(
            Effort.Length * Math.Clamp((each - evolving) / FewestStepsOfARound / trips, FewestRounds, UsualRounds)
        );

        var population = (int)Math.Clamp(evolving / Islands / Generations / scoring, FewestPlans, Population);
        var epochs = problem.IsMemetic ? 2 : 40;
        var defaults = new EvolutionOptions(
            evolving,
            Islands,
            population,
            (int)(evolving / Islands / epochs + 1),
            Patience: problem.IsMemetic ? 0 : 10
        )
        {
            FrontShared = population / 2,
            Migrants = 2,
            CrossoverChance = 0.5,
            IsAdvanced = settings.Get(DaySettings.Method) != "nsga2",
        };
        Evolution = SearchBudget.Over(defaults, settings.Without(SearchSettings.Evaluations));
        if (problem.IsMemetic && !settings.Has(SearchSettings.EpochEvaluations))
            Evolution = Evolution with { EpochEvaluations = defaults.EpochEvaluations };
    }

    public Effort Effort { get; }

    public long Total { get; }

    /// <summary>The walkers' part of it. The plain methods have none.</summary>
    public long Annealing { get; }

    /// <summary>That of the walks that follow them, where the aim has a goal.</summary>
    public long ToGoal { get; }

    public int Rounds { get; }

    public EvolutionOptions Evolution { get; }
}
