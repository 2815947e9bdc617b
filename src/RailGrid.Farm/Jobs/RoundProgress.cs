using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// The units of one round, each waiting, running, or with its result. Those in the journal have theirs at once.
/// </summary>
internal sealed class RoundProgress
{
    private readonly IReadOnlyList<Unit> units;
    private readonly Journal? journal;
    private readonly byte[]?[] results;
    private readonly LotPacker packer;
    private readonly PriorityQueue<int, int> waiting;
    private readonly Dictionary<Task<LotReply>, List<int>> running = [];
    private int accepted;
    private int unfinished;

    /// <param name="journal">Null for results that are not worth a checkpoint.</param>
    public RoundProgress(IReadOnlyList<Unit> units, Journal? journal, LotPacker packer)
    {
        this.packer = packer;
        this.units = units;
        this.journal = journal;
        results = [.. units.Select(unit => journal?.Recall(unit))];
        waiting = new(
            Enumerable.Range(0, units.Count).Where(index => results[index] is null).Select(index => (index, index))
        );
        unfinished = waiting.Count;
        Recalled = units.Count - waiting.Count;
    }

    public int Recalled { get; }

    /// <summary>Of each unit that has run.</summary>
    public List<double> Seconds { get; } = [];

    public bool IsAnyRunning => running.Count > 0;

    /// <summary>Every unit has ended, though some may have been stopped.</summary>
    public bool IsOver => waiting.Count == 0 && running.Count == 0;

    /// <summary>Every unit ran its course.</summary>
    public bool IsComplete => unfinished == 0;

    /// <summary>Sends units for as long as a silo has room.</summary>
    public void StartWaiting(IDispatcher dispatcher, CancellationToken stop)
    {
        while (waiting.Count > 0 && !stop.IsCancellationRequested && dispatcher.HasRoom)
        {
            var fairPart = (double)units.Count / (IDispatcher.LotsPerThread * dispatcher.Threads);
            var (lot, places) = packer.Pack(units, waiting, (int)Math.Ceiling(fairPart));
            running[dispatcher.Run(lot, stop)] = places;
        }
    }

    /// <summary>Waits for a lot to end, or for the heartbeat, and takes the replies that have come.</summary>
    public async Task Collect(Task heartbeat)
    {
        await Task.WhenAny(running.Keys.Append(heartbeat));
        foreach (var (task, places) in running.Where(lot => lot.Key.IsCompleted).ToList())
        {
            running.Remove(task);
            var reply = await task;
            packer.Learn(units[places[0]].Step, reply.Results);
            foreach (var (place, result) in places.Zip(reply.Results))
                Keep(place, result);
            waiting.EnqueueRange(places.Skip(reply.Results.Length).Select(place => (place, place)));
        }
    }

    /// <summary>Up to the first unit without a result, so that the search never sees which one was faster.</summary>
    public void AcceptInOrder()
    {
        while (accepted < units.Count && results[accepted] is { } result)
        {
            units[accepted].Accept(result);
            results[accepted] = null;
            accepted++;
        }
    }

    /// <summary>In a round that was stopped, the results beyond the first gap.</summary>
    public void AcceptRest()
    {
        for (; accepted < units.Count; accepted++)
        {
            if (results[accepted] is { } result)
                units[accepted].Accept(result);
        }
    }

    private void Keep(int place, UnitResult result)
    {
        results[place] = result.Bytes;
        Seconds.Add(result.Seconds);

        // A stopped unit's best so far may be used, but must not be recalled as its whole result.
        if (!result.IsWhole)
            return;
        journal?.Record(units[place], result.Bytes);
        unfinished--;
    }
}
