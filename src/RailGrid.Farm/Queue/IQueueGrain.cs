namespace RailGrid.Farm;

/// <summary>
/// The one list of a shared farm's jobs. It starts them as there is room, and follows each to its end.
/// </summary>
[Alias("queue")]
internal interface IQueueGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Returns the ticket that the queue holds under this id, which may be an earlier one, or null if the queue is
    /// full.
    /// </summary>
    [Alias("submit")]
    Task<Ticket?> Submit(Ticket ticket, int mostQueued);

    [Alias("find")]
    Task<Ticket?> Find(string id);

    /// <summary>Newest first, without their live fronts.</summary>
    [Alias("list")]
    Task<Ticket[]> List(int skip, int take, string? schedule);

    /// <summary>A running job ends with the best front so far.</summary>
    [Alias("cancel")]
    Task<Ticket?> Cancel(string id);

    /// <summary>Drops a job that has ended. Returns whether it did.</summary>
    [Alias("forget")]
    Task<bool> Forget(string id);

    [Alias("report")]
    Task Report(SiloLoad load);

    [Alias("load")]
    Task<FarmLoad> Load();
}

internal static class FarmGrains
{
    public static IQueueGrain Queue(this IGrainFactory grains) => grains.GetGrain<IQueueGrain>(0);

    public static IScheduleGrain Schedule(this IGrainFactory grains, string name) =>
        grains.GetGrain<IScheduleGrain>(UserNames.Key(Farm.Schedule.Folder, name));
}
