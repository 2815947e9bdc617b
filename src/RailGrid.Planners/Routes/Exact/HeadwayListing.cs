using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>One headway for each line of a routing plan.</summary>
/// <param name="Timetables">How many conflict-free timetables it has.</param>
/// <param name="Ideal">None of them is cheaper, and none better for passengers.</param>
internal sealed record HeadwayCombination(int[] Lines, int[] Headways, double Timetables, Fitness Ideal);

/// <summary>
/// The routing-plan unit: lists a plan's compatible headway combinations, and drops those that the bound rules out.
/// </summary>
internal sealed class HeadwayListing(RoutesProblem problem, HeadwayListing.Order order, CancellationToken stop)
{
    /// <summary>Keeps the reply small and the unit short; the coordinator asks again for the rest.</summary>
    private const int PageSize = 200;
    private readonly ServiceRules rules = problem.Rules;
    private readonly ParetoArchive known = ParetoArchive.FromOutline(order.Front);
    private readonly int[] headways = new int[order.Lines.Length];
    private readonly List<HeadwayCombination> open = [];
    private readonly List<HeadwayCombination> dropped = [];

    /// <param name="After">Where the last page ended; empty for the first.</param>
    internal sealed record Order(int[] Lines, int[] After, Fitness[] Front);

    /// <param name="Probe">
    /// One timetable of each open combination, which gives the bound a front to prune against early.
    /// </param>
    /// <param name="After">Null if the plan has no more combinations.</param>
    internal sealed record Result(
        HeadwayCombination[] Open,
        OffsetSearch.Result Probe,
        int[]? After,
        bool PlanDropped,
        int Dropped,
        double DroppedTimetables
    );

    public static Result Run(RoutesProblem problem, Order order, CancellationToken stop) =>
        new HeadwayListing(problem, order, stop).Run();

    private Result Run()
    {
        var planDropped = IsDominated(Ideal(Repeat(rules.Headways[^1]), Repeat(rules.Headways[0])));
        var finished = planDropped || Extend(0);
        OffsetSearch.Slice[] probes =
        [
            .. open.Select(combination => new OffsetSearch.Slice(
                combination.Lines,
                combination.Headways,
                [],
                FirstOnly: true
            )),
        ];
        return new Result(
            [.. open],
            OffsetSearch.Run(problem, new(probes, order.Front), stop),
            finished ? null : headways,
            planDropped,
            dropped.Count,
            dropped.Sum(combination => combination.Timetables)
        );
    }

    private int[] Repeat(int headway) => [.. order.Lines.Select(_ => headway)];

    /// <summary>
    /// Adds one line at a time, so that an incompatible pair is found once and not under every other line's headways.
    /// </summary>
    private bool Extend(int line)
    {
        foreach (var headway in rules.Headways)
        {
            headways[line] = headway;
            var sofar = headways.AsSpan(0, line + 1);
            var isLast = line + 1 == headways.Length;
            if (order.After.Length > 0 && sofar.SequenceCompareTo(order.After.AsSpan(0, line + 1)) < (isLast ? 1 : 0))
                continue;
            var space = new OffsetSpace(rules, order.Lines, sofar);
            if (!space.IsCompatible(stop))
                continue;
            if (isLast)
            {
                var combination = new HeadwayCombination(
                    order.Lines,
                    [.. headways],
                    space.Count(stop),
                    Ideal(headways, headways)
                );
                (IsDominated(combination.Ideal) ? dropped : open).Add(combination);
            }
            if (isLast ? open.Count + dropped.Count == PageSize : !Extend(line + 1))
                return false;
        }
        return true;
    }

    private bool IsDominated(Fitness ideal) => known.BestWithin(ideal.First) < ideal.Second;

    /// <summary>
    /// The cost at the longest headways and latest offsets, and the bound on passenger time at the shortest.
    /// </summary>
    private Fitness Ideal(int[] longest, int[] shortest) =>
        new(rules.TrainMinutes(Services(longest)), problem.Bound.Least(Services(shortest)));

    private Service[] Services(int[] chosen) =>
        [
            .. order.Lines.SelectMany(
                (line, i) => rules.Lines[line].Select(pattern => new Service(pattern, chosen[i], chosen[i]))
            ),
        ];
}
