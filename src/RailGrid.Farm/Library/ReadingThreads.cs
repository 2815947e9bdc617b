namespace RailGrid.Farm;

/// <summary>
/// Where a server reads and converts users' files: apart from Orleans' threads, and not queued behind the solvers.
/// </summary>
internal sealed class ReadingThreads : IDisposable
{
    private readonly SolverThreads threads = new(2);

    public Task<T> Run<T>(Func<T> work) => threads.Run(Share.Sole, work);

    public Task Run(Action work) => threads.Run(Share.Sole, work);

    public void Dispose() => threads.Dispose();
}
