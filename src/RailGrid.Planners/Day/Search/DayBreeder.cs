using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Evolution's operators on whole days. One a thread.</summary>
internal sealed class DayBreeder : IBreeder
{
    /// <summary>A kind of move that fails this often has nothing to offer this plan.</summary>
    private const int MostFailedMoves = 20;
    private readonly DayProblem problem;
    private readonly DayRules rules;
    private readonly Draft draft;
    private readonly Moves moves;
    private readonly FlowModel model;
    private readonly DayBuilder builder;
    private readonly DaySeeds seeds;
    private readonly Annealer annealer;
    private readonly Steering? steering;

    public DayBreeder(DayProblem problem)
    {
        this.problem = problem;
        rules = problem.Rules;
        draft = new Draft(rules);
        moves = new Moves(rules, draft);
        builder = new DayBuilder(rules, draft);
        seeds = new DaySeeds(problem, builder);
        model = new FlowModel(rules, problem.Flows, problem.Scenario);
        annealer = new Annealer(draft, moves, model, inBands: rules.MaxHeadwayChanges is not null);
        if (
            problem.IsMemetic
            && !problem.Scenario.Settings.Has(DaySettings.Weights)
            && problem.TodaysObjectives is { First: > 0, Second: > 0 } today
        )
        {
            steering = new Steering(today, new DayFinisher(problem).PassengerMinutes);
        }
    }

    /// <summary>What a child takes from its father.</summary>
    private enum Crossover
    {
        PartOfDay,
        SomeLines,
    }

    public (int Crossovers, int Mutations) Operators =>
        (
            Enum.GetValues<Crossover>().Length,
            rules.MaxHeadwayChanges is null ? (int)Move.Reband : Enum.GetValues<Move>().Length
        );

    public Fitness Evaluate(int[] genes)
    {
        draft.Load(genes);
        return Pricing.Objectives(model.Load(draft.Times));
    }

    public IEnumerable<int[]> Seeds(Island island) => seeds.For(island);

    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var from = random.Between(rules.First, rules.Last);
        var until = random.Between(rules.First, rules.Latest);
        var lines = rules.Heads.Select(head => rules.Patterns[head].Line).Distinct();
        var hisLines = lines.Where(_ => random.Chance(0.5)).ToHashSet();

        // A line's short turns go with it, and are timed on its clock.
        bool IsHis(int pattern, int time)
        {
            if ((Crossover)kind == Crossover.SomeLines)
                return hisLines.Contains(rules.Patterns[rules.Heads[pattern]].Line);
            var clock = time - rules.Offsets[pattern];
            return (clock >= from) != (clock >= until);
        }

        IEnumerable<int> Wished(int pattern)
        {
            var hers = Chromosome.Times(mother, pattern).ToArray().Where(time => !IsHis(pattern, time));
            var his = Chromosome.Times(father, pattern).ToArray().Where(time => IsHis(pattern, time));
            return hers.Concat(his).Order();
        }

        if (!builder.Lay(Wished, random))
            return mother;
        return builder.Genes(Chromosome.MemesOf(mother).MixedWith(Chromosome.MemesOf(father), random));
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        draft.Load(genes);
        for (var tries = 0; tries < MostFailedMoves; tries++)
        {
            if (moves.Make((Move)kind, random))
                break;
        }
        var memes = Chromosome.MemesOf(genes);
        if (random.Chance(0.5))
            memes = memes.MixedWith(Memes.Random(random, rules.Patterns.Length), random);
        return Chromosome.Of(draft.Times, memes);
    }

    public void Improve(Island island)
    {
        if (problem.IsMemetic)
            new LocalSearch(problem, annealer, steering, island).Run();
    }
}
