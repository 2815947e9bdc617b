namespace RailGrid.Planners;

/// <summary>
/// Watches a solver of OR-Tools, whose memory is outside the heap and its limit. The solvers' own limits would change
/// their search, so that results differed between machines. This one only ends the job, with the cause.
/// </summary>
/// <param name="nativeBytes">What the process holds outside the heap.</param>
/// <param name="available">Bytes, for the heap and the solvers together.</param>
internal sealed class NativeSolve(Func<double> nativeBytes, double available)
{
    /// <summary>The rest is room for a solver to stop in.</summary>
    private const double UsableShare = 0.8;

    /// <summary>A solver that has taken less is not the cause, and is left to finish.</summary>
    private const double ShareToBlame = 0.1;
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(50);

    /// <summary>What the runtime and its libraries held before the first solver ran.</summary>
    private static readonly Lazy<double> AtRest = new(OutsideTheHeap);

    public static T Run<T>(Func<T> solve, Action interrupt, CancellationToken stop)
    {
        var atRest = AtRest.Value;
        return new NativeSolve(() => OutsideTheHeap() - atRest, MemoryNeed.Available).Watch(solve, interrupt, stop);
    }

    /// <param name="interrupt">One that is sent before the solver has started is lost, so it is repeated.</param>
    public T Watch<T>(Func<T> solve, Action interrupt, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        var before = nativeBytes();
        var isTooLarge = false;
        void Look(object? _)
        {
            var now = nativeBytes();
            var heap = GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
            if (now + heap > UsableShare * available && now - before > ShareToBlame * available)
                isTooLarge = true;
            if (isTooLarge || stop.IsCancellationRequested)
                interrupt();
        }

        T solved;
        var timer = new Timer(Look, null, LookEvery, LookEvery);
        try
        {
            solved = solve();
        }
        finally
        {
            // Unlike Dispose, this waits for a callback that is still using the solver.
            timer.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
        return isTooLarge ? throw new InsufficientMemoryException() : solved;
    }

    /// <summary>The heap is as it was at the last collection, or as it has grown since.</summary>
    private static double OutsideTheHeap() =>
        Environment.WorkingSet - Math.Max(GC.GetGCMemoryInfo().TotalCommittedBytes, GC.GetTotalMemory(false));
}
