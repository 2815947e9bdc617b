using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>Some line of a plan runs over every section of the network, (22).</summary>
/// <param name="running">
/// The plan's. Its trips would not do, since a short period may end before a line's first.
/// </param>
internal sealed class CoverageRule(IEnumerable<Pattern> running) : IRule
{
    public string Name => "coverage";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var network = operation.Network;
        var sections = network.Patterns.SelectMany(pattern => pattern.Sections());
        var served = running.SelectMany(pattern => pattern.Sections());
        foreach (var section in sections.Except(served))
            yield return new Violation($"no line runs from {network.Describe(section)}") { Section = section };
    }
}
