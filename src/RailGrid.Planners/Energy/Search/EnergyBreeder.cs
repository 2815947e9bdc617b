using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>
/// The genetic algorithm's operators. The genes are a window's decisions, and every child is repaired before it is
/// scored.
/// </summary>
internal sealed class EnergyBreeder(PlanningWindow window, Prices prices) : IBreeder
{
    /// <summary>A mutation moves times by up to 2, 4, 8 … or 128 seconds, so that most moves are small.</summary>
    private const int SizesOfMove = 7;
    private const double ChanceToDivertAllTrains = 0.3;
    private const double ChanceToSpareEarlierTrips = 0.5;
    private readonly Repair repair = new(window);

    /// <summary>Its repair has simulated it, which saves doing so again to score it.</summary>
    private (int[]? Genes, double Score) lastMutant;

    private enum EnergyCrossover
    {
        Blend,
        SwapTrips,
    }

    private enum EnergyMutation
    {
        ShiftTrip,
        ShiftStart,
        ShiftRest,
        ShiftSomeRuns,
        ShiftStartsOfLine,
        ShiftRestsOfLine,
        Pace,
        PaceOfSection,
        TrimDwells,
        Divert,
    }

    public (int Crossovers, int Mutations) Operators =>
        (Enum.GetValues<EnergyCrossover>().Length, Enum.GetValues<EnergyMutation>().Length);

    /// <summary>There is one objective, so both of the island's are the same.</summary>
    public Fitness Evaluate(int[] genes)
    {
        if (genes == lastMutant.Genes)
            return new Fitness(lastMutant.Score, lastMutant.Score);
        var plan = window.PlanOf(genes);
        var keepsRules = repair.TryMend(plan) && window.Decisions(plan).SequenceEqual(genes);
        if (!keepsRules)
            return new Fitness(0, 0, Violation: 1);
        var score = repair.Outcome.Objective(prices).Value;
        return new Fitness(score, score);
    }

    public IEnumerable<int[]> Seeds(Island island)
    {
        yield return window.Decisions(window.Stage.Plan);
        var randomPlans = new RandomPlans(window, repair, island.Random);
        while (true)
            yield return window.Decisions(randomPlans.Draw());
    }

    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        // From -0.5 to 1.5, so that a blend may lie beyond either parent.
        var fathersShare = 2 * random.Fraction() - 0.5;
        if ((EnergyCrossover)kind == EnergyCrossover.Blend || window.Trips.Length == 0)
            return Blend(mother, father, fathersShare);
        return SwapTrips(mother, father, random);
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        var plan = window.PlanOf(genes);
        if (window.Trips.Length > 0)
            Apply((EnergyMutation)kind, plan, random);
        var isMended = repair.TryMend(plan, Keep.Runs);
        var child = window.Decisions(plan);
        if (isMended)
            lastMutant = (child, repair.Outcome.Objective(prices).Value);
        return child;
    }

    private static int[] Blend(int[] mother, int[] father, double fathersShare) =>
        [.. mother.Zip(father, (hers, his) => (int)Math.Floor(hers + fathersShare * (his - hers) + 0.5))];

    /// <summary>The mother's plan, with some successive trips of the father's.</summary>
    private int[] SwapTrips(int[] mother, int[] father, RandomStream random)
    {
        var child = window.PlanOf(mother);
        var fathersPlan = window.PlanOf(father);
        var first = random.Below(window.Trips.Length);
        var end = random.Between(first + 1, window.Trips.Length);
        foreach (var run in window.Trips[first..end].SelectMany(trip => trip))
        {
            child[run.Departure] = fathersPlan[run.Departure];
            child[run.Arrival] = fathersPlan[run.Arrival];
        }
        return window.Decisions(child);
    }

    private void Apply(EnergyMutation mutation, int[] plan, RandomStream random)
    {
        var trip = random.Pick(window.Trips);
        var sign = random.Sign();
        var mostSeconds = 2 << random.Below(SizesOfMove);
        var seconds = sign * random.Between(1, mostSeconds);
        var first = random.Below(trip.Length);
        var end = random.Between(first + 1, trip.Length);
        var someRuns = trip[first..end];
        bool IsAmongThem(SectionRun run) => someRuns.Contains(run);
        bool IsOnSection(SectionRun run) => run.Platform == trip[first].Platform;

        switch (mutation)
        {
            case EnergyMutation.ShiftTrip:
                TripTiming.Shift(plan, trip, seconds);
                break;
            case EnergyMutation.ShiftStart:
                TripTiming.Shift(plan, trip.AsSpan(0, first + 1), seconds);
                break;
            case EnergyMutation.ShiftRest:
                TripTiming.Shift(plan, trip.AsSpan(first), seconds);
                break;
            case EnergyMutation.ShiftStartsOfLine or EnergyMutation.ShiftRestsOfLine:
                ShiftLine(
                    plan,
                    trip[first],
                    seconds,
                    movesStarts: mutation == EnergyMutation.ShiftStartsOfLine,
                    random
                );
                break;
            case EnergyMutation.Pace:
                TripTiming.Lengthen(plan, trip, IsAmongThem, dwellBy: 0, runBy: seconds);
                break;
            case EnergyMutation.PaceOfSection:
                foreach (var anyTrip in window.Trips)
                    TripTiming.Lengthen(plan, anyTrip, IsOnSection, dwellBy: 0, runBy: seconds);
                break;
            case EnergyMutation.TrimDwells:
                TripTiming.Lengthen(plan, trip, IsAmongThem, dwellBy: -Math.Abs(seconds), runBy: 0);
                break;
            case EnergyMutation.Divert when window.Forks.Length > 0:
                Divert(plan, random);
                break;
            case EnergyMutation.ShiftSomeRuns or EnergyMutation.Divert:
                TripTiming.Shift(plan, someRuns, seconds);
                break;
        }
    }

    /// <summary>Shifts the trips that run over the pivot's section, either up to that section or from it on.</summary>
    private void ShiftLine(int[] plan, SectionRun pivot, int seconds, bool movesStarts, RandomStream random)
    {
        var since = random.Chance(ChanceToSpareEarlierTrips) ? pivot.Due : int.MinValue;
        foreach (var trip in window.Trips)
        {
            var at = Array.FindIndex(trip, run => run.Platform == pivot.Platform && run.Due >= since);
            if (at >= 0)
                TripTiming.Shift(plan, movesStarts ? trip.AsSpan(0, at + 1) : trip.AsSpan(at), seconds);
        }
    }

    private void Divert(int[] plan, RandomStream random)
    {
        var fork = random.Pick(window.Forks);
        var change = random.Sign() * random.Between(1, Splits.Whole);
        var rates = random.Chance(ChanceToDivertAllTrains) ? fork : [random.Pick(fork)];
        foreach (var rate in rates)
            plan[rate] += change;
    }
}
