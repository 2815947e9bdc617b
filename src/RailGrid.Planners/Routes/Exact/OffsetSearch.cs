using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The headway-combination unit: scores every timetable of some slices with the kernel. Any that could be on the front,
/// given the kernel's rounding, is then scored by the judge, so the front is the judge's own.
/// </summary>
internal sealed class OffsetSearch(RoutesProblem problem, TimetableScorer scorer, Fitness[] front)
{
    /// <summary>For each cost, a passenger time that some timetable is known to reach.</summary>
    private readonly ParetoArchive ceiling = ParetoArchive.FromOutline(front);
    private readonly List<Individual> contenders = [];
    private long evaluations;
    private bool fleetBinds;

    /// <summary>The timetables of one combination whose first offsets are <paramref name="Prefix"/>.</summary>
    internal sealed record Slice(int[] Lines, int[] Headways, int[] Prefix, bool FirstOnly = false);

    internal sealed record Order(Slice[] Slices, Fitness[] Front);

    /// <param name="FleetBinds">Some timetable was passed over for needing too many trainsets.</param>
    internal sealed record Result(Individual[] Front, long Evaluations, bool FleetBinds);

    public static Result Run(RoutesProblem problem, Order order, CancellationToken stop) =>
        problem.Scorers.Use(scorer => new OffsetSearch(problem, scorer, order.Front).Run(order.Slices, stop));

    private Result Run(Slice[] slices, CancellationToken stop)
    {
        foreach (var slice in slices)
        {
            new OffsetSpace(problem.Rules, slice.Lines, slice.Headways).ForEach(slice.Prefix, services =>
            {
                Score(services);
                return !slice.FirstOnly;
            }, stop);
        }

        var judged = new ParetoArchive();
        foreach (var contender in contenders.Where(CouldBeOnFront))
        {
            stop.ThrowIfCancellationRequested();
            judged.Add(problem.Judge(contender.Genes));
        }
        return new Result([.. judged.Members], evaluations, fleetBinds);
    }

    private bool CouldBeOnFront(Individual contender) => contender.Fitness.Second <= ceiling.BestWithin(contender.Fitness.First);

    private void Score(ReadOnlySpan<Service> services)
    {
        scorer.Lay(services);
        if (scorer.ExcessTrainsets() > 0)
        {
            fleetBinds = true;
            return;
        }
        evaluations++;
        var (cost, minutes, tolerance) = (problem.Rules.TrainMinutes(services), scorer.PassengerMinutes(), scorer.Tolerance);
        if (minutes - tolerance > ceiling.BestWithin(cost)) return;
        contenders.Add(new Individual(Service.Encode(services.ToArray()), new Fitness(cost, minutes - tolerance)));
        ceiling.Add(new Individual([], new Fitness(cost, minutes + tolerance)));
    }
}
