using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// A job or a sweep on a scenario's folder, read and validated. A laptop and a server go through the same one.
/// </summary>
internal sealed class JobOrder
{
    private const int SampledPoints = 8;
    private readonly ScenarioFolder folder;
    private readonly IPlanner planner;
    private readonly SweepGrid? grid;
    private readonly Lazy<JobSize> size;

    /// <param name="grid">Null for a single job.</param>
    public JobOrder(ScenarioFolder folder, IPlanner planner, SweepGrid? grid)
    {
        this.folder = folder;
        this.planner = planner;
        this.grid = grid;
        var accepted = grid?.Accepted(folder.Settings);
        Scenario = folder.Read(accepted);

        // Posing a single job refuses its bad settings now, without waiting for a silo.
        var searches = accepted is null ? Searches(folder.Settings) : [];
        size = new(() => accepted is null ? JobSize.Of(1, searches, 1) : SizeOfSweep(accepted));
    }

    public Scenario Scenario { get; }

    public JobSize Size => size.Value;

    public Task<JobRef> Store(IBlobStore store, int seed, JobOrigin? origin = null)
    {
        var submission = new JobSubmission(store, planner, Scenario.AsGiven(), folder.Hashes, seed, origin);
        return grid is null ? submission.Single(folder.Settings) : submission.Sweep(grid, folder.Settings);
    }

    private List<(IProblem Problem, Settings Settings)> Searches(Settings point) =>
        [.. planner.DayByDay(point).DefaultIfEmpty(point).Select(own => (planner.Take(Scenario.Under(own)), own))];

    /// <summary>From a few points, which are taken evenly from the first to the last.</summary>
    private JobSize SizeOfSweep(List<Settings> accepted)
    {
        var searches = new List<(IProblem Problem, Settings Settings)>();
        var sampled = 0;
        var wanted = Math.Min(SampledPoints, accepted.Count);
        for (var sample = 0; sample < wanted; sample++)
        {
            try
            {
                searches.AddRange(Searches(accepted[sample * (accepted.Count - 1) / Math.Max(1, wanted - 1)]));
                sampled++;
            }
            catch (Exception error) when (error is InputException or InfeasibleException)
            {
                // The point will fail by itself, and the others still run.
            }
        }
        return JobSize.Of(grid!.Points.Count, searches, sampled);
    }
}
