using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Passengers a second for one destination.</summary>
/// <param name="Option">The platform's rank in the station's fork, or -1 if they have no other.</param>
internal readonly record struct Entry(int Destination, double Rate, int Option);

/// <summary>The time between two λ-change events at a platform.</summary>
internal sealed record Inflow(int Start, int End, Entry[] Entries);

/// <summary>The base profiles of §2.3.1: who comes to each platform from the street, in order of time.</summary>
internal sealed class Inflows
{
    public Inflows(Railway railway)
    {
        var scenario = railway.Scenario;
        var ways = railway.Ways;
        Flow[] during = scenario.Flows();
        Flow[] flows = [.. during, .. Before(railway)];
        Unjoined = during
            .Where(flow => ways.Entering(flow.Origin).To[flow.Destination].Length == 0)
            .Sum(flow => flow.Passengers);
        var byPlatform = (
            from flow in flows
            let options = ways.Entering(flow.Origin).To[flow.Destination]
            from option in options.Index()
            select (
                Platform: option.Item,
                flow.Start,
                flow.End,
                Entry: new Entry(
                    flow.Destination,
                    flow.Passengers / (flow.End - flow.Start),
                    options.Length > 1 ? option.Index : -1
                )
            )
        ).ToLookup(part => part.Platform);
        At =
        [
            .. railway.Platforms.Select(
                (_, platform) =>
                {
                    int[] corners =
                    [
                        .. byPlatform[platform]
                            .SelectMany(part => new[] { part.Start, part.End })
                            .Union(railway.Splits.Changes)
                            .Order(),
                    ];
                    var entries = Array.ConvertAll(corners, _ => new SortedDictionary<int, Entry>());
                    foreach (var (_, start, end, entry) in byPlatform[platform])
                    {
                        for (var at = Array.BinarySearch(corners, start); corners[at] < end; at++)
                        {
                            entries[at][entry.Destination] = entry with
                            {
                                Rate = entry.Rate + entries[at].GetValueOrDefault(entry.Destination).Rate,
                            };
                        }
                    }
                    return Enumerable
                        .Range(0, corners.Length)
                        .Where(at => entries[at].Count > 0)
                        .Select(at => new Inflow(corners[at], corners[at + 1], [.. entries[at].Values]))
                        .ToArray();
                }
            ),
        ];
    }

    public Inflow[][] At { get; }

    /// <summary>The period's passengers whom no trains can take to their destination.</summary>
    public double Unjoined { get; }

    /// <summary>
    /// The demand that fills today's trains before the period. A row without a start has been flowing since its
    /// station's first train.
    /// </summary>
    private static IEnumerable<Flow> Before(Railway railway)
    {
        var departures = railway.Runs.ToLookup(
            run => railway.SectionOf(run).From,
            run => railway.Initial[run.Departure]
        );
        int[] opens =
        [
            .. railway.Scenario.Network.Stations.Select(
                (_, station) => departures[station].Append(railway.Start).Min()
            ),
        ];
        return from flow in railway.Scenario.Demand.On(railway.Scenario.Day)
            let end = flow.End == Flow.Open ? railway.End : flow.End
            let seconds = end - (flow.Start == Flow.Open ? railway.Start : flow.Start)
            let first = Math.Max(railway.Since, flow.Start == Flow.Open ? opens[flow.Origin] : flow.Start)
            let last = Math.Min(end, railway.Start)
            where first < last && seconds > 0
            select flow with
            {
                Start = first,
                End = last,
                Passengers = flow.Passengers * (last - first) / seconds,
            };
    }
}
