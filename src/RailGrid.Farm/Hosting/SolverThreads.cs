namespace RailGrid.Farm;

/// <summary>
/// A fixed set of threads for CPU work. On Orleans' own threads it would starve the silo's probes, and get it voted
/// dead. Owners take turns, so a job with one unit waiting does not queue behind another's hundred.
/// </summary>
internal sealed class SolverThreads : IDisposable
{
    private readonly OrderedDictionary<string, Queue<Action>> turns = [];
    private long started;
    private long finished;
    private bool closed;

    public SolverThreads(int count)
    {
        Count = count;
        for (var number = 1; number <= count; number++)
            new Thread(Serve) { IsBackground = true, Name = $"solver {number}" }.Start();
    }

    public int Count { get; }

    /// <summary>How many pieces of work these threads have taken on.</summary>
    public long Started => Interlocked.Read(ref started);

    public int Busy => (int)Math.Clamp(Started - Interlocked.Read(ref finished), 0, Count);

    public int Waiting
    {
        get
        {
            lock (turns)
                return turns.Values.Sum(queue => queue.Count);
        }
    }

    public Task<T> Run<T>(string owner, Func<T> work)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Complete()
        {
            try
            {
                outcome.SetResult(work());
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        }
        lock (turns)
        {
            if (closed)
                return Task.FromCanceled<T>(new CancellationToken(canceled: true));
            if (!turns.ContainsKey(owner))
                turns[owner] = [];
            turns[owner].Enqueue(Complete);
            Monitor.Pulse(turns);
        }
        return outcome.Task;
    }

    public Task Run(string owner, Action work)
    {
        return Run(owner, () =>
        {
            work();
            return true;
        });
    }

    public void Dispose()
    {
        lock (turns)
        {
            closed = true;
            Monitor.PulseAll(turns);
        }
    }

    private void Serve()
    {
        while (Next() is { } work)
        {
            Interlocked.Increment(ref started);
            work();
            Interlocked.Increment(ref finished);
        }
    }

    private Action? Next()
    {
        lock (turns)
        {
            while (turns.Count == 0 && !closed)
                Monitor.Wait(turns);
            if (turns.Count == 0)
                return null;
            // The owner at the front has its turn, and goes to the back if it has more.
            var (owner, queue) = turns.GetAt(0);
            turns.RemoveAt(0);
            if (queue.Count > 1)
                turns.Add(owner, queue);
            return queue.Dequeue();
        }
    }
}
