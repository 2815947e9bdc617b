using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// Planning as it is usually done, for comparison: first the routings from static demand, then their timetable.
/// </summary>
internal sealed class StagedSearch(RoutesProblem problem, int seed) : ISearch
{
    private const int MostPlans = 2000;
    private const int PlansPerUnit = 20;
    private readonly List<(double Score, int[] Lines)> scored = [];
    private ISearch? timetabling;
    private int[] chosen = [];

    public SearchStatus Status => timetabling?.Status ?? new("choosing routings", 0, 0, 0);

    public IEnumerable<Round> Rounds()
    {
        var batches = problem.Coverage.Plans(problem.MaxRoutings).Take(MostPlans).Chunk(PlansPerUnit);
        yield return new Round(batches.Select(ScoringUnit));

        // The static model knows nothing of conflicts, so its favourite may have no timetable at all.
        var bestFirst = scored.OrderBy(plan => plan.Score).Select(plan => plan.Lines);
        if (bestFirst.FirstOrDefault(CanShareOneHeadway) is not { } lines)
            throw RoutesSolution.NoPlan(problem, fleetBinds: false, proved: false);
        chosen = lines;
        var size = SearchSize.Estimate(problem, chosen);
        timetabling = size.IsTooLarge
            ? new Evolution(problem, size, seed, chosen)
            : new Enumeration(problem, [chosen], size);
        foreach (var round in timetabling.Rounds())
            yield return round;
    }

    public Solution Conclude(bool complete)
    {
        var among = scored.Count < MostPlans ? "" : $", from the {MostPlans:N0} smallest routing plans";
        var names = string.Join(", ", chosen.Select(problem.Rules.LineName));
        var note = $"The routings were fixed first, on static demand{among}: {names}.";
        return timetabling!.Conclude(complete) with { Method = "staged", Exact = false, Notes = [note] };
    }

    private Unit ScoringUnit(int[][] plans) =>
        problem.ScoreStatically.Unit(plans, scores => scored.AddRange(scores.Zip(plans)));

    private bool CanShareOneHeadway(int[] lines)
    {
        foreach (var headway in problem.Rules.Headways.OrderDescending())
        {
            var space = new OffsetSpace(problem.Rules, lines, Array.ConvertAll(lines, _ => headway));
            if (space.IsCompatible(CancellationToken.None))
                return true;
        }
        return false;
    }
}
