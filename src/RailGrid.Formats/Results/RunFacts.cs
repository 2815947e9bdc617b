using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>How a solution came about.</summary>
/// <param name="Stopped">Why the search ended early; null if it ran its course.</param>
/// <param name="ReusedUnits">Units answered from a checkpoint, or from another job with the same search.</param>
internal sealed record RunFacts(
    string Problem,
    IReadOnlyList<Setting> PlannerSettings,
    Scenario Scenario,
    int Seed,
    IReadOnlyDictionary<string, string> InputHashes,
    long Evaluations,
    double Seconds,
    string? Stopped,
    int ReusedUnits,
    WorkLedger Work
)
{
    public const string OwnDemand = "the scenario's own";

    /// <summary>Those whose demand the scenario has.</summary>
    public Days[] Days { get; init; } = [];

    /// <summary>Where the demand came from, in words.</summary>
    public string Demand { get; init; } = OwnDemand;

    /// <summary>By plan.</summary>
    public Dictionary<string, string> Checksums { get; } = [];
}
