using System.Text;
using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>A scenario's blobs, by hash.</summary>
/// <param name="Demand">By day.</param>
/// <param name="Files">The hashes of the files that the blobs were made from, for <c>result.json</c>.</param>
internal sealed record JobInputs(
    string Network,
    string Timetable,
    bool DemandIsDated,
    Dictionary<Days, string> Demand,
    Dictionary<string, string> Files
)
{
    /// <summary>The timetables that its settings name, by those names. Null in a job of an earlier release.</summary>
    public Dictionary<string, string>? Named { get; init; }

    /// <summary>The plans that a sweep's other points offer it.</summary>
    public string[]? Offered { get; init; }

    public IEnumerable<string> Blobs() =>
        [Network, Timetable, .. Demand.Values, .. Named?.Values.AsEnumerable() ?? [], .. Offered ?? []];
}

/// <summary>The submission to a shared farm that a job is part of.</summary>
/// <param name="Owner">Gives it an id of its own, which keeps one cancelling from another's equal job.</param>
/// <param name="Trace">A W3C trace parent, if the submission was traced.</param>
/// <param name="Demand">Where its demand came from, in words.</param>
[GenerateSerializer, Immutable, Alias("job-origin")]
internal sealed record JobOrigin(
    [property: Id(0)] string Owner,
    [property: Id(1)] string? Trace,
    [property: Id(2)] string? Demand = null
);

/// <summary>All that decides a job's result. Stored under its own hash, which is the job's id.</summary>
internal sealed record JobSpec(
    string Problem,
    int Seed,
    Dictionary<string, GivenValue> Settings,
    JobInputs Inputs,
    JobOrigin? Origin,
    int Format = Records.Format
) : IRecord
{
    /// <summary>
    /// Whether it has settings, such as prices, that its <see cref="SearchKey"/> leaves out. They cannot change the
    /// search, but they do change how its plans are judged.
    /// </summary>
    public bool HasOwnClosing() =>
        PlannerCatalogue.Named(Problem).Essentials(new Settings(Settings)).Given.Count < Settings.Count;

    /// <summary>Equal for jobs whose units are interchangeable.</summary>
    public string SearchKey()
    {
        var settings = PlannerCatalogue
            .Named(Problem)
            .Essentials(new Settings(Settings))
            .Without(
                ScenarioSettings.Name,
                ScenarioSettings.Currency,
                ScenarioSettings.DaysPerYear,
                ScenarioSettings.KeptPlans
            );
        var words = settings
            .Given.Select(pair => $"{pair.Key}={pair.Value.Json}")
            .Concat(Inputs.Demand.Values)
            .Concat(Inputs.Named?.Values.AsEnumerable() ?? [])
            .Concat([Problem, $"{Seed}", Inputs.Network, Inputs.Timetable, Build.Id]);
        return ContentAddressing.Hash(Encoding.UTF8.GetBytes(string.Join('\n', words)));
    }
}
