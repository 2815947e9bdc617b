using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// One plan in the making (§3.3). Each window is planned with some time beyond it in view. What leaves within the
/// window is then settled, and the trains and passengers at its end start the next. The plan always keeps the rules to
/// the period's end, so that no window can leave a later one without a way out.
/// </summary>
internal sealed class RollingHorizon
{
    private const int UsualWindow = 1800;
    private readonly EnergyProblem problem;
    private readonly int length;
    private readonly int lookahead;
    private Found? best;

    public RollingHorizon(EnergyProblem problem, double factor)
    {
        var railway = problem.Railway;
        this.problem = problem;
        Factor = factor;
        Prices = problem.Prices(factor);
        length = railway.Scenario.Get(EnergySettings.Window)
            ?? (railway.IsTimetabled ? UsualWindow : railway.End - railway.Start);
        lookahead = railway.Scenario.Get(EnergySettings.Lookahead);
        Windows = (railway.End - railway.Start + length - 1) / length;
        Window = Open(railway.Start, problem.Reference, problem.Crowd);
    }

    /// <summary>On the passengers' weights.</summary>
    public double Factor { get; }

    public Prices Prices { get; }

    public int Windows { get; }

    public Window Window { get; private set; }

    public int[]? BestDecisions => best?.Decisions;

    private int[] Plan => best is null ? Window.Stage.Plan : Window.PlanOf(best.Decisions);

    /// <summary>Of equals, the first stays.</summary>
    public void Offer(Found found) => best = best is null || found.Score < best.Score ? found : best;

    /// <summary>Settles the window with the best plan offered. Returns false if it was the last.</summary>
    public bool MoveOn()
    {
        var rest = Window.Stage with { End = problem.Railway.End };
        var next = Window.Stage.Start + length;
        if (next >= rest.End)
            return false;
        var plan = Plan;
        if (
            best is not null
            && !new Repair(new Window(problem.Railway, rest, problem.Reference, shift: null)).TryMend(plan)
        )
        {
            plan = rest.Plan;
        }
        Window = Open(next, plan, problem.Simulate(rest with { Plan = plan }, until: next).Crowd());
        best = null;
        return true;
    }

    /// <summary>The whole period's plan. Windows that were never searched keep the schedule, mended.</summary>
    public int[] Finish()
    {
        while (MoveOn()) { }
        return Plan;
    }

    private Window Open(int start, int[] plan, Crowd crowd) =>
        problem.Open(new Stage(start, Math.Min(problem.Railway.End, start + length + lookahead), plan, crowd));
}
