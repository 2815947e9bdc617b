using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

/// <summary>When the retention period is next to be applied. The silo that moves it on does the pruning.</summary>
internal sealed record PruneTurn(DateTimeOffset Due, string Silo, int Format = Records.Format) : IRecord
{
    public const string Key = "queue/pruning";
}

/// <summary>Prunes a farm that has a retention period, once a day.</summary>
internal sealed class Retention(
    SiloServices silo,
    Pruner pruner,
    QueueLimits limits,
    FarmClock clock,
    ILogger<Retention> log
) : BackgroundService
{
    private static readonly TimeSpan Every = TimeSpan.FromDays(1);

    /// <summary>A prune that failed, or whose silo was lost, is tried again after this.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromHours(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (limits.Retention is not { } period)
            return;
        using var beat = new PeriodicTimer(TimeSpan.FromSeconds(1));
        var due = clock.Now;
        while (await beat.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                due = clock.Now < due ? due : await PruneIfDue(period, stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                log.NotPruned(error.Message);
                due = clock.Now + TimeSpan.FromMinutes(1);
            }
        }
    }

    /// <summary>Returns when to look again.</summary>
    private async Task<DateTimeOffset> PruneIfDue(TimeSpan period, CancellationToken stop)
    {
        var started = clock.Now;
        var own = new PruneTurn(started + Lease, silo.Name);
        var turn = await silo.Store.Update<PruneTurn>(PruneTurn.Key, held => held?.Due > started ? held : own);
        if (turn != own)
            return turn.Due;
        var pruned = await pruner.Prune(period, stop);
        log.Pruned(pruned.Jobs, pruned.Scenarios, pruned.Blobs);
        return (await silo.Store.Update<PruneTurn>(PruneTurn.Key, _ => own with { Due = started + Every })).Due;
    }
}
