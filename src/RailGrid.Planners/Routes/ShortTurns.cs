using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>Generates a line for every stretch of a line between two stations where trains can reverse.</summary>
internal sealed class ShortTurns(Scenario scenario)
{
    private readonly Network network = scenario.Network;
    private readonly Fleets fleets = scenario.Operating.Fleets;

    /// <summary>
    /// Only its line tells a reader of <c>timetable.csv</c> a trip's tracks and fleet. So where there is a choice of
    /// either, a short turn's trips run as parts of its parent, and not under a name that <c>lines.csv</c> lacks.
    /// </summary>
    private bool RunsAsParent => fleets.All.Length > 1 || network.Patterns.Any(pattern => pattern.Tracks is not null);

    /// <summary>
    /// A line's own ends count as turnbacks. A stretch that is already a line, on the same tracks and with the same
    /// fleet, is skipped.
    /// </summary>
    public List<OfferedLine> Of(OfferedLine[] listed)
    {
        var generated = new List<OfferedLine>();
        var known = listed.SelectMany(line => line.Patterns).Select(Identity).ToHashSet();
        var names = network.Lines().ToHashSet();
        foreach (var line in listed)
        {
            var outward = line.Patterns[0];
            var back = line.Patterns.ElementAtOrDefault(1);
            var variant = 0;
            foreach (var (first, last) in PairsOfTurnbacks(outward))
            {
                var parts = CutBothWays(outward, back, first, last);
                if (parts.Select(Identity).All(known.Contains))
                    continue;
                known.UnionWith(parts.Select(Identity));

                string Id(int call) => network.Stations[outward.Calls[call].Station].Id;
                var name = $"{line.Name}-{Id(first)}-{Id(last)}";
                while (!names.Add(name))
                    name += "+";
                variant++;
                Pattern Named(Pattern part) =>
                    RunsAsParent ? part with { Variant = variant } : part with { Line = name };
                generated.Add(new OfferedLine(name, line.Name, Array.ConvertAll(parts, Named)));
            }
        }
        return generated;
    }

    /// <summary>The track by which the first call is reached is no part of a pattern's way.</summary>
    private (Fleet Fleet, string Stops, string Tracks) Identity(Pattern pattern)
    {
        var tracks = Enumerable.Range(1, pattern.Calls.Length - 1).Select(call => pattern.Tracks?[call]);
        return (fleets.Of(pattern), string.Join(' ', pattern.Stations()), string.Join('\n', tracks));
    }

    private IEnumerable<(int First, int Last)> PairsOfTurnbacks(Pattern pattern)
    {
        var calls = pattern.Calls;
        bool CanReverse(int call) =>
            call == 0 || call == calls.Length - 1 || network.Stations[calls[call].Station].Turnback;
        int[] turnbacks = [.. Enumerable.Range(0, calls.Length).Where(CanReverse)];
        return from first in turnbacks from last in turnbacks where last > first select (first, last);
    }

    /// <summary>Nothing, if the line has a way back and that does not join the two stations.</summary>
    private static Pattern[] CutBothWays(Pattern outward, Pattern? back, int first, int last)
    {
        if (back is null)
            return [outward.Part(first, last)];
        var turn = Array.FindIndex(back.Calls, call => call.Station == outward.Calls[last].Station);
        if (turn < 0)
            return [];
        var home = Array.FindIndex(back.Calls, turn + 1, call => call.Station == outward.Calls[first].Station);
        if (home < 0)
            return [];
        return [outward.Part(first, last), back.Part(turn, home)];
    }
}
