using System.Text;
using System.Text.RegularExpressions;

namespace RailGrid.Farm;

/// <summary>The ids and hashes of all that a prune must leave.</summary>
internal sealed partial class Needs(IBlobStore store)
{
    /// <summary>The records that cannot be made again.</summary>
    private static readonly string[] OfUsers =
    [
        Ticket.Folder,
        Schedule.Folder,
        StoredScenario.Folder,
        StoredDemand.Folder,
    ];
    private readonly HashSet<string> needed = [];

    /// <summary>Within a folder, the first word of a key says whose it is.</summary>
    public bool Covers(string key) => needed.Contains(key.Split('/')[1]);

    public void Add(params IEnumerable<string?> ids) => needed.UnionWith(ids.OfType<string>());

    public async Task Add(Ticket ticket)
    {
        Add(
            ticket.Request.Scenario,
            ticket.Demand,
            ticket.Previous,
            ticket.Feed,
            ticket.Comparison?.Report,
            ticket.Comparison?.Figures
        );
        await AddResult(ticket.Status);

        // A finished job needs only its result. Any other may go on from its inputs and checkpoints.
        if (ticket.Job is not null && ticket.Status is not { State: JobState.Finished, Holes: 0 })
            await Add(ticket.Job);
    }

    /// <summary>
    /// A record that was set aside may yet be mended, so all that it still names is kept. Returns how much is set
    /// aside.
    /// </summary>
    public async Task<int> AddSetAside()
    {
        var keys = await store.List(Damage.Folder);
        foreach (var key in keys.Where(key => OfUsers.Contains(key.Split('/')[1])))
            Add(Ids().Matches(Encoding.UTF8.GetString(await store.Read(key) ?? [])).Select(id => id.Value));
        return keys.Count;
    }

    [GeneratedRegex("[0-9a-f]{16,64}")]
    private static partial Regex Ids();

    private async Task AddResult(JobStatus status)
    {
        Add(status.Result, status.Parts);
        if (status.Parts is not null && await Read<ResultParts>(status.Parts) is { } list)
            Add(list.Parts.Select(part => part.Hash));
    }

    private async Task Add(JobRef job)
    {
        Add(job.Id);
        if (await store.Load<JobRecord>(JobRecord.KeyOf(job.Id)) is { } record)
            await AddResult(record.Status);
        if (job.IsSweep)
        {
            var points = (await Read<SweepSpec>(job.Id))?.Points ?? [];
            foreach (var point in points.Select(point => point.Job).OfType<JobRef>())
                await Add(point);
        }
        else if (await Read<JobSpec>(job.Id) is { } spec)
        {
            Add([spec.SearchKey(), .. spec.Inputs.Blobs()]);
        }
    }

    /// <summary>Null if it is damaged. What it named is then made again when it is asked for.</summary>
    private async Task<T?> Read<T>(string hash)
        where T : class, IRecord
    {
        try
        {
            return Records.Unpack<T>(await store.Get(hash));
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }
}
