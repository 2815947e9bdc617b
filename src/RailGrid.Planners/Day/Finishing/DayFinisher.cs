using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Gives a candidate its duties, and holds it to every rule.</summary>
internal sealed class DayFinisher(DayProblem problem)
{
    /// <summary>After this many rounds of aiming lower, a day that is still too full is given up.</summary>
    private const int MostReliefs = 8;

    /// <summary>Each round aims this much further below the load limits.</summary>
    private const double ReliefStep = 0.94;

    private readonly Scenario scenario = problem.Scenario;

    public FinishedDay Finish(FinishOrder order, CancellationToken stop)
    {
        if (order is not { Mending: { } mending, Candidate.Genes: { } genes })
            return Check(order.Candidate);
        for (var round = 0; ; round++)
        {
            genes = Packed.Of(problem.Search.Mended(mending with { Genes = genes }, order.IsSpare, round, stop));
            stop.ThrowIfCancellationRequested();
            var day = Check(new Candidate(genes));

            // The prices know loads only roughly, so where the judge finds a train too full, they aim lower.
            if (day.Broken?.Rule != LoadRule.RuleName || round == MostReliefs)
                return day;
            mending = mending with
            {
                Leniency = mending.Leniency with { LoadMargin = ReliefStep * mending.Leniency.LoadMargin },
            };
        }
    }

    private FinishedDay Check(Candidate candidate)
    {
        var trips = problem.TripsOf(candidate);
        var circulation = CirculationOf(candidate, trips);
        var judged = problem.Judge(trips, circulation);
        var broken = problem
            .Days.Zip(judged.Each)
            .SelectMany(day => day.First.Checker.Check(day.Second.AsOperation(Recurrence.Weekly)))
            .FirstOrDefault();
        var changes = broken is null ? problem.ChangesOf(trips, circulation) : null;
        var description = changes is null ? null : Description.Of(changes);
        if (description is not null && problem.TimedChanges?.Sentence(trips) is { } timed)
            description = description with { Sentences = [.. description.Sentences, timed] };
        return new FinishedDay(candidate, [.. circulation.EmptyRuns], judged.Row(changes), broken, description);
    }

    /// <summary>A searched plan has its empty runs already. Today's are found around its trips.</summary>
    private Circulation CirculationOf(Candidate candidate, Trip[] trips)
    {
        var circulator = new Circulator(scenario);
        return candidate.Genes is { } genes
            ? circulator.With(trips, Circulator.Named(problem.Rules.EmptyRuns(genes.ToArray()), trips))
            : circulator.OnTrack(trips, scenario.Get(DaySettings.MaxTrainsets));
    }
}
