using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// A rule that each run of the period keeps by itself. It reads the plan, since trips know nothing of limits and loads.
/// </summary>
internal abstract class RunRule(Railway railway, int[] plan) : IRule
{
    /// <summary>For the rounding errors of metres, passengers and seconds that are not whole.</summary>
    protected const double Tolerance = 1e-6;

    public abstract string Name { get; }

    protected Railway Railway => railway;

    protected int[] Plan => plan;

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var run in railway.PlannedRuns)
        {
            if (FaultOf(run) is not { } fault)
                continue;
            yield return new Violation($"{railway.Describe(run)} {fault}", railway.WorkingOf(run).Scheduled.Name)
            {
                Section = railway.SectionOf(run),
                Time = plan[run.Departure],
            };
        }
    }

    /// <summary>What is wrong, in words that follow the run's name. Null if nothing is.</summary>
    protected abstract string? FaultOf(SectionRun run);
}
