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

    /// <summary>
    /// Starts the job of a tick that is due, and sets the reminder for the next. Safe to call at any time.
    /// </summary>
    [Alias("catch-up")]
    Task CatchUp();
}

/// <summary>
/// A reminder only wakes it: the stored schedule says what is due, so one that comes late, early or twice does no harm.
/// </summary>
[GrainType("schedule")]
internal sealed class ScheduleGrain(SiloServices silo, Intake intake, FarmClock clock, ILogger<ScheduleGrain> log)
    : Grain,
        IScheduleGrain,
        IRemindable
{
    private const string Reminder = "tick";
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private string Key => this.GetPrimaryKeyString();

    public async Task<Schedule> Add(Schedule schedule, bool replace)
    {
        // A reminder without a schedule removes itself. A schedule without a reminder would sleep until a silo starts.
        await this.RegisterOrUpdateReminder(Reminder, RetryEvery, RetryEvery);
        var held = await silo.Store.Update<Schedule>(Key, earlier => replace ? schedule : earlier ?? schedule);
        await Remind(held);
        return held;
    }

    public async Task<bool> Remove()
    {
        var existed = await silo.Store.Remove(Key);
        await StopReminding();
        return existed;
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => CatchUp();

    public async Task CatchUp()
    {
        if (await silo.Store.LoadVersioned<Schedule>(Key) is not var (schedule, version))
        {
            await StopReminding();
            return;
        }
        try
        {
            if (schedule.Due(clock.Now) is { } tick)
            {
                // One job runs and one waits. Further ticks stay due, and become one when there is room.
                if ((await GrainFactory.Queue().OpenTicks(schedule.Name)).Any(open => open.Started is null))
                {
                    await Remind(schedule with { Since = clock.Now }, RetryEvery);
                    return;
                }
                var ticket = await intake.Submit(schedule.Request, tick);
                log.Ticked(schedule.Name, ticket.Id, tick.Time);
                schedule = schedule with { Since = tick.Time };
                await silo.Store.Save(Key, schedule, version);
            }
            await Remind(schedule);
        }
        catch (QueueFullException)
        {
            log.TickWaits(schedule.Name);
            await this.RegisterOrUpdateReminder(Reminder, RetryEvery, RetryEvery);
        }
        catch (OvertakenException)
        {
            // Another activation has answered the tick, or changed the schedule, and has set the reminder.
            DeactivateOnIdle();
        }
    }

    private async Task StopReminding()
    {
        if (await this.GetReminder(Reminder) is { } reminder)
            await this.UnregisterReminder(reminder);
    }

    /// <summary>
    /// The reminder repeats until it is set again, so a tick that failed or was missed comes round within a minute.
    /// </summary>
    private Task<IGrainReminder> Remind(Schedule schedule, TimeSpan? within = null)
    {
        var wait = (schedule.Next() - clock.Now) ?? LongestWait;
        return this.RegisterOrUpdateReminder(
            Reminder,
            TimeSpan.FromTicks(Math.Clamp(wait.Ticks, ShortestWait.Ticks, (within ?? LongestWait).Ticks)),
            RetryEvery
        );
    }
}
