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
    private const int Unreached = -1;

    private readonly Corridor corridor;
    private readonly RandomStream random;
    private readonly BlockedSteps blocked;

    /// <summary>
    /// The steps at which the present leg can be run, in rising order. Only the first few are in use.
    /// </summary>
    private readonly int[] reached;

    /// <summary>For each of <see cref="reached"/>, the latest departure that leads to it.</summary>
    private readonly int[] departures;

    /// <summary>For each step of the next leg, the latest departure that leads to it, blocked or not.</summary>
    private readonly int[] latestDeparture;

    /// <summary>For each leg and step, the step of the leg before.</summary>
    private readonly int[][] cameFrom;
    private readonly List<StepRange> followers = [];
    private readonly List<StepRange> leaders = [];

    public Inserter(Corridor corridor, RandomStream random)
    {
        this.corridor = corridor;
        this.random = random;
        var width = corridor.PeriodSteps + corridor.Paths.Max(path => path.TotalSlack);
        var mostLegs = corridor.Paths.Max(path => path.LegCount);
        blocked = new BlockedSteps(width);
        reached = new int[width];
        departures = new int[width];
        latestDeparture = new int[width];
        cameFrom = [.. Enumerable.Range(0, mostLegs).Select(_ => new int[width])];
    }

    /// <summary>Writes the path into the timetable, or returns false and leaves it as it is.</summary>
    /// <param name="steps">When the train may leave. Steps outside the chosen period are not used.</param>
    public bool TryPlace(int train, int periodChoice, StepRange steps, long mostExtraDwell, int[] times)
    {
        var path = corridor.Paths[train];
        var legs = corridor.Obstacles.Of(train, periodChoice);
        steps = steps.Within(path.PeriodChoices[periodChoice]);
        if (steps.IsEmpty())
            return false;

        var attempt = new Attempt(
            times,
            Zero: steps.First,
            MostExtraDwell: (int)Math.Min(mostExtraDwell, path.TotalSlack),
            DwellsEarly: random.Below(2)
        );
        var count = Depart(attempt, legs[0], lastStep: steps.Last - attempt.Zero);
        for (var leg = 1; leg < legs.Length && count > 0; leg++)
            count = Advance(attempt, legs[leg], path.Slack[leg], cameFrom[leg], count);
        if (count == 0)
            return false;

        var step = reached[ChooseEnd(count)];
        for (var leg = legs.Length - 1; leg >= 0; leg--)
        {
            times[path.FirstLeg + leg] = attempt.Zero + step;
            step = cameFrom[leg][step];
        }
        return true;
    }

    /// <summary>Lists where the obstacles that touch some steps now lie.</summary>
    private static void Locate(in Attempt attempt, Obstacle[] obstacles, StepRange steps, List<StepRange> located)
    {
        var times = attempt.Times;
        var zero = attempt.Zero;
        located.Clear();
        foreach (ref readonly var obstacle in obstacles.AsSpan())
        {
            var first = obstacle.First(times) - zero;
            var last = obstacle.Last(times) - zero;

            // Neither difference is negative, in one branch.
            if (((steps.Last - first) | (last - steps.First)) >= 0)
                located.Add(new StepRange(first, last));
        }
    }

    /// <summary>Reaches each free step of the first leg, and returns how many there are.</summary>
    private int Depart(in Attempt attempt, LegObstacles leg, int lastStep)
    {
        blocked.Mark(leg.Blocks, attempt.Times, attempt.Zero, new StepRange(0, lastStep));
        var count = 0;
        for (var step = 0; step <= lastStep; step++)
        {
            // A blocked step is written too, and overwritten by the next, which spares a branch.
            reached[count] = step;
            departures[count] = step;
            count += blocked.OneIfFree(step);
        }
        return count;
    }

    /// <summary>Dwells at a stop and goes on to the next leg. Returns how many of its steps are reached.</summary>
    private int Advance(in Attempt attempt, LegObstacles leg, int slack, int[] previousStep, int count)
    {
        var mostExtraDwell = attempt.MostExtraDwell;
        var dwellsEarly = attempt.DwellsEarly;
        var steps = new StepRange(reached[0], reached[count - 1] + Math.Min(slack, mostExtraDwell));
        blocked.Mark(leg.Blocks, attempt.Times, attempt.Zero, steps);
        Locate(attempt, leg.Followers, steps, followers);
        Locate(attempt, leg.Leaders, steps, leaders);
        latestDeparture.AsSpan(steps.First, steps.Count()).Fill(Unreached);

        for (var i = 0; i < count; i++)
        {
            var came = reached[i];
            var departure = departures[i];
            var soonest = came;
            var latest = Math.Min(came + slack, departure + mostExtraDwell);
            foreach (var follower in followers)
            {
                if (came <= follower.Last)
                    latest = Math.Min(latest, follower.First - 1);
            }
            foreach (var leader in leaders)
            {
                if (came >= leader.First)
                    soonest = Math.Max(soonest, leader.Last + 1);
            }
            for (var step = soonest; step <= latest; step++)
            {
                if (departure + dwellsEarly > latestDeparture[step])
                {
                    latestDeparture[step] = departure;
                    previousStep[step] = came;
                }
            }
        }
        return KeepFree(steps);
    }

    /// <summary>Makes <see cref="reached"/> the steps that a departure leads to and no train blocks.</summary>
    private int KeepFree(StepRange steps)
    {
        var count = 0;
        for (var word = BlockedSteps.WordOf(steps.First); word <= BlockedSteps.WordOf(steps.Last); word++)
        {
            // Each turn takes the lowest bit, and then clears it.
            for (var free = blocked.FreeIn(word); free != 0; free &= free - 1)
            {
                var step = BlockedSteps.StepsAWord * word + BitOperations.TrailingZeroCount(free);
                if (step > steps.Last)
                    break;
                if (step < steps.First || latestDeparture[step] == Unreached)
                    continue;
                reached[count] = step;
                departures[count] = latestDeparture[step];
                count++;
            }
        }
        return count;
    }

    /// <summary>One of the last leg's reached steps with the least extra dwell, as an index.</summary>
    private int ChooseEnd(int count)
    {
        var leastDwell = int.MaxValue;
        for (var i = 0; i < count; i++)
            leastDwell = Math.Min(leastDwell, reached[i] - departures[i]);
        bool IsBestAt(int i, int step) =>
            i >= 0 && i < count && reached[i] == step && step - departures[i] == leastDwell;

        var packs = random.Chance(PackedShare);
        var chosen = 0;
        var ties = 0;
        for (var i = 0; i < count; i++)
        {
            var step = reached[i];
            if (!IsBestAt(i, step))
                continue;

            // A path that could as well be a step earlier or later lies in the middle of a gap.
            if (packs && IsBestAt(i - 1, step - 1) && IsBestAt(i + 1, step + 1))
                continue;

            // The n-th tie takes over with a chance of 1 in n, which makes all equally likely.
            ties++;
            if (random.Below(ties) == 0)
                chosen = i;
        }
        return chosen;
    }

    /// <summary>What stays the same while one path is sought.</summary>
    /// <param name="Zero">The first step allowed. The inserter's own steps count from it.</param>
    /// <param name="DwellsEarly">
    /// 1 or 0. With 1, of two ways from one departure to a step the one that came to the stop later wins, having
    /// dwelt before.
    /// </param>
    private readonly record struct Attempt(int[] Times, int Zero, int MostExtraDwell, int DwellsEarly);
}
