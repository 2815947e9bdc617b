using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>A line that a plan may run: one of <c>lines.csv</c>, or a short turn of one.</summary>
/// <param name="Parent">The line of <c>lines.csv</c> whose fleet and limits it has; itself, if it is one.</param>
/// <param name="Patterns">One for each direction.</param>
internal sealed record OfferedLine(string Name, string Parent, Pattern[] Patterns)
{
    /// <summary>Those that run on the scenario's day, then any generated ones.</summary>
    public static OfferedLine[] All(Scenario scenario)
    {
        var limits = scenario.Operating.LineLimits;
        OfferedLine[] listed =
        [
            .. from pattern in scenario.Network.Patterns
            group pattern by pattern.Line into line
            where limits.Runs(line.Key)
            select new OfferedLine(line.Key, line.Key, [.. line]),
        ];
        if (listed.Length == 0)
        {
            throw new InputException(
                new(LineLimits.Shape.File),
                $"no line runs on {Week.Format(scenario.Day)}",
                $"Add that day to the days of a line, or change {ScenarioSettings.Day.Named}"
            );
        }
        return scenario.Get(RoutesSettings.Generate) ? [.. listed, .. new ShortTurns(scenario).Of(listed)] : listed;
    }
}
