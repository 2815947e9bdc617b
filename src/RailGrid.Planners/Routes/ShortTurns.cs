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
            int[] ends =
            [
                .. Enumerable
                    .Range(0, outward.Calls.Length)
                    .Where(i =>
                        i == 0 || i == outward.Calls.Length - 1 || network.Stations[outward.Calls[i].Station].Turnback
                    ),
            ];
            foreach (
                var (first, last) in ends.SelectMany(first =>
                    ends.Where(last => last > first).Select(last => (first, last))
                )
            )
            {
                var from = outward.Calls[first].Station;
                var to = outward.Calls[last].Station;
                var name = $"{line.Key}-{network.Stations[from].Id}-{network.Stations[to].Id}";
                while (names.Contains(name))
                    name += "+";
                List<Pattern> stretch = [Cut(outward, name, first, last)];
                if (back is not null)
                {
                    var turn = Array.FindIndex(back.Calls, call => call.Station == to);
                    var home = turn < 0 ? -1 : Array.FindIndex(back.Calls, turn + 1, call => call.Station == from);
                    if (home < 0)
                        continue;
                    stretch.Add(Cut(back, name, turn, home));
                }
                if (stretch.TrueForAll(pattern => known.Contains(StopsOf(pattern))))
                    continue;
                known.UnionWith(stretch.Select(StopsOf));
                names.Add(name);
                patterns.AddRange(stretch);
            }
        }
        return [.. patterns];
    }

    private static string StopsOf(Pattern pattern) => string.Join(' ', pattern.Calls.Select(call => call.Station));

    private static Pattern Cut(Pattern pattern, string name, int first, int last)
    {
        Call[] calls =
        [
            .. pattern.Calls[first..(last + 1)].Select(call => call.Shifted(-pattern.Calls[first].Departure)),
        ];
        (calls[0], calls[^1]) = (calls[0] with { Arrival = 0 }, calls[^1] with { Departure = calls[^1].Arrival });
        return new Pattern(name, pattern.Direction, calls);
    }
}
