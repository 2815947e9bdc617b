namespace RailGrid.Farm;

/// <summary>
/// Threads for CPU work, which are given out by <see cref="Turns"/>. On Orleans' own threads it would starve the silo's
/// probes, and get it voted dead.
/// </summary>
internal sealed class SolverThreads : IDisposable
{
    private readonly Turns turns;
    private readonly Queue<Turn> given = [];
    private readonly Timer slices;
    private int threads;
    private long started;
    private bool closed;

    public SolverThreads(int count)
    {
        Count = count;
        turns = new Turns(count, TimeProvider.System);
        slices = new Timer(_ => GiveTurns(), null, Turns.Slice, Turns.Slice / 4);
    }

    public int Count { get; }

    /// <summary>How many pieces of work these threads have taken on.</summary>
    public long Started => Interlocked.Read(ref started);

    public (int Busy, int Waiting) Load
    {
        get
        {
            lock (turns)
                return (Math.Min(turns.Running, Count), turns.Waiting);
        }
    }

    public Task<T> Run<T>(Share share, Func<T> work)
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
            turns.Add(share, Complete);
            GiveTurns();
        }
        return outcome.Task;
    }

    public Task Run(Share share, Action work)
    {
        return Run(share, () =>
        {
            work();
            return true;
        });
    }

    public void Dispose()
    {
        slices.Dispose();
        lock (turns)
        {
            closed = true;
            Monitor.PulseAll(turns);
        }
    }

    private void GiveTurns()
    {
        lock (turns)
        {
            while (turns.Take() is { } turn)
            {
                given.Enqueue(turn);
                Interlocked.Increment(ref started);
                Monitor.Pulse(turns);
            }
            for (; threads < turns.Running; threads++)
                new Thread(Serve) { IsBackground = true, Name = $"solver {threads + 1}" }.UnsafeStart();
        }
    }

    private void Serve()
    {
        for (var turn = Next(ended: null); turn is not null; turn = Next(ended: turn))
            turn.Work();
    }

    private Turn? Next(Turn? ended)
    {
        lock (turns)
        {
            if (ended is not null)
                turns.End(ended);
            GiveTurns();
            while (given.Count == 0 && !closed)
                Monitor.Wait(turns);
            return given.TryDequeue(out var turn) ? turn : null;
        }
    }
}
