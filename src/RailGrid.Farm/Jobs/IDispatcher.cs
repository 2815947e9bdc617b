namespace RailGrid.Farm;

/// <summary>Has one job's units run.</summary>
internal interface IDispatcher
{
    /// <summary>One lot queued behind each running one keeps the threads busy while replies travel.</summary>
    const int LotsPerThread = 2;

    /// <summary>About how many can run at once.</summary>
    int Threads { get; }

    /// <summary>False if every thread has enough to do.</summary>
    bool HasRoom { get; }

    /// <summary>A failure is thrown, and is never in the reply.</summary>
    Task<LotReply> Run(Lot lot, CancellationToken stop);
}
