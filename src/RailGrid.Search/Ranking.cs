namespace RailGrid.Search;

/// <summary>NSGA-II's order of merit (Deb et al., 2002): by front, then by room around an individual.</summary>
internal static class Ranking
{
    /// <summary>In a neighbourhood distance, against 1 for the nearer neighbour.</summary>
    private const double FartherNeighbourWeight = 0.25;

    /// <summary>
    /// Non-dominated sorting in O(n log n) (Jensen, 2003). Taken in order of the first objective, an individual is
    /// dominated by a front only if it is by that front's last member, so a binary search finds its place.
    /// </summary>
    public static List<List<Individual>> Fronts(IEnumerable<Individual> individuals)
    {
        var sorted = individuals.ToList();
        sorted.Sort(Individual.Compare);
        var fronts = new List<List<Individual>>();
        for (var i = 0; i < sorted.Count; i++)
        {
            var isCopy = i > 0 && Individual.Compare(sorted[i - 1], sorted[i]) == 0;
            if (isCopy)
                continue;
            var rank = FirstNotDominating(fronts, sorted[i]);
            if (rank == fronts.Count)
                fronts.Add([]);
            fronts[rank].Add(sorted[i]);
        }
        return fronts;
    }

    /// <summary>The best individuals, best first, without copies.</summary>
    /// <param name="room">Scores a front's members, given in order of the first objective. More is better.</param>
    public static List<Individual> Best(
        IEnumerable<Individual> individuals,
        int count,
        Func<List<Individual>, double[]> room
    )
    {
        var best = new List<Individual>(count);
        foreach (var front in Fronts(individuals).TakeWhile(_ => best.Count < count))
        {
            var scores = room(front);
            var roomiestFirst = Enumerable.Range(0, front.Count).OrderByDescending(i => scores[i]);
            best.AddRange(roomiestFirst.Take(count - best.Count).Select(i => front[i]));
        }
        return best;
    }

    /// <summary>The size of the box between a member's two neighbours. The ends have infinite room.</summary>
    public static double[] CrowdingDistances(List<Individual> front)
    {
        var gaps = Gaps(front);
        var distances = new double[front.Count];
        for (var i = 0; i < front.Count; i++)
            distances[i] = IsEnd(front, i) ? double.PositiveInfinity : gaps[i - 1] + gaps[i];
        return distances;
    }

    /// <summary>
    /// The distance to the nearer neighbour counts most, so of two near twins one goes, where crowding distance would
    /// keep both beside a gap. With a reference point, members that do not dominate it have none, unless no member
    /// does.
    /// </summary>
    public static double[] NeighbourhoodDistances(List<Individual> front, Fitness? reference)
    {
        var gaps = Gaps(front);
        var isFavoured = front.ConvertAll(member => reference is not { } point || member.Fitness.Dominates(point));
        var anyIsFavoured = isFavoured.Contains(true);
        double Distance(int i)
        {
            if (anyIsFavoured && !isFavoured[i])
                return 0;
            if (IsEnd(front, i))
                return double.PositiveInfinity;
            return Math.Min(gaps[i - 1], gaps[i]) + FartherNeighbourWeight * Math.Max(gaps[i - 1], gaps[i]);
        }

        return [.. Enumerable.Range(0, front.Count).Select(Distance)];
    }

    /// <summary>At most <paramref name="count"/> members, evenly spaced along a front, both ends among them.</summary>
    public static Individual[] Thin(IReadOnlyList<Individual> front, int count)
    {
        var kept = front.ToList();
        var gaps = Gaps(front).ToList();
        while (kept.Count > Math.Max(2, count))
        {
            var tightest = 1;
            for (var i = 2; i + 1 < kept.Count; i++)
            {
                if (gaps[i - 1] + gaps[i] < gaps[tightest - 1] + gaps[tightest])
                    tightest = i;
            }
            gaps[tightest - 1] += gaps[tightest];
            gaps.RemoveAt(tightest);
            kept.RemoveAt(tightest);
        }
        return [.. kept];
    }

    /// <summary>The distance from each member to the next, with both objectives scaled to the front's range.</summary>
    public static double[] Gaps(IReadOnlyList<Individual> front)
    {
        if (front.Count < 2)
            return [];
        var width = front[^1].Fitness.First - front[0].Fitness.First;
        var height = front[0].Fitness.Second - front[^1].Fitness.Second;
        var gaps = new double[front.Count - 1];
        if (width <= 0)
            return gaps;
        for (var i = 0; i < gaps.Length; i++)
        {
            var left = front[i].Fitness;
            var right = front[i + 1].Fitness;
            gaps[i] = (right.First - left.First) / width + (left.Second - right.Second) / height;
        }
        return gaps;
    }

    private static bool IsEnd(List<Individual> front, int index) => index == 0 || index == front.Count - 1;

    /// <summary>The count of the fronts, if all of them dominate the individual.</summary>
    private static int FirstNotDominating(List<List<Individual>> fronts, Individual individual)
    {
        var low = 0;
        var high = fronts.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (fronts[middle][^1].Fitness.Dominates(individual.Fitness))
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
