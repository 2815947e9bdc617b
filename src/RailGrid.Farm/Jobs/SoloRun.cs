using RailGrid.Planners;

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
        using var run = new JobRun(job, timeLimit, workshop, trial: null, origin => new OwnThreads(
            job,
            origin,
            workshop
        ));
        await using var onInterrupt = interrupt.Register(run.Interrupt);
        var running = Task.Run(run.Run, CancellationToken.None);
        while (await Task.WhenAny(running, Task.Delay(ReportEvery, CancellationToken.None)) != running)
            report(run.Status);
        return await running;
    }

    private sealed class OwnThreads(string job, JobOrigin origin, Workshop workshop) : IDispatcher
    {
        private int running;

        public int Threads => workshop.Solvers.Count;

        public Task<UnitReply>? TryStart(Unit unit, CancellationToken stop) =>
            Volatile.Read(ref running) < Dispatcher.UnitsPerThread * Threads ? Start(unit, stop) : null;

        private async Task<UnitReply> Start(Unit unit, CancellationToken stop)
        {
            Interlocked.Increment(ref running);
            var reply = await workshop.Run(new UnitOrder(job, unit.Step.Name, unit.Input, origin), stop);
            Interlocked.Decrement(ref running);
            return reply.Failure is { } failure ? throw new JobFailedException(failure) : reply;
        }
    }
}
