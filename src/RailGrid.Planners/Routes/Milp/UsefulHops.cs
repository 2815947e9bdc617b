using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>Which hops get a passenger nearer to a destination. The model lets nobody ride any other.</summary>
internal sealed class UsefulHops(ServiceRules rules)
{
    private readonly TrackGraph track = new(rules.Patterns);
    private readonly Dictionary<int, Dictionary<int, (int Seconds, int Previous)>> quickestFrom = [];

    /// <summary>By pattern and hop.</summary>
    public bool[][] Towards(int destination)
    {
        bool IsUseful(Section hop) => SecondsBetween(hop.To, destination) < SecondsBetween(hop.From, destination);
        return Array.ConvertAll(rules.Patterns, pattern => pattern.Sections().Select(IsUseful).ToArray());
    }

    private int SecondsBetween(int station, int destination)
    {
        if (!quickestFrom.TryGetValue(station, out var ways))
        {
            ways = track.QuickestFrom(station);
            quickestFrom[station] = ways;
        }
        return ways.TryGetValue(destination, out var way) ? way.Seconds : int.MaxValue;
    }
}
