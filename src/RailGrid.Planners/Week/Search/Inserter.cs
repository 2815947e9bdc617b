using System.Numerics;
using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Finds a train's path with the least extra dwell among trains that stay where they are. Leg by leg, it keeps for each
/// free step the latest departure from the origin that reaches it. Nothing is allocated, since annealing calls this
/// millions of times.
/// </summary>
internal sealed class Inserter
{
    /// <summary>How often a tie goes to a path hard against another train, which leaves the gaps whole.</summary>
    private const double PackedShare = 0.7;
    private readonly Corridor corridor;
    private readonly RandomStream random;
    private readonly ulong[] barred;
    private readonly int[][] cameFrom;
    private readonly int[] live;
    private readonly int[] origins;
    private readonly int[] latest;
    private readonly List<Window> followers = [];
    private readonly List<Window> leaders = [];

    public Inserter(Corridor corridor, RandomStream random)
    {
        this.corridor = corridor;
        this.random = random;
        var width = corridor.PeriodSteps + corridor.Paths.Max(path => path.TotalSlack);
        barred = new ulong[width / 64 + 1];
        live = new int[width];
        origins = new int[width];
        latest = new int[width];
        cameFrom = [.. Enumerable.Range(0, corridor.Paths.Max(path => path.Slack.Length)).Select(_ => new int[width])];
    }

    /// <summary>Writes the path into the timetable, or returns false and leaves it as it is.</summary>
    /// <param name="steps">When the train may leave. Steps outside its <paramref name="window"/> are not used.</param>
    public bool Place(int train, int window, Window steps, long mostExtra, int[] times)
    {
        var path = corridor.Paths[train];
        var legs = corridor.Obstacles.Of(train, window);
        steps = steps.Within(path.Windows[window]);
        if (steps.IsEmpty())
            return false;

        // From here on, steps count from the first one allowed.
        var zero = steps.First;
        var count = 0;
        var most = (int)Math.Min(mostExtra, path.TotalSlack);
        Mark(legs[0].Bars, times, zero, 0, steps.Last - zero);
        for (var step = 0; step <= steps.Last - zero; step++)
        {
            live[count] = origins[count] = step;
            count += (int)(~barred[step >> 6] >> step) & 1;
        }
        var dwellsEarly = random.Below(2);
        for (var leg = 1; leg < legs.Length && count > 0; leg++)
            count = Advance(legs[leg], cameFrom[leg], times, zero, count, path.Slack[leg], most, dwellsEarly);
        if (count == 0)
            return false;

        for (int leg = legs.Length - 1, step = live[Choose(count)]; leg >= 0; step = cameFrom[leg--][step])
            times[path.FirstLeg + leg] = zero + step;
        return true;
    }

    private int Advance(
        LegObstacles leg,
        int[] from,
        int[] times,
        int zero,
        int count,
        int slack,
        int most,
        int dwellsEarly
    )
    {
        var first = live[0];
        var last = live[count - 1] + Math.Min(slack, most);
        Mark(leg.Bars, times, zero, first, last);
        Gather(leg.Followers, times, zero, first, last, followers);
        Gather(leg.Leaders, times, zero, first, last, leaders);
        latest.AsSpan(first, last - first + 1).Fill(-1);
        for (var i = 0; i < count; i++)
        {
            var came = live[i];
            var origin = origins[i];
            var soonest = came;
            var limit = Math.Min(came + slack, origin + most);
            foreach (var follower in followers)
                limit = came <= follower.Last ? Math.Min(limit, follower.First - 1) : limit;
            foreach (var leader in leaders)
                soonest = came >= leader.First ? Math.Max(soonest, leader.Last + 1) : soonest;
            for (var step = soonest; step <= limit; step++)
            {
                if (origin + dwellsEarly > latest[step])
                {
                    latest[step] = origin;
                    from[step] = came;
                }
            }
        }

        count = 0;
        for (var word = first >> 6; word <= last >> 6; word++)
        {
            for (var free = ~barred[word]; free != 0; free &= free - 1)
            {
                var step = 64 * word + BitOperations.TrailingZeroCount(free);
                if (step > last)
                    break;
                if (step >= first && latest[step] >= 0)
                {
                    live[count] = step;
                    origins[count++] = latest[step];
                }
            }
        }
        return count;
    }

    private void Mark(Bar[] bars, int[] times, int zero, int first, int last)
    {
        var words = barred;
        for (var word = first >> 6; word <= last >> 6; word++)
            words[word] = 0;
        foreach (ref readonly var bar in bars.AsSpan())
        {
            var low = times[bar.Low] + bar.LowGap - zero;
            var high = times[bar.High] + bar.HighGap - zero;
            if (((last - low) | (high - first) | (high - low)) < 0)
                continue;
            low = Math.Max(low, first);
            high = Math.Min(high, last);
            var mask = ulong.MaxValue << low;
            for (var word = low >> 6; word < high >> 6; word++, mask = ulong.MaxValue)
                words[word] |= mask;
            words[high >> 6] |= mask & (ulong.MaxValue >> ~high);
        }
    }

    private static void Gather(Bar[] bars, int[] times, int zero, int first, int last, List<Window> near)
    {
        near.Clear();
        foreach (ref readonly var bar in bars.AsSpan())
        {
            var low = times[bar.Low] + bar.LowGap - zero;
            var high = times[bar.High] + bar.HighGap - zero;
            if (((last - low) | (high - first)) >= 0)
                near.Add(new Window(low, high));
        }
    }

    private int Choose(int count)
    {
        var least = int.MaxValue;
        var packed = random.Chance(PackedShare);
        var chosen = 0;
        var ties = 0;
        for (var i = 0; i < count; i++)
            least = Math.Min(least, live[i] - origins[i]);
        bool Ties(int i, int step) => i >= 0 && i < count && live[i] == step && step - origins[i] == least;
        for (var i = 0; i < count; i++)
        {
            if (
                Ties(i, live[i])
                && !(packed && Ties(i - 1, live[i] - 1) && Ties(i + 1, live[i] + 1))
                && random.Below(++ties) == 0
            )
            {
                chosen = i;
            }
        }
        return chosen;
    }
}
