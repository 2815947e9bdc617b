using System.Text.Json;
using RailGrid.Core;
using RailGrid.Planners;
using RailGrid.Search;

namespace RailGrid.Farm;

/// <summary>A scenario's blobs, by hash.</summary>
/// <param name="Demand">By day.</param>
/// <param name="Files">The hashes of the files that the blobs were made from, for <c>result.json</c>.</param>
internal sealed record JobInputs(string Network, string Timetable, bool DemandIsDated, Dictionary<Days, string> Demand, Dictionary<string, string> Files);

/// <summary>All that decides a job's result. Stored under its own hash, which is the job's id.</summary>
internal sealed record JobSpec(string Problem, int Seed, Dictionary<string, GivenValue> Settings, JobInputs Inputs)
{
    private const int CurrentFormat = 1;

    /// <summary>Another build may compute other results from the same units, so its checkpoints are not reused.</summary>
    private static readonly Guid[] Build = [.. new[] { typeof(Scenario), typeof(Fitness), typeof(IPlanner) }.Select(type => type.Module.ModuleVersionId)];

    public int Format { get; init; } = CurrentFormat;

    public static JobSpec Unpack(byte[] blob) => JsonSerializer.Deserialize<JobSpec>(blob) is { Format: <= CurrentFormat } spec
        ? spec
        : throw new InvalidDataException("the job was stored by a newer RailGrid");

    public byte[] Pack() => JsonSerializer.SerializeToUtf8Bytes(this);

    /// <summary>Equal for jobs whose units are interchangeable.</summary>
    public string SearchKey()
    {
        var settings = PlannerCatalogue.Named(Problem).Essentials(new Settings(Settings)).Without(ScenarioSettings.Name);
        var words = settings.Given.Select(pair => $"{pair.Key}={pair.Value.Json}")
            .Concat(Inputs.Demand.Values).Concat([Problem, $"{Seed}", Inputs.Network, Inputs.Timetable, .. Build.Select(id => $"{id}")]);
        return ContentAddressing.Hash(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', words)));
    }
}
