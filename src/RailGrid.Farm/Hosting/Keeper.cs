using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

/// <summary>
/// Each silo's heartbeat. It wakes the queue, and the queue wakes its jobs and the schedules, so work whose silos were
/// lost is picked up with no client attached.
/// </summary>
internal sealed class Keeper(SiloServices silo, ILogger<Keeper> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var beat = new PeriodicTimer(TimeSpan.FromSeconds(1));
        do
        {
            try
            {
                silo.Jobs.DropUnused();
                await silo.Grains.Queue().Wake().WaitAsync(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                log.QueueIsAway(error.Message);
            }
        } while (await beat.WaitForNextTickAsync(stoppingToken));
    }
}
