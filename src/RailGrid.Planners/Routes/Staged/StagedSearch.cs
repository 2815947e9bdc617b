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
        yield return new Round(
            problem
                .Coverage.Plans(problem.MaxRoutings)
                .Take(MostPlans)
                .Chunk(PlansPerUnit)
                .Select(plans => problem.ScoreStatically.Unit(plans, scores => scored.AddRange(scores.Zip(plans))))
        );

        // The static model knows nothing of conflicts, so its favourite may have no timetable at all.
        chosen = scored.OrderBy(plan => plan.Score).Select(plan => plan.Lines).FirstOrDefault(CanShareOneHeadway)
            ?? throw RoutesSolution.NoPlan(problem, fleetBinds: false, proved: false);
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
        var note =
            $"The routings were fixed first, on static demand{among}: {string.Join(", ", chosen.Select(problem.Rules.LineName))}.";
        return timetabling!.Conclude(complete) with { Method = "staged", Exact = false, Notes = [note] };
    }

    private bool CanShareOneHeadway(int[] lines) =>
        problem
            .Rules.Headways.Reverse()
            .Any(headway =>
                new OffsetSpace(problem.Rules, lines, [.. lines.Select(_ => headway)]).IsCompatible(
                    CancellationToken.None
                )
            );
}
