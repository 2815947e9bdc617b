using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

/// <summary>
/// Wakes every stored schedule, with the queue's heartbeat. An Orleans reminder would belong to one silo, and could not
/// be set for as long as that one was cut off from the storage. One thread at a time.
/// </summary>
internal sealed class Alarm(SiloServices silo, ILogger log)
{
    /// <summary>Azure charges for each listing. A new schedule's first tick can be this late.</summary>
    private static readonly TimeSpan ListEvery = TimeSpan.FromSeconds(3);
    private IReadOnlyList<string> keys = [];
    private long listed;
    private Task ringing = Task.CompletedTask;

    public void Ring()
    {
        if (ringing.IsCompleted)
            ringing = WakeAll();
    }

    private async Task WakeAll()
    {
        try
        {
            if (Stopwatch.GetElapsedTime(listed) > ListEvery)
            {
                listed = Stopwatch.GetTimestamp();
                keys = await silo.Store.List(Schedule.Folder);
            }
            await Task.WhenAll(keys.Select(key => silo.Grains.GetGrain<IScheduleGrain>(key).CatchUp()));
        }
        catch (Exception error)
        {
            log.NotWoken(error.Message);
        }
    }
}
