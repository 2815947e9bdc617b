using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>A plan has no more lines than <c>routes.max_routings</c>, (21).</summary>
/// <param name="running">The plan's, whether or not they have a trip in the period.</param>
internal sealed class RoutingCountRule(IEnumerable<OfferedLine> running, int most) : IRule
{
    public string Name => "number of routings";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var lines = running.Select(line => line.Name).Distinct().ToList();
        if (lines.Count <= most)
            yield break;
        var names = string.Join(", ", lines);
        yield return new Violation(
            $"{lines.Count} lines run ({names}), and {RoutesSettings.MaxRoutings.InWords} is {most}"
        );
    }
}
