using System.Collections.Concurrent;

namespace RailGrid.Planners;

/// <summary>Lends each solver thread an evaluator of its own, and keeps its warm buffers for the next unit.</summary>
internal sealed class Pool<T>(Func<T> create)
{
    private readonly ConcurrentStack<T> idle = new();

    public TResult Use<TResult>(Func<T, TResult> work)
    {
        var item = idle.TryPop(out var kept) ? kept : create();
        var result = work(item);
        idle.Push(item);
        return result;
    }
}
