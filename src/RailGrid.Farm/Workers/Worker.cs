using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Services;
using Orleans.Services;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>The grain that every silo has one of. It runs units, and says how the silo is.</summary>
[Alias("worker")]
internal interface IWorker : IGrainService
{
    /// <summary>
    /// Starts the lot unless it has started, and answers as soon as it ends. After a moment it answers null, and must
    /// be called again: so each side notices when the other is lost.
    /// </summary>
    [Alias("run"), ResponseTimeout("00:00:12")]
    Task<LotReply?> Run(Guid id, Lot lot, bool isStopped);

    [Alias("stop")]
    Task Stop(Guid id);

    [Alias("load"), ResponseTimeout("00:00:03")]
    Task<SiloLoad> Load();
}

internal sealed class WorkerClient(IServiceProvider services) : GrainServiceClient<IWorker>(services)
{
    public IWorker On(SiloAddress silo) => GetGrainService(silo);
}

[Orleans.Concurrency.Reentrant]
internal sealed class Worker(GrainId grain, Silo host, ILoggerFactory logs, SiloServices silo)
    : GrainService(grain, host, logs),
        IWorker
{
    private static readonly TimeSpan WaitFor = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan OrphanedAfter = TimeSpan.FromSeconds(10);
    private readonly Dictionary<Guid, RunningLot> lots = [];

    public async Task<LotReply?> Run(Guid id, Lot lot, bool isStopped)
    {
        if (silo.Roster.ReasonToGiveUp is { } cause)
        {
            Drop(id);
            throw new OutageException(Outage.On(silo.Title, cause));
        }
        if (!lots.ContainsKey(id))
            lots[id] = new RunningLot(silo.Workshop, lot);
        var running = lots[id];
        running.Asked = Stopwatch.GetTimestamp();
        if (isStopped)
            running.Stop();

        await ((Task)running.Reply)
            .WaitAsync(WaitFor)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!running.Reply.IsCompleted)
            return null;
        lots.Remove(id);
        return await running.Reply;
    }

    public Task Stop(Guid id)
    {
        lots.GetValueOrDefault(id)?.Stop();
        return Task.CompletedTask;
    }

    public Task<SiloLoad> Load()
    {
        // A coordinator that stops asking has been lost, and its successor sends the units anew.
        foreach (var id in lots.Keys.Where(id => Stopwatch.GetElapsedTime(lots[id].Asked) > OrphanedAfter).ToList())
            Drop(id);
        var solvers = silo.Solvers;
        var (busy, waiting) = solvers.Load;
        var memory = (long)MemoryNeed.Available;
        return Task.FromResult(
            new SiloLoad(silo.Name, Environment.MachineName, solvers.Count, busy, waiting, solvers.Started, memory)
            {
                Build = Build.Id,
                Unwell = silo.Health.Unwell,
            }
        );
    }

    /// <summary>The silo is leaving.</summary>
    public override Task Stop()
    {
        foreach (var id in lots.Keys.ToList())
            Drop(id);
        return base.Stop();
    }

    private void Drop(Guid id)
    {
        if (lots.Remove(id, out var running))
            running.Stop();
    }

    /// <summary>Its token has no timer and no parent, and so holds nothing that needs disposing of.</summary>
    private sealed class RunningLot
    {
        public RunningLot(Workshop workshop, Lot lot)
        {
            var stop = new CancellationTokenSource();
            Stop = () => stop.CancelAsync().Ignore();
            Reply = workshop.Run(lot, stop.Token);
        }

        public Task<LotReply> Reply { get; }

        public Action Stop { get; }

        public long Asked { get; set; }
    }
}
