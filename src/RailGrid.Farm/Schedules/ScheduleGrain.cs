using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

/// <summary>One schedule, keyed by where it is stored.</summary>
[Alias("schedule-grain")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>
    /// Returns the schedule that has this name now: an earlier one stays, unless <paramref name="replace"/> is set.
    /// </summary>
    [Alias("add")]
    Task<Schedule> Add(Schedule schedule, bool replace);

    /// <summary>Returns whether there was one. Its jobs stay.</summary>
    [Alias("remove")]
    Task<bool> Remove();

    /// <summary>Starts the job of a tick that is due. Safe to call at any time.</summary>
    [Alias("catch-up")]
    Task CatchUp();
}

/// <summary>The <see cref="Alarm"/> only wakes it: the stored schedule says what is due.</summary>
[GrainType("schedule")]
internal sealed class ScheduleGrain(SiloServices silo, Intake intake, FarmClock clock, ILogger<ScheduleGrain> log)
    : Grain,
        IScheduleGrain
{
    /// <summary>Of a tick that could not be submitted.</summary>
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(10);

    /// <summary>Another activation may have changed the schedule.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);
    private DateTimeOffset sleepsUntil;

    private string Key => this.GetPrimaryKeyString();

    public Task<Schedule> Add(Schedule schedule, bool replace)
    {
        sleepsUntil = default;
        return silo.Store.Update<Schedule>(Key, earlier => replace ? schedule : earlier ?? schedule);
    }

    public Task<bool> Remove() => silo.Store.Remove(Key);

    public async Task CatchUp()
    {
        if (clock.Now < sleepsUntil)
            return;
        sleepsUntil = clock.Now + RetryAfter;
        if (await silo.Store.LoadVersioned<Schedule>(Key) is not var (schedule, version))
            return;
        try
        {
            if (schedule.Due(clock.Now) is { } tick)
            {
                // One job runs and one waits. Further ticks stay due, and become one when there is room.
                if ((await GrainFactory.Queue().OpenTicks(schedule.Name)).Any(open => open.Started is null))
                    return;
                var ticket = await intake.Submit(schedule, tick);
                log.Ticked(schedule.Name, ticket.Id, tick.Time);
                schedule = schedule with { Since = tick.Time };
                await silo.Store.Save(Key, schedule, version);
            }
            var latest = clock.Now + LongestSleep;
            sleepsUntil = schedule.Next() is { } next && next < latest ? next : latest;
        }
        catch (QueueFullException)
        {
            log.TickWaits(schedule.Name);
        }
        catch (OvertakenException)
        {
            // Another activation has answered the tick, or changed the schedule.
            DeactivateOnIdle();
        }
    }
}
