using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>Generates a line for every stretch of a line between two stations where trains can reverse.</summary>
internal static class ShortTurns
{
    /// <summary>
    /// The network's patterns, then the new ones. A line's own ends count as turnbacks; a stretch that is already a
    /// line is skipped.
    /// </summary>
    public static Pattern[] AddTo(Network network)
    {
        var patterns = network.Patterns.ToList();
        var known = patterns.Select(StopsOf).ToHashSet();
        var names = network.Lines().ToHashSet();
        foreach (var line in network.Patterns.GroupBy(pattern => pattern.Line))
        {
            var outward = line.First();
            var back = line.Skip(1).FirstOrDefault();
            foreach (var (first, last) in PairsOfTurnbacks(network, outward))
            {
                string Id(int call) => network.Stations[outward.Calls[call].Station].Id;
                var name = $"{line.Key}-{Id(first)}-{Id(last)}";
                while (names.Contains(name))
                    name += "+";
                var shortTurn = CutBothWays(outward, back, name, first, last);
                if (shortTurn.Select(StopsOf).All(known.Contains))
                    continue;
                known.UnionWith(shortTurn.Select(StopsOf));
                names.Add(name);
                patterns.AddRange(shortTurn);
            }
        }
        return [.. patterns];
    }

    private static string StopsOf(Pattern pattern) => string.Join(' ', pattern.Calls.Select(call => call.Station));

    private static IEnumerable<(int First, int Last)> PairsOfTurnbacks(Network network, Pattern pattern)
    {
        var calls = pattern.Calls;
        bool CanReverse(int call) =>
            call == 0 || call == calls.Length - 1 || network.Stations[calls[call].Station].Turnback;
        int[] turnbacks = [.. Enumerable.Range(0, calls.Length).Where(CanReverse)];
        return from first in turnbacks from last in turnbacks where last > first select (first, last);
    }

    /// <summary>Nothing, if the line has a way back and that does not join the two stations.</summary>
    private static Pattern[] CutBothWays(Pattern outward, Pattern? back, string name, int first, int last)
    {
        if (back is null)
            return [Cut(outward, name, first, last)];
        var turn = Array.FindIndex(back.Calls, call => call.Station == outward.Calls[last].Station);
        if (turn < 0)
            return [];
        var home = Array.FindIndex(back.Calls, turn + 1, call => call.Station == outward.Calls[first].Station);
        if (home < 0)
            return [];
        return [Cut(outward, name, first, last), Cut(back, name, turn, home)];
    }

    private static Pattern Cut(Pattern pattern, string name, int first, int last)
    {
        var departure = pattern.Calls[first].Departure;
        var calls = Array.ConvertAll(pattern.Calls[first..(last + 1)], call => call.Shifted(-departure));
        calls[0] = calls[0] with { Arrival = 0 };
        calls[^1] = calls[^1] with { Departure = calls[^1].Arrival };
        return new Pattern(name, pattern.Direction, calls);
    }
}
