namespace RailGrid.Farm;

/// <summary>
/// Runs one job in this process alone, as its own coordinator. It has the farm's units and checkpoints, but needs no
/// silo, which would take longer to start than a small job takes.
/// </summary>
internal static class SoloRun
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromSeconds(0.2);

    public static async Task<JobStatus> Run(
        string job,
        Workshop workshop,
        TimeSpan? timeLimit,
        Action<JobStatus> report,
        CancellationToken interrupt
    )
    {
        var attempt = new Attempt(job, timeLimit, Trial: null, () => Allotment.Sole);
        using var run = new JobRun(attempt, workshop, new OwnThreads(workshop));
        await using var onInterrupt = interrupt.Register(run.Interrupt);
        var running = Task.Run(run.Run, CancellationToken.None);
        while (await Task.WhenAny(running, Task.Delay(ReportEvery, CancellationToken.None)) != running)
            report(run.Status);
        return await running;
    }

    private sealed class OwnThreads(Workshop workshop) : IDispatcher
    {
        private int running;

        public int Threads => workshop.Solvers.Count;

        public bool HasRoom => Volatile.Read(ref running) < IDispatcher.LotsPerThread * Threads;

        public async Task<LotReply> Run(Lot lot, CancellationToken stop)
        {
            Interlocked.Increment(ref running);
            var reply = await workshop.Run(lot, stop);
            Interlocked.Decrement(ref running);
            return reply.Failure is { } failure ? throw new JobFailedException(failure) : reply;
        }
    }
}
