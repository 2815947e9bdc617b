using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>Some line of a plan runs over every section that has a line on the day, (22).</summary>
/// <param name="running">
/// The plan's. Its trips would not do, since a short period may end before a line's first.
/// </param>
internal sealed class CoverageRule(LineLimits limits, IEnumerable<Pattern> running) : IRule
{
    public string Name => "coverage";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var network = operation.Network;
        var ofTheDay = network.Patterns.Where(pattern => limits.Runs(pattern.Line));
        var sections = ofTheDay.SelectMany(pattern => pattern.Sections());
        var served = running.SelectMany(pattern => pattern.Sections());
        foreach (var section in sections.Except(served))
            yield return new Violation($"no line runs from {network.Describe(section)}") { Section = section };
    }
}
