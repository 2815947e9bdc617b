namespace RailGrid.Farm;

/// <summary>Lets a sweep that is submitted again keep the points that it has finished, with their results.</summary>
internal static class FinishedPoints
{
    private const int ReadsAtOnce = 32;

    /// <summary>Returns the sweep to run: the new one, with the earlier one's job for each such point.</summary>
    public static async Task<JobRef> CarryOver(IBlobStore store, JobRef sweep, JobRef earlier)
    {
        // That of a sweep without holes may have been pruned.
        if (!await store.Renew(earlier.Id))
            return sweep;
        var spec = Records.Unpack<SweepSpec>(await store.Get(sweep.Id));
        SweepPoint[] before;
        try
        {
            before = Records.Unpack<SweepSpec>(await store.Get(earlier.Id)).Points;
        }
        catch (DamagedBlobException)
        {
            return sweep;
        }

        var points = new List<SweepPoint>();
        async Task<SweepPoint> Choose(SweepPoint point, int index) =>
            before.ElementAtOrDefault(index) is { Job: { } job } old
            && old.Values.SequenceEqual(point.Values)
            && await IsWhole(store, job)
                ? old
                : point;
        foreach (var some in spec.Points.Index().Chunk(ReadsAtOnce))
            points.AddRange(await Task.WhenAll(some.Select(point => Choose(point.Item, point.Index))));
        return sweep with { Id = await store.Put((spec with { Points = [.. points] }).Pack()) };
    }

    private static async Task<bool> IsWhole(IBlobStore store, JobRef job)
    {
        var record = await store.Load<JobRecord>(JobRecord.KeyOf(job.Id));
        if (record?.Status is not { State: JobState.Finished, Holes: 0 } status)
            return false;
        try
        {
            return await store.Renew(job.Id) && await (await StoredResult.Of(store, status)).Renew();
        }
        catch (DamagedBlobException)
        {
            return false;
        }
    }
}
