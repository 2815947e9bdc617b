using System.Collections.Concurrent;

namespace RailGrid.Core;

/// <summary>
/// How long a driver takes to get from one place to another as a passenger: the quickest that the pieces run, either
/// way, and an allowance. No train is named, since at night it is a taxi.
/// </summary>
internal sealed class Rides(Piece[] pieces, int allowance)
{
    private readonly ILookup<int, (int To, int Seconds)> ways = pieces
        .SelectMany(piece =>
            new[] { (piece.From, piece.To, piece.Seconds), (From: piece.To, To: piece.From, piece.Seconds) }
        )
        .OrderBy(way => way.Seconds)
        .DistinctBy(way => (way.From, way.To))
        .ToLookup(way => way.From, way => (way.To, way.Seconds));

    private readonly ConcurrentDictionary<int, Dictionary<int, int>> known = [];

    /// <summary>By every other place that can be reached.</summary>
    public Dictionary<int, int> From(int place) => known.GetOrAdd(place, Quickest);

    private Dictionary<int, int> Quickest(int start)
    {
        var found = new Dictionary<int, int>();
        var open = new PriorityQueue<int, int>([(start, allowance)]);
        while (open.TryDequeue(out var place, out var seconds))
        {
            if (found.TryAdd(place, seconds))
                open.EnqueueRange(ways[place].Select(way => (way.To, seconds + way.Seconds)));
        }
        found.Remove(start);
        return found;
    }
}
