using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Passengers a second who enter a station for one destination.</summary>
/// <param name="Option">The platform's rank in the station's fork, unless they have no other.</param>
internal readonly record struct EntryRate(int Destination, double Rate, int Option)
{
    public const int OnlyOption = -1;
}

/// <summary>The time between two λ-change events at a platform.</summary>
internal sealed record Inflow(int Start, int End, EntryRate[] Entries);

/// <summary>The base profiles of §2.3.1: who comes to each platform from the street, in order of time.</summary>
internal sealed class Inflows
{
    public Inflows(Railway railway)
    {
        int[] PlatformsFor(Flow flow) => railway.Ways.Entering(flow.Origin).To[flow.Destination];
        var during = railway.Scenario.Flows();
        Unjoined = during.Where(flow => PlatformsFor(flow).Length == 0).Sum(flow => flow.Passengers);

        var byPlatform = Array.ConvertAll(railway.Platforms, _ => new List<PlatformFlow>());
        foreach (var flow in during.Concat(BeforePeriod(railway)))
        {
            var platforms = PlatformsFor(flow);
            var rate = flow.Passengers / (flow.End - flow.Start);
            foreach (var (rank, platform) in platforms.Index())
            {
                var entry = new EntryRate(flow.Destination, rate, platforms.Length > 1 ? rank : EntryRate.OnlyOption);
                byPlatform[platform].Add(new PlatformFlow(flow.Start, flow.End, entry));
            }
        }
        At = Array.ConvertAll(byPlatform, flows => Superpose(flows, railway.Splits.Changes));
    }

    /// <summary>By platform.</summary>
    public Inflow[][] At { get; }

    /// <summary>The period's passengers whom no trains can take to their destination.</summary>
    public double Unjoined { get; }

    /// <summary>Cuts time wherever a flow or the splitting rates change, and adds up the flows in each piece.</summary>
    private static Inflow[] Superpose(List<PlatformFlow> flows, int[] splitChanges)
    {
        int[] cuts = [.. flows.SelectMany(flow => new[] { flow.Start, flow.End }).Union(splitChanges).Order()];
        var pieces = Array.ConvertAll(cuts, _ => new SortedDictionary<int, EntryRate>());
        foreach (var (start, end, entry) in flows)
        {
            for (var piece = Array.BinarySearch(cuts, start); cuts[piece] < end; piece++)
            {
                var soFar = pieces[piece].GetValueOrDefault(entry.Destination).Rate;
                pieces[piece][entry.Destination] = entry with { Rate = entry.Rate + soFar };
            }
        }

        var used = Enumerable.Range(0, pieces.Length).Where(piece => pieces[piece].Count > 0);
        return [.. used.Select(piece => new Inflow(cuts[piece], cuts[piece + 1], [.. pieces[piece].Values]))];
    }

    /// <summary>
    /// The demand that fills today's trains before the period. A row without a start has been flowing since its
    /// station's first train.
    /// </summary>
    private static IEnumerable<Flow> BeforePeriod(Railway railway)
    {
        var firstTrains = Array.ConvertAll(railway.Scenario.Network.Stations, _ => railway.Start);
        foreach (var run in railway.Runs)
        {
            var station = railway.SectionOf(run).From;
            firstTrains[station] = Math.Min(firstTrains[station], railway.Initial[run.Departure]);
        }

        foreach (var flow in railway.Scenario.Demand.On(railway.Scenario.Day))
        {
            var hasStart = flow.Start != Flow.Open;
            var end = flow.End == Flow.Open ? railway.End : flow.End;
            var seconds = end - (hasStart ? flow.Start : railway.Start);
            var first = Math.Max(railway.Since, hasStart ? flow.Start : firstTrains[flow.Origin]);
            var last = Math.Min(end, railway.Start);
            if (first >= last || seconds <= 0)
                continue;
            var passengers = flow.Passengers * (last - first) / seconds;
            yield return flow with
            {
                Start = first,
                End = last,
                Passengers = passengers,
            };
        }
    }

    /// <summary>A row of the demand, at one of the platforms that its passengers may go to.</summary>
    private readonly record struct PlatformFlow(int Start, int End, EntryRate Entry);
}
