using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>The genetic algorithm's operators. The genes are a window's decisions, and every child is repaired before it is scored.</summary>
internal sealed class EnergyBreeder(Window window, Prices prices) : IBreeder
{
    private readonly Repair repair = new(window);
    private (int[]? Genes, double Score) mended;

    private enum Mutation { MoveTrip, MoveRest, MoveStretch, Pace, PaceOfSection, TrimDwells, Divert }

    public (int Crossovers, int Mutations) Operators => (2, Enum.GetValues<Mutation>().Length);

    /// <summary>There is one objective, so both of the island's are the same.</summary>
    public Fitness Evaluate(int[] genes)
    {
        if (genes == mended.Genes) return new Fitness(mended.Score, mended.Score);
        var plan = window.PlanOf(genes);
        return repair.TryMend(plan) && window.Decisions(plan).SequenceEqual(genes) && repair.Outcome.Objective(prices).Value is var score
            ? new Fitness(score, score)
            : new Fitness(0, 0, Violation: 1);
    }

    public IEnumerable<int[]> Seeds(Island island)
    {
        yield return window.Decisions(window.Stage.Plan);
        while (true) yield return window.Decisions(Drafts.Random(window, repair, island.Random));
    }

    /// <summary>A point on the line through both parents, or some whole trips from each.</summary>
    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var share = 2 * random.Fraction() - 0.5;
        if (kind == 0 || window.Trips.Length == 0) return [.. mother.Zip(father, (hers, his) => (int)Math.Floor(hers + share * (his - hers) + 0.5))];
        var (child, other, first) = (window.PlanOf(mother), window.PlanOf(father), random.Below(window.Trips.Length));
        foreach (var run in window.Trips[first..random.Between(first + 1, window.Trips.Length)].SelectMany(trip => trip))
            (child[run.Departure], child[run.Arrival]) = (other[run.Departure], other[run.Arrival]);
        return window.Decisions(child);
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        var plan = window.PlanOf(genes);
        if (window.Trips.Length > 0) Apply((Mutation)kind, plan, random);
        var keeps = repair.TryMend(plan, Keep.Runs);
        var child = window.Decisions(plan);
        if (keeps) mended = (child, repair.Outcome.Objective(prices).Value);
        return child;
    }

    private void Apply(Mutation mutation, int[] plan, RandomStream random)
    {
        var (trip, by) = (random.Pick(window.Trips), random.Sign() * random.Between(1, 2 << random.Below(6)));
        var first = random.Below(trip.Length);
        var (some, rest) = (trip[first..random.Between(first + 1, trip.Length)], trip[first..]);
        switch (mutation)
        {
            case Mutation.Divert when window.Rates.Length > 0:
                var (from, rate) = (random.Below(window.Rates.Length), random.Pick([0, Splits.Whole, random.Below(Splits.Whole)]));
                foreach (var place in window.Rates.Skip(from).Take(random.Between(1, 3))) plan[place] = rate;
                break;
            case Mutation.Pace:
                Rework(plan, trip, run => some.Contains(run), dwellBy: 0, runBy: by);
                break;
            case Mutation.PaceOfSection:
                foreach (var each in window.Trips) Rework(plan, each, run => run.Platform == trip[first].Platform, dwellBy: 0, runBy: by);
                break;
            case Mutation.TrimDwells:
                Rework(plan, trip, run => some.Contains(run), dwellBy: -Math.Abs(by), runBy: 0);
                break;
            default:
                foreach (var run in mutation == Mutation.MoveTrip ? trip : mutation == Mutation.MoveRest ? rest : some)
                    (plan[run.Departure], plan[run.Arrival]) = (plan[run.Departure] + by, plan[run.Arrival] + by);
                break;
        }
    }

    /// <summary>Changes some of a trip's durations, and carries the change down the line.</summary>
    private static void Rework(int[] plan, Run[] trip, Func<Run, bool> chosen, int dwellBy, int runBy)
    {
        int[] old = [.. plan.AsSpan(trip[0].DrawsUp..(trip[^1].Arrival + 1))];
        int Lasted(int from, int to) => old[to - trip[0].DrawsUp] - old[from - trip[0].DrawsUp];
        Drafts.Retime(plan, trip, run => Math.Clamp(Lasted(run.DrawsUp, run.Departure) + (chosen(run) ? dwellBy : 0), run.Dwell.Least, run.Dwell.Most),
            run => Math.Clamp(Lasted(run.Departure, run.Arrival) + (chosen(run) ? runBy : 0), run.Seconds.Least, run.Seconds.Most));
    }
}
