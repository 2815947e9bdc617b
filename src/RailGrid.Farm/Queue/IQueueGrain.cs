namespace RailGrid.Farm;

/// <summary>
/// The one list of a shared farm's jobs. It starts them as there is room, and follows each to its end.
/// </summary>
[Alias("queue")]
internal interface IQueueGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Returns the ticket that the queue holds under this id, or null if the queue is full. An earlier one stays,
    /// unless it is the one that this replaces.
    /// </summary>
    [Alias("submit")]
    Task<Ticket?> Submit(Ticket ticket, int mostQueued);

    /// <summary>One user cannot fill the queue for the others: whoever has nothing waiting finds room.</summary>
    /// <param name="user">As in a <see cref="Share"/>.</param>
    [Alias("has-room")]
    Task<bool> HasRoom(string? user, int mostQueued);

    [Alias("find")]
    Task<Ticket?> Find(string id);

    /// <summary>Newest first, without their live fronts.</summary>
    [Alias("list")]
    Task<Ticket[]> List(int skip, int take, string? schedule);

    /// <summary>A running job ends with the best front so far.</summary>
    [Alias("cancel")]
    Task<Ticket?> Cancel(string id);

    /// <summary>Counts a client among those that wait for a job, for as long as it goes on calling.</summary>
    [Alias("attend")]
    Task<Ticket?> Attend(string id, string client);

    /// <summary>Cancels the job if no other client waits for it, and this one may.</summary>
    [Alias("leave")]
    Task<Ticket?> Leave(string id, string client, bool mayCancel);

    /// <summary>A schedule's jobs that have not ended.</summary>
    [Alias("open-ticks")]
    Task<Ticket[]> OpenTicks(string schedule);

    /// <summary>
    /// Drops jobs that have ended, but for any that were submitted again. Returns the ids of those dropped.
    /// </summary>
    [Alias("forget")]
    Task<string[]> Forget(Ticket[] ended);

    /// <summary>Lists again a stored job that the index lacks.</summary>
    [Alias("refile")]
    Task Refile(string id);

    /// <summary>Starts what can start. Every silo calls it once a second.</summary>
    [Alias("wake")]
    Task Wake();

    [Alias("load")]
    Task<FarmLoad> Load();
}

internal static class FarmGrains
{
    public static IQueueGrain Queue(this IGrainFactory grains) => grains.GetGrain<IQueueGrain>(0);

    public static IScheduleGrain Schedule(this IGrainFactory grains, string name) =>
        grains.GetGrain<IScheduleGrain>(UserNames.Key(Farm.Schedule.Folder, name));
}
