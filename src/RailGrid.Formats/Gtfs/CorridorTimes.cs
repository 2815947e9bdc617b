using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Fits running times at full speed to the runs of a corridor in one direction, and finds where they overtake.
/// </summary>
internal sealed class CorridorTimes
{
    private readonly List<int> order;
    private readonly double?[] km;
    private readonly double[] along;
    private readonly ILookup<(int From, int To), int> hops;

    public CorridorTimes(FeedCorridor corridor, int direction, Station[] stations)
    {
        Direction = direction;
        order = FeedCorridor.Facing(corridor.Stations, direction);
        Runs = [.. corridor.Runs.Where(run => run.Direction == direction).Select(run => run.Run)];
        km = new double?[order.Count];
        km[0] = 0;
        for (var i = 1; i < km.Length; i++)
        {
            km[i] =
                km[i - 1]
                + (
                    FeedCorridor.Metres(stations[order[i - 1]], stations[order[i]]) is >= 1 and var metres
                        ? metres / 1000
                        : null
                );
        }
        along = [.. km.Select((at, index) => km[^1] is null ? index : at!.Value)];
        hops = Runs.SelectMany(run => run.Stops.Zip(run.Stops.Skip(1)))
            .ToLookup(
                hop => (order.IndexOf(hop.First.Station), order.IndexOf(hop.Second.Station)),
                hop => hop.Second.Arrival - hop.First.Departure
            );
    }

    public int Direction { get; }

    public List<Run> Runs { get; }

    /// <summary>How far today's times between stops are from the fitted ones, in seconds over all runs.</summary>
    /// <param name="loss">The seconds that accelerating and braking add to each hop.</param>
    public long Error(int loss)
    {
        var running = RunningTimes(loss);
        return hops.Sum(hop =>
            running[hop.Key.From..hop.Key.To].Sum() + loss is var fitted
                ? hop.Sum(seconds => (long)Math.Abs(seconds - fitted))
                : 0
        );
    }

    public Pattern ToPattern(string line, int loss)
    {
        var running = RunningTimes(loss);
        var calls = new List<Call> { new(order[0], 0, 0) };
        foreach (var (station, seconds) in order.Skip(1).Zip(running))
            calls.Add(new Call(station, calls[^1].Departure + seconds, calls[^1].Departure + seconds));
        return new Pattern(
            line,
            Direction,
            [.. calls],
            km[^1] is null ? null : Array.ConvertAll(km, at => (double?)Math.Round(at!.Value, 3))
        );
    }

    /// <summary>
    /// Where one of today's trains passes another, the slower one's next stop must have a passing track.
    /// </summary>
    public IEnumerable<int> PassingTracks()
    {
        var timed = Runs.ConvertAll(run => (Run: run, Times: PassingTimes(run)));
        return (
            from section in Enumerable.Range(0, order.Count - 1)
            from day in Week.Each
            let entering = timed
                .Where(run =>
                    run.Run.Source.Days.Includes(day) && run.Times[section] + run.Times[section + 1] is not null
                )
                .OrderBy(run => run.Times[section])
                .ToList()
            from pair in entering.Zip(entering.Skip(1))
            where
                pair.Second.Times[section] > pair.First.Times[section]
                && pair.Second.Times[section + 1] <= pair.First.Times[section + 1]
            select pair.First.Run.Stops.First(stop => order.IndexOf(stop.Station) > section).Station
        ).Distinct();
    }

    /// <summary>Each section's share, by distance, of the shortest hops that cover it.</summary>
    private int[] RunningTimes(int loss) =>
        [
            .. from section in Enumerable.Range(0, order.Count - 1)
            let covering = hops.Where(hop => hop.Key.From <= section && section < hop.Key.To)
                .GroupBy(hop => hop.Key.To - hop.Key.From)
                .MinBy(span => span.Key)
            select Math.Max(
                1,
                (covering ?? hops.AsEnumerable())
                    .SelectMany(hop =>
                        hop.Select(seconds =>
                            (int)
                                Math.Round(
                                    (seconds - loss)
                                        * (along[section + 1] - along[section])
                                        / (along[hop.Key.To] - along[hop.Key.From])
                                )
                        )
                    )
                    .Median()
            ),
        ];

    /// <summary>When a run leaves or passes each station; null beyond its ends.</summary>
    private double?[] PassingTimes(Run run)
    {
        var times = new double?[order.Count];
        foreach (var (from, to) in run.Stops.Zip(run.Stops.Skip(1)))
        {
            var first = order.IndexOf(from.Station);
            var last = order.IndexOf(to.Station);
            for (var i = first; i <= last; i++)
            {
                times[i] = double.Lerp(
                    from.Departure,
                    to.Arrival,
                    (along[i] - along[first]) / (along[last] - along[first])
                );
            }
        }
        return times;
    }
}
