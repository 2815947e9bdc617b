using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Gives a candidate its duties, and holds it to every rule.</summary>
internal sealed class DayFinisher(DayProblem problem)
{
    /// <summary>
    /// After this many rounds of aiming lower, a day that is still too full, or loses too much, is given up.
    /// </summary>
    private const int MostReliefs = 8;

    private const int MostReliefsOfASpare = 3;

    /// <summary>Each round aims this much further below the limits.</summary>
    private const double ReliefStep = 0.94;

    /// <summary>In faults. A step that only saves a little could cause a loss where nobody watches.</summary>
    private const double LeastRelief = 0.1;

    public FinishedDay Finish(FinishOrder order, CancellationToken stop)
    {
        if (order is not { Mending: { } mending, Candidate.Genes: { } genes })
            return Check(order.Candidate);
        var most = order.IsSpare ? MostReliefsOfASpare : MostReliefs;
        var reroutes = false;
        for (var round = 0; ; round++)
        {
            genes = Packed.Of(
                problem.Search.Mended(mending with { Genes = genes }, order.IsSpare, reroutes, round, stop)
            );
            stop.ThrowIfCancellationRequested();
            var day = Check(new Candidate(genes));

            // The prices know loads and losses only roughly, so where the judge finds too much, they aim lower.
            if (day.Broken?.Rule is not (LoadRule.RuleName or LossRule.RuleName) || round == most)
                return day;
            reroutes |= day.Broken.Rule == LossRule.RuleName;
            mending = mending with
            {
                Prices = mending.Prices with { LeastGain = LeastRelief * mending.Prices.Fault },
                Leniency = mending.Leniency with { Margin = ReliefStep * mending.Leniency.Margin },
            };
        }
    }

    private FinishedDay Check(Candidate candidate)
    {
        var trips = problem.TripsOf(candidate);
        var circulation = problem.CirculationOf(candidate, trips);
        var judged = problem.Judge(trips, circulation);
        var breaches = problem.Check(judged);
        var broken = breaches.Own.FirstOrDefault();
        var changes = broken is null ? problem.ChangesOf(trips, circulation) : null;
        var description = changes is null ? null : Description.Of(changes);
        if (description is not null && problem.TimedChanges?.Sentence(trips) is { } timed)
            description = description.And(timed);
        var row = judged.Row(changes);
        row.Values[InheritedConflicts.Column] = breaches.Inherited.Count;
        return new FinishedDay(candidate, [.. circulation.EmptyRuns], row, broken, description);
    }
}
