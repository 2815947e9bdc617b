using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A rule, without its violations before a time. What has already happened cannot be mended.</summary>
internal sealed class ExcusedBefore(int start, IRule rule) : IRule
{
    public string Name => rule.Name;

    public IEnumerable<Violation> Check(Operation operation) =>
        rule.Check(operation).Where(violation => violation.Time is null || violation.Time >= start);
}
