using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Simulated annealing on one draft, pricing each move by the change that it makes.</summary>
internal sealed class Annealer(Draft draft)
{
    /// <summary>While a day has faults, up to this share of the moves start at one.</summary>
    private const double FaultShare = 0.3;

    /// <summary>A fault that this many moves do not mend is left until the faults are next listed.</summary>
    private const int MovesAtAFault = 150;

    /// <summary>The mender gives up after this many rounds without fewer faults than ever.</summary>
    private const int MostIdleRounds = 20;

    /// <summary>A fault that outlasts a round counts this much more, until its neighbours give way.</summary>
    private const double Insistence = 1.4;

    /// <summary>Several moves in a row find their boards in the cache, which saves a third of their time.</summary>
    private const int StepsAtASpot = 16;

    public MoveSet Moves { get; } = new(draft);

    public Metropolis Metropolis { get; } = new(draft);

    /// <summary>Each step spends one evaluation.</summary>
    public void Walk(int steps, Prices prices, RandomStream random, CancellationToken stop)
    {
        var faults = OwnFaults(insistence: 1);
        var share = Math.Min(FaultShare, (double)faults.Count * MovesAtAFault / Math.Max(1, steps));
        for (
            var left = steps;
            left > 0 && draft.Movable.Count > 0 && !stop.IsCancellationRequested;
            left -= StepsAtASpot
        )
        {
            var train = random.Pick(draft.Movable);
            Metropolis.IsAtAFault = share > 0 && random.Chance(share);
            var spot = Metropolis.IsAtAFault ? random.Pick(faults) : new Spot(train.Course, train.Departure);
            Visit(spot, Math.Min(left, StepsAtASpot), prices, random);
        }
    }

    /// <summary>Works on the faults alone until none is left, or it gets no further.</summary>
    /// <param name="mostSteps">The day may then still have some.</param>
    public void Mend(int mostSteps, Prices prices, RandomStream random, CancellationToken stop) =>
        Mend(mostSteps, prices, random, Insistence, stop);

    /// <param name="insistence">1 leaves the draft's prices as they were.</param>
    public void Mend(int mostSteps, Prices prices, RandomStream random, double insistence, CancellationToken stop)
    {
        var fewest = int.MaxValue;
        for (var idle = 0; idle < MostIdleRounds && mostSteps > 0 && !stop.IsCancellationRequested; idle++)
        {
            var faults = OwnFaults(insistence);
            if (faults.Count == 0 && (draft.Part != DayPart.Whole || draft.Total().Roughness <= 0))
                return;
            if (faults.Count == 0)
            {
                // Roughness is no one train's fault, and only the whole day's is limited.
                prices = prices with { Roughness = Insistence * prices.Roughness };
                faults = [.. draft.Movable.Select(train => new Spot(train.Course, train.Departure))];
                mostSteps -= Work(faults, Math.Min(mostSteps, 10 * faults.Count), prices, random);
                continue;
            }
            if (faults.Count < fewest)
                idle = 0;
            fewest = Math.Min(fewest, faults.Count);
            mostSteps -= Work(
                faults,
                Math.Min(mostSteps / 8 + 1, MovesAtAFault * (faults.Count + idle)),
                prices,
                random
            );
        }
    }

    private int Work(List<Spot> spots, int steps, Prices prices, RandomStream random)
    {
        Metropolis.IsAtAFault = true;
        for (var step = 0; step < steps && spots.Count > 0; step += StepsAtASpot)
            Visit(random.Pick(spots), StepsAtASpot, prices, random);
        return Math.Max(1, steps);
    }

    private void Visit(Spot spot, int steps, Prices prices, RandomStream random)
    {
        for (var step = 0; step < steps; step++)
            Step(Moves.At(spot), prices, random);
    }

    private void Step(Train train, Prices prices, RandomStream random)
    {
        if (Moves.Make(Moves.PickKind(random), train, random))
            Metropolis.Decide(prices, random);
    }

    /// <summary>Those that this part's trains can do something about.</summary>
    private List<Spot> OwnFaults(double insistence)
    {
        var part = draft.Part;
        var spots = draft.Faults(insistence);
        Metropolis.Recount();
        return spots.FindAll(spot => draft.Pricing.Has(spot.Course) && part.Hours.Contains(spot.Departure));
    }
}
