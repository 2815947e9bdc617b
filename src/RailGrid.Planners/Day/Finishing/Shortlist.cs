using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Chooses which of a front's plans are worth finishing.</summary>
internal static class Shortlist
{
    /// <summary>The recommended plan and the elites, then others spread along the front.</summary>
    public static List<Individual> Of(DayProblem problem, ParetoArchive front, int most)
    {
        var outline = front.Outline();
        var picked = problem
            .Weights.Select(weight => DaySolution.Elite(outline, weight))
            .Prepend(DaySolution.Recommend(problem, outline));
        var wanted = picked.Distinct().Select(index => front.Members[index]).ToList();

        // Two thirds of the rest go where the elites are; the far ends of the front need only be shown.
        var from = wanted.Min(plan => plan.Fitness.First);
        var to = wanted.Max(plan => plan.Fitness.First);
        var between = front.Members.Where(plan => plan.Fitness.First >= from && plan.Fitness.First <= to);
        wanted = [.. wanted.Union(Ranking.Thin([.. between], (most - wanted.Count) * 2 / 3))];
        var spread = wanted.Union(Ranking.Thin(front.Members, most - wanted.Count));
        return [.. spread.Union(front.Members.Count <= most ? front.Members : []).Take(most)];
    }
}
