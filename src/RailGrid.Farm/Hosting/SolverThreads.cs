using System.Collections.Concurrent;

namespace RailGrid.Farm;

/// <summary>A fixed set of threads for CPU work. On Orleans' own threads it would starve the silo's probes, and get it voted dead.</summary>
internal sealed class SolverThreads : IDisposable
{
    private readonly BlockingCollection<Action> queue = [];
    private long started;

    public SolverThreads(int count)
    {
        Count = count;
        for (var number = 1; number <= count; number++) new Thread(Serve) { IsBackground = true, Name = $"solver {number}" }.Start();
    }

    public int Count { get; }

    /// <summary>How many pieces of work these threads have taken on.</summary>
    public long Started => Interlocked.Read(ref started);

    public Task<T> Run<T>(Func<T> work)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        queue.Add(() =>
        {
            try
            {
                outcome.SetResult(work());
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        });
        return outcome.Task;
    }

    public void Dispose() => queue.CompleteAdding();

    private void Serve()
    {
        foreach (var work in queue.GetConsumingEnumerable())
        {
            Interlocked.Increment(ref started);
            work();
        }
    }
}
