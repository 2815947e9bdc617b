using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The exact front: routing plans, then their headway combinations, then every first departure that the bound leaves
/// open.
/// </summary>
internal sealed class Enumeration(RoutesProblem problem, IEnumerable<int[]> routingPlans, SearchSize size) : ISearch
{
    /// <summary>
    /// Long enough to dwarf a grain call, short enough that no thread waits long at the end of a round.
    /// </summary>
    private const double UnitSeconds = 0.16;
    private const int UnitsPerRound = 512;
    private const int MostPlansPerRound = 256;
    private readonly ParetoArchive front = new();
    private long evaluations;
    private long plans;
    private long plansDropped;
    private long combinations;
    private long combinationsDropped;
    private double listed;
    private double settled;
    private double timetablesDropped;
    private bool fleetBinds;
    private bool allListed;

    public SearchStatus Status =>
        new SearchStatus(
            "enumerating",
            Math.Min(1, settled / Math.Max(1, allListed ? listed : Math.Max(listed, size.Timetables))),
            evaluations,
            front.Members.Count,
            Note: size.IsTooLarge ? $"Going ahead, though {size.Describe()}." : null
        ).With(front);

    public IEnumerable<Round> Rounds()
    {
        using var unlisted = routingPlans.GetEnumerator();
        var pages = new Queue<(int[] Lines, int[] After)>();
        var open = new List<HeadwayCombination>();

        // Rounds of listing start small and double, so that later plans meet a front that can rule them out.
        for (var width = 2; !allListed; width = Math.Min(2 * width, MostPlansPerRound))
        {
            for (; pages.Count < width && unlisted.MoveNext(); plans++)
                pages.Enqueue((unlisted.Current, []));
            allListed = pages.Count == 0;
            var round = new Round(pages.Select(page => List(page.Lines, page.After, pages, open)));
            pages.Clear();
            if (!allListed)
                yield return round;
            if (!allListed && open.Count < 16 * MostPlansPerRound)
                continue;
            foreach (var units in Batches(open).Chunk(UnitsPerRound))
                yield return new Round(units);
            open.Clear();
        }
        if (front.Members.Count == 0)
            throw RoutesSolution.NoPlan(problem, fleetBinds, proved: true);
    }

    public Solution Conclude(bool complete) =>
        RoutesSolution.Of(problem, front.Members, exact: complete) with
        {
            Method = "enumerate",
            Details = new()
            {
                ["routing_plans"] = plans,
                ["routing_plans_dropped"] = plansDropped,
                ["headway_combinations"] = combinations,
                ["headway_combinations_dropped"] = combinationsDropped,
                ["timetables"] = listed,
                ["timetables_dropped"] = timetablesDropped,
            },
        };

    private Unit List(int[] lines, int[] after, Queue<(int[], int[])> pages, List<HeadwayCombination> open) =>
        problem.ListHeadways.Unit(new(lines, after, front.Outline()), result =>
        {
            Merge(result.Probe);
            open.AddRange(result.Open);
            if (result.After is not null)
                pages.Enqueue((lines, result.After));
            plansDropped += result.PlanDropped ? 1 : 0;
            combinations += result.Open.Length + result.Dropped;
            listed += result.Open.Sum(combination => combination.Timetables) + result.DroppedTimetables;
            Drop(result.Dropped, result.DroppedTimetables);
        });

    /// <summary>
    /// Units of about equal work: a large combination is split, and tiny ones are batched. Lazy, so each round prunes
    /// with the newest front.
    /// </summary>
    private IEnumerable<Unit> Batches(List<HeadwayCombination> open)
    {
        var target = Math.Max(8, UnitSeconds / size.SecondsEach);
        var slices = new List<OffsetSearch.Slice>();
        var timetables = 0.0;
        foreach (
            var combination in open.OrderBy(combination =>
                    combination.Ideal.Second / front.BestWithin(combination.Ideal.First)
                )
                .ToList()
        )
        {
            if (front.BestWithin(combination.Ideal.First) < combination.Ideal.Second)
            {
                Drop(1, combination.Timetables);
                continue;
            }
            foreach (
                var (prefix, share) in new OffsetSpace(problem.Rules, combination.Lines, combination.Headways).Split(
                    combination.Timetables / target
                )
            )
            {
                slices.Add(new(combination.Lines, combination.Headways, prefix));
                if ((timetables += share * combination.Timetables) < target)
                    continue;
                yield return Search([.. slices], timetables);
                slices = [];
                timetables = 0;
            }
        }
        if (slices.Count > 0)
            yield return Search([.. slices], timetables);
    }

    private Unit Search(OffsetSearch.Slice[] slices, double timetables) =>
        problem.SearchOffsets.Unit(new(slices, front.Outline()), result =>
        {
            Merge(result);
            settled += timetables;
        });

    private void Merge(OffsetSearch.Result result)
    {
        front.AddAll(result.Front);
        evaluations += result.Evaluations;
        fleetBinds |= result.FleetBinds;
    }

    private void Drop(int count, double timetables) =>
        (combinationsDropped, timetablesDropped, settled) = (
            combinationsDropped + count,
            timetablesDropped + timetables,
            settled + timetables
        );
}
