using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// A job or a sweep on a scenario's folder, read and validated. A laptop and a server go through the same one.
/// </summary>
internal sealed class JobOrder
{
    private readonly ScenarioFolder folder;
    private readonly IPlanner planner;
    private readonly SweepGrid? grid;

    /// <param name="grid">Null for a single job.</param>
    public JobOrder(ScenarioFolder folder, IPlanner planner, SweepGrid? grid)
    {
        this.folder = folder;
        this.planner = planner;
        this.grid = grid;
        Scenario = folder.Read(grid?.Accepted(folder.Settings));
        if (grid is not null)
            return;

        // Refuses bad settings now, without waiting for a silo.
        foreach (var settings in planner.DayByDay(Scenario.Settings).DefaultIfEmpty(Scenario.Settings))
            planner.Pose(Scenario.With(settings));
    }

    public Scenario Scenario { get; }

    public Task<JobRef> Store(IBlobStore store, int seed, JobOrigin? origin = null)
    {
        var submission = new JobSubmission(store, planner, Scenario, folder.Hashes, seed, origin);
        return grid is null ? submission.Single(Scenario.Settings) : submission.Sweep(grid, folder.Settings);
    }
}
