using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Fits running times at full speed to the runs of a corridor in one direction, and finds where they overtake.
/// </summary>
/// <remarks>
/// A position is an index into the corridor's stations in this direction. Section i leaves position i.
/// </remarks>
internal sealed class CorridorTimes
{
    private readonly List<int> order;

    /// <summary>Of each position from the first. Null unless every section's length is known.</summary>
    private readonly double[]? km;

    /// <summary>The kilometres, or without them the positions, as if the stations were evenly spaced.</summary>
    private readonly double[] along;

    /// <summary>The seconds that each of today's trains takes from one stop to its next.</summary>
    private readonly ILookup<StopToStop, int> hops;

    public CorridorTimes(FeedCorridor corridor, int direction, Station[] stations)
    {
        Direction = direction;
        order = FeedCorridor.Facing(corridor.Stations, direction);
        Runs = [.. corridor.Runs.Where(run => run.Direction == direction).Select(run => run.Run)];
        km = Kilometres(order.ConvertAll(station => stations[station]));
        along = km ?? [.. Enumerable.Range(0, order.Count)];
        hops = Runs.SelectMany(run => run.Stops.Zip(run.Stops.Skip(1)))
            .ToLookup(
                hop => new StopToStop(PositionOf(hop.First), PositionOf(hop.Second)),
                hop => hop.Second.Arrival - hop.First.Departure
            );
    }

    public int Direction { get; }

    public List<FeedRun> Runs { get; }

    private int Sections => order.Count - 1;

    /// <summary>How far today's times between stops are from the fitted ones, in seconds over all runs.</summary>
    /// <param name="loss">The seconds that accelerating and braking add to each hop.</param>
    public long Error(int loss)
    {
        var running = RunningTimes(loss);
        var error = 0L;
        foreach (var hop in hops)
        {
            var fitted = running[hop.Key.From..hop.Key.To].Sum() + loss;
            error += hop.Sum(seconds => (long)Math.Abs(seconds - fitted));
        }
        return error;
    }

    public Pattern ToPattern(string line, int loss)
    {
        var calls = new List<Call> { new(order[0], 0, 0) };
        foreach (var (station, seconds) in order.Skip(1).Zip(RunningTimes(loss)))
        {
            var time = calls[^1].Departure + seconds;
            calls.Add(new Call(station, time, time));
        }
        var rounded = km?.Select(at => (double?)Math.Round(at, 3)).ToArray();
        return new Pattern(line, Direction, [.. calls], rounded);
    }

    /// <summary>
    /// Where one of today's trains passes another, the slower one's next stop must have a passing track.
    /// </summary>
    public HashSet<int> PassingTracks()
    {
        var timed = Runs.ConvertAll(run => new TimedRun(run, PassingTimes(run)));
        var stations = new HashSet<int>();
        for (var section = 0; section < Sections; section++)
        {
            foreach (var day in Week.Each)
            {
                var running = timed.Where(run => run.Run.Days.Includes(day));
                foreach (var slower in Overtaken(running, section))
                    stations.Add(slower.Stops.First(stop => PositionOf(stop) > section).Station);
            }
        }
        return stations;
    }

    private static double[]? Kilometres(List<Station> stations)
    {
        var km = new double[stations.Count];
        for (var i = 1; i < km.Length; i++)
        {
            var metres = FeedCorridor.Metres(stations[i - 1], stations[i]);
            if (metres is not >= 1)
                return null;
            km[i] = km[i - 1] + metres.Value / 1000;
        }
        return km;
    }

    /// <summary>The runs that enter a section before the next one, and do not leave it before that one.</summary>
    private static IEnumerable<FeedRun> Overtaken(IEnumerable<TimedRun> runs, int section)
    {
        var entering = runs.Where(run => run.Times[section] is not null && run.Times[section + 1] is not null)
            .OrderBy(run => run.Times[section])
            .ToList();
        foreach (var (first, second) in entering.Zip(entering.Skip(1)))
        {
            if (second.Times[section] > first.Times[section] && second.Times[section + 1] <= first.Times[section + 1])
                yield return first.Run;
        }
    }

    private int PositionOf(Call call) => order.IndexOf(call.Station);

    private int[] RunningTimes(int loss) =>
        [.. Enumerable.Range(0, Sections).Select(section => RunningTime(section, loss))];

    /// <summary>The section's share, by distance, of the shortest hops that cover it.</summary>
    private int RunningTime(int section, int loss)
    {
        var shortest = hops.Where(hop => hop.Key.Covers(section))
            .GroupBy(hop => hop.Key.Sections)
            .MinBy(sameLength => sameLength.Key);
        var sectionLength = along[section + 1] - along[section];
        var shares = new List<int>();
        foreach (var hop in shortest ?? hops.AsEnumerable())
        {
            var hopLength = along[hop.Key.To] - along[hop.Key.From];
            shares.AddRange(hop.Select(seconds => (int)Math.Round((seconds - loss) * sectionLength / hopLength)));
        }
        return Math.Max(1, shares.Median());
    }

    private double?[] PassingTimes(FeedRun run)
    {
        var times = new double?[order.Count];
        foreach (var (from, to) in run.Stops.Zip(run.Stops.Skip(1)))
        {
            var first = PositionOf(from);
            var last = PositionOf(to);
            for (var i = first; i <= last; i++)
            {
                var share = (along[i] - along[first]) / (along[last] - along[first]);
                times[i] = double.Lerp(from.Departure, to.Arrival, share);
            }
        }
        return times;
    }

    /// <summary>The positions of a train's stop and of its next.</summary>
    private readonly record struct StopToStop(int From, int To)
    {
        public int Sections => To - From;

        public bool Covers(int section) => From <= section && section < To;
    }

    /// <param name="Times">When the run leaves or passes each position; null beyond its ends.</param>
    private sealed record TimedRun(FeedRun Run, double?[] Times);
}
