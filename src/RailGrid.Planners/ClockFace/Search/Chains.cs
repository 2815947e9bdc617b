using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>Groups in stages, such as a line's stops. A train only ever goes from one stage to the next.</summary>
internal sealed record Chain(int[][] Stages);

/// <summary>The lines of a network as the search sees them: whatever runs and dwells join.</summary>
internal sealed class Chains
{
    private readonly Groups groups;
    private readonly ILookup<int, int> alongTrains;

    public Chains(Groups groups)
    {
        this.groups = groups;
        alongTrains = Neighbours(activity => activity.IsOfATrain);
        Lines = Find(alongside: Neighbours(activity => activity.Kind == ActivityKind.Sync));

        // Trains that are only loosely kept apart can also move one by one.
        var trains = Find(alongside: Neighbours(_ => false));
        All = trains.Length == Lines.Length ? Lines : [.. Lines, .. trains];
        LineOf = new int[groups.Count];
        foreach (var (line, chain) in Lines.Index())
        {
            foreach (var group in chain.Stages.SelectMany(stage => stage))
                LineOf[group] = line;
        }
    }

    /// <summary>Each with all its trains of a period.</summary>
    public Chain[] Lines { get; }

    public Chain[] All { get; }

    /// <summary>By group.</summary>
    public int[] LineOf { get; }

    /// <summary>Each line at a random time, running as quickly as it may. It may well break limits.</summary>
    public int[] RandomTimes(RandomStream random)
    {
        var along = groups
            .Links.Where(
                (_, at) => groups.Network.Activities[at] is { IsOfATrain: true } or { Kind: ActivityKind.Sync }
            )
            .SelectMany(link => new[] { link, new Link(link.To, link.From, -link.Base, link.Span) })
            .ToLookup(link => link.From);
        var times = new int[groups.Count];
        var timed = new HashSet<int>();
        foreach (var first in Lines.Select(line => line.Stages[0][0]).Where(timed.Add))
        {
            times[first] = random.Below(groups.Period);
            var open = new Queue<int>([first]);
            while (open.TryDequeue(out var from))
            {
                foreach (var link in along[from].Where(link => timed.Add(link.To)))
                {
                    times[link.To] = groups.Network.Wrap(times[from] - link.Base);
                    open.Enqueue(link.To);
                }
            }
        }
        return times;
    }

    private ILookup<int, int> Neighbours(Func<PeriodicActivity, bool> joins) =>
        groups
            .Links.Where((link, activity) => link.From != link.To && joins(groups.Network.Activities[activity]))
            .SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(pair => pair.From, pair => pair.To);

    /// <summary>Breadth first from an end, so that any shape of line comes out as a row of stages.</summary>
    /// <param name="alongside">Groups that go into the same stage.</param>
    private Chain[] Find(ILookup<int, int> alongside)
    {
        var chains = new List<Chain>();
        var placed = new HashSet<int>();
        var endsFirst = Enumerable.Range(0, groups.Count).OrderBy(group => alongTrains[group].Distinct().Count() > 1);
        foreach (var first in endsFirst.Where(placed.Add))
        {
            var stages = new List<int[]>();
            List<int> stage = [first];
            while (stage.Count > 0)
            {
                for (var at = 0; at < stage.Count; at++)
                    stage.AddRange(alongside[stage[at]].Where(placed.Add));
                stages.Add([.. stage]);
                stage = [.. stage.SelectMany(group => alongTrains[group]).Where(placed.Add)];
            }
            chains.Add(new Chain([.. stages]));
        }
        return [.. chains];
    }
}
