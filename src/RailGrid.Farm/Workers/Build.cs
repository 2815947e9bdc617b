using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Reports;
using RailGrid.Search;

namespace RailGrid.Farm;

/// <summary>
/// Another build may compute other results from the same units, so two never share a job or a checkpoint.
/// </summary>
internal static class Build
{
    private static readonly Type[] OneOfEachPart =
    [
        typeof(Scenario),
        typeof(Fitness),
        typeof(IPlanner),
        typeof(ResultFiles),
        typeof(ResultReport),
        typeof(Build),
    ];

    public static string Id { get; } =
        ContentAddressing.ShortHash(string.Join(' ', OneOfEachPart.Select(type => type.Module.ModuleVersionId)));
}

/// <summary>No worker that can take work is of the build that a job was made for.</summary>
internal sealed class BuildGoneException() : Exception("the job's build of RailGrid has left the farm");
