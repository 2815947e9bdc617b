namespace RailGrid.Farm;

/// <summary>How much was removed.</summary>
/// <param name="SetAside">
/// How many damaged things the store keeps for its administrator. They are never removed.
/// </param>
internal sealed record Pruned(int Jobs, int Scenarios, int Blobs, int SetAside = 0);

/// <summary>
/// Drops old jobs, and then whatever no job, schedule, scenario or named demand still needs. It reads every ticket, and
/// trusts no index, since what it deletes is gone.
/// </summary>
internal sealed class Pruner(IBlobStore store, IGrainFactory grains, FarmClock clock)
{
    private const int AtOnce = 32;
    private const int ForgottenAtOnce = 100;

    /// <summary>
    /// A blob is written before the record that names it, so a young one may belong to a submission under way.
    /// </summary>
    private static readonly TimeSpan Grace = TimeSpan.FromHours(1);

    public async Task<Pruned> Prune(TimeSpan olderThan, CancellationToken stop)
    {
        while ((await grains.Queue().Load()).Indexing)
            await Task.Delay(Outage.RetryAfter, stop);
        var now = clock.Now;
        var needs = new Needs(store);
        var schedules = await store.LoadAll<Schedule>(Schedule.Folder);
        var jobs = await DropJobs(now - olderThan, [.. schedules.Select(schedule => schedule.Name)], needs, stop);

        await needs.AddSetAside();
        needs.Add(schedules.Select(schedule => schedule.Request.Scenario));
        var scenarios = await DeleteUnneeded(
            StoredScenario.Folder,
            needs,
            now - (olderThan > Grace ? olderThan : Grace)
        );
        foreach (var scenario in await store.LoadAll<StoredScenario>(StoredScenario.Folder))
            needs.Add([.. scenario.Files.Values, scenario.Feed]);
        needs.Add((await store.LoadAll<StoredDemand>(StoredDemand.Folder)).Select(demand => demand.Hash));
        needs.Add((await store.Load<QueueIndex>(QueueIndex.Key))?.Pages.Select(page => page.Id) ?? []);

        // Reading the scenarios and the demand may have set more aside.
        var setAside = await needs.AddSetAside();
        var blobs = 0;
        foreach (var folder in new[] { JobRecord.Folder, Journal.Root, ContentAddressing.Folder, HistoryPage.Folder })
            blobs += await DeleteUnneeded(folder, needs, now - Grace);
        return new Pruned(jobs, scenarios, blobs, setAside);
    }

    /// <summary>Returns how many were dropped, and adds the needs of the others.</summary>
    private async Task<int> DropJobs(
        DateTimeOffset endedBy,
        HashSet<string> schedules,
        Needs needs,
        CancellationToken stop
    )
    {
        var old = new List<Ticket>();
        var inForce = new Dictionary<string, Ticket>();
        await foreach (var ticket in new TicketAudit(store, grains).Each(stop))
        {
            // A schedule's newest plan is the one in force, however old.
            if (ticket is { Tick.Schedule: var name, Status.Result: not null } && schedules.Contains(name))
                inForce[name] = inForce.GetValueOrDefault(name)?.Submitted > ticket.Submitted ? inForce[name] : ticket;
            if (ticket.Ended <= endedBy)
                old.Add(ticket);
            else
                await needs.Add(ticket);
        }
        foreach (var ticket in inForce.Values.Where(old.Remove))
            await needs.Add(ticket);

        // In order of arrival, so that each call changes few pages of the history.
        var dropped = 0;
        foreach (var some in old.OrderBy(ticket => ticket.Submitted).Chunk(ForgottenAtOnce))
        {
            var gone = await grains.Queue().Forget(some);
            dropped += gone.Length;
            foreach (var ticket in some.Where(ticket => !gone.Contains(ticket.Id)))
                await needs.Add(ticket);
        }
        return dropped;
    }

    private async Task<int> DeleteUnneeded(string folder, Needs needs, DateTimeOffset before)
    {
        var unneeded = (await store.List(folder)).Where(key => !needs.Covers(key));
        var deleted = 0;
        await Parallel.ForEachAsync(unneeded, new ParallelOptions { MaxDegreeOfParallelism = AtOnce }, async (key, _) =>
        {
            if (await store.Delete(key, before))
                Interlocked.Increment(ref deleted);
        });
        return deleted;
    }
}
