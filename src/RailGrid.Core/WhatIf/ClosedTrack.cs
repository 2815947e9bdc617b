namespace RailGrid.Core;

/// <summary>What is left of a line in one direction, on one side of a closure.</summary>
/// <param name="Offset">Seconds from the whole line's departure to its own.</param>
internal sealed record LinePart(Pattern Whole, Pattern Part, int Offset);

/// <summary>A closed stretch, and how it cuts lines and trips. Trains turn at the last turnback before it.</summary>
internal sealed class ClosedTrack
{
    private readonly Network network;
    private readonly HashSet<Section> closed;
    private readonly HashSet<int> turnbacks;

    public ClosedTrack(Network network, int one, int other)
    {
        this.network = network;
        closed =
        [
            .. network
                .Patterns.SelectMany(pattern => Between(pattern, one, other))
                .Select(section => section.EitherWay()),
        ];

        // Trains already turn wherever a line ends.
        var ends = network.Patterns.SelectMany(pattern =>
            new[] { pattern.Calls[0].Station, pattern.Calls[^1].Station }
        );
        turnbacks =
        [
            .. ends,
            .. Enumerable.Range(0, network.Stations.Length).Where(station => network.Stations[station].Turnback),
        ];

        var taken = network.Lines().ToHashSet();
        foreach (var line in network.Patterns.GroupBy(pattern => pattern.Line))
        {
            if (line.SelectMany(pattern => pattern.Sections()).Any(section => closed.Contains(section.EitherWay())))
                Parts[line.Key] = Cut([.. line], taken);
        }
    }

    public bool IsEmpty => closed.Count == 0;

    /// <summary>Of each line that is cut. One with no two turnbacks on either side has none.</summary>
    public OrderedDictionary<string, LinePart[]> Parts { get; } = [];

    /// <summary>The lines that run in place of one.</summary>
    public string[] LinesOf(string line) =>
        Parts.TryGetValue(line, out var parts) ? [.. parts.Select(part => part.Part.Line).Distinct()] : [line];

    /// <summary>The same train, turned short. Its first part keeps its name.</summary>
    public IEnumerable<Trip> Cut(Trip trip)
    {
        bool IsClosed(int hop) =>
            network
                .Track.PassagesOf(trip with { Calls = trip.Calls[hop..(hop + 2)], Tracks = null })
                .Any(passage => closed.Contains(passage.Track.Section.EitherWay()));
        var pieces = Pieces(trip.Calls, IsClosed).SelectMany(piece => OnItsLine(trip, piece)).ToList();
        foreach (var (number, (line, piece)) in pieces.Index())
        {
            var calls = trip.Calls[piece];
            if (piece.Start.Value > 0)
                calls[0] = calls[0] with { Arrival = calls[0].Departure };
            if (piece.End.Value < trip.Calls.Length)
                calls[^1] = calls[^1] with { Departure = calls[^1].Arrival };
            var name = number == 0 ? trip.Name : $"{trip.Name}~{number + 1}";
            yield return trip with
            {
                Name = name,
                Line = line,
                Calls = calls,
                Tracks = trip.Tracks?[piece],
            };
        }
    }

    /// <summary>On a loop, the shorter way round.</summary>
    private static Section[] Between(Pattern pattern, int one, int other)
    {
        var stations = pattern.Stations();
        var first = Math.Min(Array.IndexOf(stations, one), Array.IndexOf(stations, other));
        var last = Math.Max(Array.IndexOf(stations, one), Array.IndexOf(stations, other));
        if (first < 0)
            return [];
        var sections = pattern.Sections().ToArray();
        var isOtherWayRound = stations[0] == stations[^1] && 2 * (last - first) > sections.Length;
        return isOtherWayRound ? [.. sections[..first], .. sections[last..]] : sections[first..last];
    }

    /// <summary>The runs of calls between closed hops, each drawn back from them to a turnback.</summary>
    private IEnumerable<Range> Pieces(Call[] calls, Func<int, bool> isClosedAfter)
    {
        bool CanTurn(int call) => calls[call].Stops && turnbacks.Contains(calls[call].Station);
        var start = 0;
        for (var end = 0; end < calls.Length; end++)
        {
            var isLast = end == calls.Length - 1;
            if (!isLast && !isClosedAfter(end))
                continue;
            var first = start;
            var last = end;
            while (start > 0 && first < last && !CanTurn(first))
                first++;
            while (!isLast && first < last && !CanTurn(last))
                last--;
            if (first < last)
                yield return first..(last + 1);
            start = end + 1;
        }
    }

    /// <summary>
    /// A line in one part keeps its name. Otherwise each is named after its ends, as short turns are.
    /// </summary>
    private LinePart[] Cut(Pattern[] line, HashSet<string> taken)
    {
        var parts = (
            from whole in line
            let sections = whole.Sections().ToArray()
            from piece in Pieces(whole.Calls, hop => closed.Contains(sections[hop].EitherWay()))
            let part = whole.Part(piece.Start.Value, piece.End.Value - 1)
            select new LinePart(
                whole,
                part with
                {
                    Km = KmOf(whole, piece),
                    Rows = whole.Rows?[piece],
                },
                whole.Calls[piece.Start].Departure
            )
        ).ToList();
        var sides = parts
            .GroupBy(part => new Section(part.Part.Calls[0].Station, part.Part.Calls[^1].Station).EitherWay())
            .ToList();
        if (sides.Count == 1)
            return [.. parts];

        var named = new List<LinePart>();
        foreach (var side in sides)
        {
            var calls = side.First().Part.Calls;
            var name =
                $"{line[0].Line}-{network.Stations[calls[0].Station].Id}-{network.Stations[calls[^1].Station].Id}";
            while (!taken.Add(name))
                name += "~";
            named.AddRange(side.Select(part => part with { Part = part.Part with { Line = name } }));
        }
        return [.. named];
    }

    private static double?[]? KmOf(Pattern whole, Range piece) =>
        whole.Km is { } km ? Array.ConvertAll(km[piece], own => own - (km[piece.Start] ?? 0)) : null;

    /// <summary>A trip of a line that is cut goes no further than the part of the line that it is on.</summary>
    private IEnumerable<(string Line, Range Piece)> OnItsLine(Trip trip, Range piece)
    {
        if (!Parts.TryGetValue(trip.Line, out var parts))
            return [(trip.Line, piece)];
        var calls = Enumerable
            .Range(piece.Start.Value, piece.End.Value - piece.Start.Value)
            .Where(call => trip.Calls[call].Stops);
        var overlaps =
            from part in parts
            let stations = part.Part.Stations()
            let shared = calls.Where(call => stations.Contains(trip.Calls[call].Station)).ToList()
            where shared.Count > 1
            orderby shared.Count descending
            select (part.Part.Line, shared[0]..(shared[^1] + 1));
        return overlaps.Take(1);
    }
}
