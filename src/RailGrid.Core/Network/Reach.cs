using System.Collections;

namespace RailGrid.Core;

/// <summary>Which stations the lines lead to from each, with any number of changes.</summary>
internal sealed class Reach
{
    private readonly BitArray[] reached;

    public Reach(Network network)
    {
        var sections = network.Patterns.SelectMany(pattern => pattern.Sections()).Distinct();
        var next = sections.ToLookup(section => section.From, section => section.To);
        reached = [.. network.Stations.Select((_, origin) => From(origin, next, network.Stations.Length))];
    }

    public bool Joins(int origin, int destination) => reached[origin][destination];

    private static BitArray From(int origin, ILookup<int, int> next, int stations)
    {
        var seen = new BitArray(stations) { [origin] = true };
        var open = new Stack<int>([origin]);
        while (open.TryPop(out var station))
        {
            foreach (var other in next[station].Where(other => !seen[other]))
            {
                seen[other] = true;
                open.Push(other);
            }
        }
        return seen;
    }
}
