using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// Each silo's heartbeat. Reporting its load wakes the queue, and the queue wakes its jobs, so work whose silos were
/// lost is picked up with no client attached.
/// </summary>
internal sealed class Keeper(SiloServices silo, ILogger<Keeper> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var beat = new PeriodicTimer(TimeSpan.FromSeconds(1));
        var schedulesAwake = false;
        do
        {
            try
            {
                silo.Jobs.DropUnused();
                await silo.Grains.Queue().Report(Load()).WaitAsync(stoppingToken);
                if (schedulesAwake)
                    continue;
                foreach (var schedule in await silo.Store.LoadAll<Schedule>(Schedule.Folder))
                    await silo.Grains.Schedule(schedule.Name).CatchUp().WaitAsync(stoppingToken);
                schedulesAwake = true;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                log.QueueIsAway(error.Message);
            }
        } while (await beat.WaitForNextTickAsync(stoppingToken));
    }

    private SiloLoad Load()
    {
        var solvers = silo.Solvers;
        return new SiloLoad(
            silo.Name,
            Environment.MachineName,
            solvers.Count,
            solvers.Busy,
            solvers.Waiting,
            solvers.Started,
            (long)MemoryNeed.Available
        );
    }
}
