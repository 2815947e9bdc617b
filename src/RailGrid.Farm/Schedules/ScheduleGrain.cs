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
        if (!replace && await silo.Store.Load<Schedule>(Key) is { } earlier)
            return earlier;

        // A reminder without a schedule removes itself. A schedule without a reminder would sleep until a silo starts.
        await Remind(schedule);
        await silo.Store.Save(Key, schedule);
        return schedule;
    }

    public async Task<bool> Remove()
    {
        var existed = await silo.Store.Delete(Key);
        if (await this.GetReminder(Reminder) is { } reminder)
            await this.UnregisterReminder(reminder);
        return existed;
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => CatchUp();

    public async Task CatchUp()
    {
        if (await silo.Store.Load<Schedule>(Key) is not { } schedule)
        {
            await Remove();
            return;
        }
        try
        {
            if (schedule.Due(clock.Now) is { } tick)
            {
                var ticket = await intake.Submit(schedule.Request, tick);
                log.Ticked(schedule.Name, ticket.Id, tick.Time);
                schedule = schedule with { Since = tick.Time };
                await silo.Store.Save(Key, schedule);
            }
            await Remind(schedule);
        }
        catch (QueueFullException)
        {
            log.TickWaits(schedule.Name);
            await this.RegisterOrUpdateReminder(Reminder, RetryEvery, RetryEvery);
        }
    }

    /// <summary>
    /// The reminder repeats until it is set again, so a tick that failed or was missed comes round within a minute.
    /// </summary>
    private Task<IGrainReminder> Remind(Schedule schedule)
    {
        var wait = (schedule.Next() - clock.Now) ?? LongestWait;
        return this.RegisterOrUpdateReminder(
            Reminder,
            TimeSpan.FromTicks(Math.Clamp(wait.Ticks, ShortestWait.Ticks, LongestWait.Ticks)),
            RetryEvery
        );
    }
}
