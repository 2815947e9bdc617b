namespace RailGrid.Planners.Day;

/// <summary>
/// The judge's word on a plan in the middle of a search, and its price by its own passengers' routes.
/// </summary>
internal sealed class Verdict(DayProblem problem, int[] genes, TodaysReview? today)
{
    private readonly Sampling sampling = new(problem, Candidate.Of(genes), Sampling.Within(problem, units: 2));
    private OnPaper onPaper = null!;

    public Packed<int> Genes { get; } = Packed.Of(genes);

    /// <summary>Once its units have been accepted, as for <see cref="Minutes"/>.</summary>
    public Reading Reading { get; private set; } = null!;

    /// <summary>The second objective, with nothing counted for serving more passengers than today.</summary>
    public double Minutes
    {
        get
        {
            var minutes = problem.PlansForDelays ? sampling.Estimate(today?.Expected) : onPaper.Minutes;
            return minutes + (today?.Windfall(onPaper.Unserved) ?? 0);
        }
    }

    public IEnumerable<Unit> Units()
    {
        var day = new PricedDay(Genes, Genes, new Prices(0, 0, 0, 0), Leniency.None);
        yield return problem.Search.Read.Unit(day, reading => Reading = reading);
        yield return problem.Search.Judge.Unit(Genes, judged => onPaper = judged);
        foreach (var unit in problem.PlansForDelays ? sampling.Units() : [])
            yield return unit;
    }
}
