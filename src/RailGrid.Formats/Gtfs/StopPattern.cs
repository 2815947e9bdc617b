using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The runs of one route that stop at the same stations.</summary>
internal sealed class StopPattern(List<FeedRun> runs)
{
    public List<FeedRun> Runs => runs;

    public FeedRoute Route => runs[0].Source.Route;

    public int[] Stations { get; } = [.. runs[0].Stops.Select(call => call.Station)];

    /// <summary>Runs over all the imported days.</summary>
    public int Weight { get; } = runs.Sum(run => run.Days.Split().Count());

    public long Calls => (long)Weight * Stations.Length;

    public int MostInADay => Week.Each.Max(day => runs.Count(run => run.Days.Includes(day)));

    public IEnumerable<Section> Sections => Stations.Zip(Stations.Skip(1), (from, to) => new Section(from, to));

    /// <summary>Those with the most calls come first.</summary>
    public static List<StopPattern> Of(IEnumerable<FeedRun> runs)
    {
        static string StopList(FeedRun run) => string.Join(' ', run.Stops.Select(call => call.Station));
        var patterns = runs.GroupBy(run => (run.Source.Route.Id, StopList(run)))
            .Select(alike => new StopPattern([.. alike]));
        return [.. patterns.OrderByDescending(pattern => pattern.Calls)];
    }

    /// <summary>How many of its sections the other runs the same way, less those it runs the other way.</summary>
    public int Agreement(StopPattern other)
    {
        var agreement = 0;
        foreach (var section in Sections)
        {
            var from = Array.IndexOf(other.Stations, section.From);
            var to = Array.IndexOf(other.Stations, section.To);
            if (from >= 0 && to >= 0)
                agreement += Math.Sign(to - from);
        }
        return agreement;
    }

    /// <summary>The two ways round a loop have the same ends, so the order of the stations between must tell.</summary>
    public bool IsWayBackOf(StopPattern other) =>
        Stations[0] == other.Stations[^1] && Stations[^1] == other.Stations[0] && Agreement(other) < 0;

    /// <summary>With the median time of each run and dwell, so that one held train does not count.</summary>
    public Pattern ToPattern(string line, int direction)
    {
        var calls = new Call[Stations.Length];
        calls[0] = new Call(Stations[0], 0, 0);
        for (var i = 1; i < calls.Length; i++)
        {
            var running = runs.Select(run => run.Stops[i].Arrival - run.Stops[i - 1].Departure).Median();
            var dwell = runs.Select(run => run.Stops[i].Departure - run.Stops[i].Arrival).Median();
            var arrival = calls[i - 1].Departure + Math.Max(1, running);
            var isLast = i == calls.Length - 1;
            calls[i] = new Call(Stations[i], arrival, isLast ? arrival : arrival + dwell);
        }
        return new Pattern(line, direction, calls);
    }
}
