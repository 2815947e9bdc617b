using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

/// <summary>Keeps a silo's <see cref="Health"/> up to date, in a cluster, where another may take its work.</summary>
internal sealed class HealthCheck(SiloServices silo, StorageProbe probe, WatchedStore store, ILogger<HealthCheck> log)
    : BackgroundService
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(4);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var beat = new PeriodicTimer(Every);
        var wasUnwell = false;
        do
        {
            // A grain cannot move while a call of its own waits for the storage.
            if (silo.Roster.ReasonToGiveUp is not null)
                store.AbandonCalls();
            silo.Health.Probed(await probe.Trouble(AnswerWithin));

            var cause = silo.Health.Unwell;
            if (cause is not null && !wasUnwell)
                log.Unwell(cause);
            else if (cause is null && wasUnwell)
                log.WellAgain();
            wasUnwell = cause is not null;
        } while (await beat.WaitForNextTickAsync(stoppingToken));
    }
}
