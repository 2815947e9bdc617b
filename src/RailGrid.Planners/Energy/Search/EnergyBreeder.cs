using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>
/// The genetic algorithm's operators. The genes are a window's decisions, and every child is repaired before it is
/// scored.
/// </summary>
internal sealed class EnergyBreeder(Window window, Prices prices) : IBreeder
{
    private readonly Repair repair = new(window);
    private (int[]? Genes, double Score) mended;

    private enum Mutation
    {
        MoveTrip,
        MoveStart,
        MoveRest,
        MoveStretch,
        MoveStartsOfLine,
        MoveRestsOfLine,
        Pace,
        PaceOfSection,
        TrimDwells,
        Divert,
    }

    public (int Crossovers, int Mutations) Operators => (2, Enum.GetValues<Mutation>().Length);

    /// <summary>There is one objective, so both of the island's are the same.</summary>
    public Fitness Evaluate(int[] genes)
    {
        if (genes == mended.Genes)
            return new Fitness(mended.Score, mended.Score);
        var plan = window.PlanOf(genes);
        return
            repair.TryMend(plan)
            && window.Decisions(plan).SequenceEqual(genes)
            && repair.Outcome.Objective(prices).Value is var score
            ? new Fitness(score, score)
            : new Fitness(0, 0, Violation: 1);
    }

    public IEnumerable<int[]> Seeds(Island island)
    {
        yield return window.Decisions(window.Stage.Plan);
        while (true)
            yield return window.Decisions(Drafts.Random(window, repair, island.Random));
    }

    /// <summary>A point on the line through both parents, or some whole trips from each.</summary>
    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var share = 2 * random.Fraction() - 0.5;
        if (kind == 0 || window.Trips.Length == 0)
            return [.. mother.Zip(father, (hers, his) => (int)Math.Floor(hers + share * (his - hers) + 0.5))];
        var child = window.PlanOf(mother);
        var other = window.PlanOf(father);
        var first = random.Below(window.Trips.Length);
        foreach (
            var run in window.Trips[first..random.Between(first + 1, window.Trips.Length)].SelectMany(trip => trip)
        )
        {
            child[run.Departure] = other[run.Departure];
            child[run.Arrival] = other[run.Arrival];
        }
        return window.Decisions(child);
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        var plan = window.PlanOf(genes);
        if (window.Trips.Length > 0)
            Apply((Mutation)kind, plan, random);
        var keeps = repair.TryMend(plan, Keep.Runs);
        var child = window.Decisions(plan);
        if (keeps)
            mended = (child, repair.Outcome.Objective(prices).Value);
        return child;
    }

    private void Apply(Mutation mutation, int[] plan, RandomStream random)
    {
        var trip = random.Pick(window.Trips);
        var by = random.Sign() * random.Between(1, 2 << random.Below(7));
        var first = random.Below(trip.Length);
        var some = trip[first..random.Between(first + 1, trip.Length)];
        switch (mutation)
        {
            case Mutation.Divert when window.Forks.Length > 0:
                var fork = random.Pick(window.Forks);
                var more = random.Sign() * random.Between(1, Splits.Whole);
                foreach (var rate in random.Chance(0.3) ? fork : [random.Pick(fork)])
                    plan[rate] += more;
                break;
            case Mutation.MoveStartsOfLine or Mutation.MoveRestsOfLine:
                var since = random.Chance(0.5) ? trip[first].Due : int.MinValue;
                foreach (var each in window.Trips)
                {
                    if (
                        Array.FindIndex(each, run => run.Platform == trip[first].Platform && run.Due >= since)
                        is >= 0
                            and var at
                    )
                    {
                        Move(plan, mutation == Mutation.MoveStartsOfLine ? each[..(at + 1)] : each[at..], by);
                    }
                }
                break;
            case Mutation.Pace:
                Rework(plan, trip, run => some.Contains(run), dwellBy: 0, runBy: by);
                break;
            case Mutation.PaceOfSection:
                foreach (var each in window.Trips)
                    Rework(plan, each, run => run.Platform == trip[first].Platform, dwellBy: 0, runBy: by);
                break;
            case Mutation.TrimDwells:
                Rework(plan, trip, run => some.Contains(run), dwellBy: -Math.Abs(by), runBy: 0);
                break;
            default:
                Move(
                    plan,
                    mutation switch
                    {
                        Mutation.MoveTrip => trip,
                        Mutation.MoveStart => trip[..(first + 1)],
                        Mutation.MoveRest => trip[first..],
                        _ => some,
                    },
                    by
                );
                break;
        }
    }

    private static void Move(int[] plan, Run[] runs, int by)
    {
        foreach (var run in runs)
            (plan[run.Departure], plan[run.Arrival]) = (plan[run.Departure] + by, plan[run.Arrival] + by);
    }

    /// <summary>Changes some of a trip's durations, and carries the change down the line.</summary>
    private static void Rework(int[] plan, Run[] trip, Func<Run, bool> chosen, int dwellBy, int runBy)
    {
        int[] old = [.. plan.AsSpan(trip[0].DrawsUp..(trip[^1].Arrival + 1))];
        int Lasted(int from, int to) => old[to - trip[0].DrawsUp] - old[from - trip[0].DrawsUp];
        Drafts.Retime(
            plan,
            trip,
            run =>
                Math.Clamp(
                    Lasted(run.DrawsUp, run.Departure) + (chosen(run) ? dwellBy : 0),
                    run.Dwell.Least,
                    run.Dwell.Most
                ),
            run =>
                Math.Clamp(
                    Lasted(run.Departure, run.Arrival) + (chosen(run) ? runBy : 0),
                    run.Seconds.Least,
                    run.Seconds.Most
                )
        );
    }
}
