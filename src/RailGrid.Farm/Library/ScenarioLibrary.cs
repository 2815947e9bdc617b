using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>The newest demand uploaded under a name.</summary>
internal sealed record StoredDemand(
    string Name,
    string Hash,
    long Bytes,
    DateTimeOffset Uploaded,
    int Format = Records.Format,
    string? MadeBy = null
) : IRecord
{
    public const string Folder = "demand";

    public string InWords() => $"“{Name}”, uploaded {Uploaded.UtcDateTime:yyyy-MM-dd HH:mm} UTC";
}

/// <summary>The scenarios and demand that users have uploaded, as the files that they sent.</summary>
internal sealed class ScenarioLibrary(IBlobStore store, ReadingThreads readers, FarmClock clock)
{
    /// <summary>Stores the files of a workspace, once they are seen to be a scenario.</summary>
    public async Task<StoredScenario> Add(Workspace workspace, ScenarioOrigin origin, string user) =>
        await Keep(await Draft(workspace, origin, user));

    /// <summary>A scenario that can be tried, but that the farm does not have until it is kept.</summary>
    public async Task<StoredScenario> Draft(Workspace workspace, ScenarioOrigin origin, string user)
    {
        var (name, network) = await readers.Run(() =>
        {
            // The period may be left to a job's settings, so only what no setting can mend is refused here.
            var folder = Open(workspace, [], warning => origin = origin.And(warning));
            return (folder.Settings.Get(ScenarioSettings.Name) ?? "Unnamed scenario", folder.ReadNetwork());
        });
        var files = new Dictionary<string, string>();
        var paths = Directory.GetFiles(workspace.Root, "*", SearchOption.AllDirectories);
        foreach (var path in paths.Order(StringComparer.Ordinal))
            files[Path.GetRelativePath(workspace.Root, path).Replace('\\', '/')] = await store.PutFile(path);
        Remark[] remarks = [.. origin.Remarks.DistinctBy(remark => WordsPart.Joined(remark.Parts))];
        return new StoredScenario(
            ContentAddressing.ShortHash(string.Join('\n', files)),
            name,
            network.Stations.Length,
            network.Lines().Length,
            clock.Now,
            files,
            Notes: Array.ConvertAll(remarks, remark => WordsPart.Joined(remark.Parts)),
            MadeBy: user,
            Feed: origin.Feed,
            Remarks: remarks,
            Title: origin.Title,
            DemandFrom: origin.DemandFrom,
            IsUnlisted: origin.IsUnlisted
        );
    }

    /// <summary>The same files again, as a command line sends them, have lost what was known of them.</summary>
    public Task<StoredScenario> Keep(StoredScenario draft) =>
        Change(draft, held =>
            draft with
            {
                Notes = draft.Notes is [] ? held.Notes : draft.Notes,
                Remarks = draft.Notes is [] ? held.Remarks : draft.Remarks,
                MadeBy = held.MadeBy ?? draft.MadeBy,
                Feed = draft.Feed ?? held.Feed,
                Title = held.IsUnlisted ? draft.Title : held.Title,
                DemandFrom = draft.DemandFrom ?? held.DemandFrom,
                IsUnlisted = draft.IsUnlisted && held.IsUnlisted,
            }
        );

    public Task<StoredScenario> Change(StoredScenario scenario, Func<StoredScenario, StoredScenario> change) =>
        store.Update<StoredScenario>($"{StoredScenario.Folder}/{scenario.Id}", held => change(held ?? scenario));

    /// <summary>Returns the hash of a feed, once it is seen to be one.</summary>
    public async Task<string> StoreFeed(string path)
    {
        await readers.Run(() => new FeedFiles(path, ReadOptions.Quiet).Dispose());
        return await store.PutFile(path);
    }

    /// <summary>Demand whose rows can be read. Its name is not yet taken, and its stations are not checked.</summary>
    public async Task<StoredDemand> DraftDemand(string name, InputFile file, string path, string user)
    {
        UserNames.Require(name, "the demand's name");
        await readers.Run(() => DemandReader.RequirePassengers(file));
        return new StoredDemand(name, await store.PutFile(path), new FileInfo(path).Length, clock.Now, MadeBy: user);
    }

    public Task<StoredDemand> Keep(StoredDemand draft) =>
        store.Update<StoredDemand>(UserNames.Key(StoredDemand.Folder, draft.Name), _ => draft);

    public async Task<StoredScenario> Scenario(string id)
    {
        var canBeKey = id.Length is > 0 and <= 64 && id.All(char.IsAsciiHexDigit);
        if (canBeKey && await store.Load<StoredScenario>($"{StoredScenario.Folder}/{id}") is { } scenario)
            return scenario;
        throw new InputException(
            new("scenario"),
            $"there is no scenario '{id}' on this farm",
            "Upload it, and give the id that comes back"
        );
    }

    public Task<StoredDemand?> NewestDemand(string name) =>
        store.Load<StoredDemand>(UserNames.Key(StoredDemand.Folder, name));

    /// <summary>Lays a scenario's files out, with other demand in place of its own if that is given.</summary>
    public async Task CheckOut(StoredScenario scenario, string? demand, Workspace workspace)
    {
        foreach (var (name, hash) in scenario.Files)
            await CheckOut(name, hash, workspace);
        if (demand is null)
            return;
        await CheckOut(Demand.File, demand, workspace);
        File.Delete(workspace.PathFor(Demand.Estimate.File));
    }

    /// <summary>Lays a scenario out for as long as some work on it takes.</summary>
    public async Task<T> Read<T>(StoredScenario scenario, Func<Workspace, T> work)
    {
        using var workspace = new Workspace();
        await CheckOut(scenario, demand: null, workspace);
        return await readers.Run(() => work(workspace));
    }

    /// <summary>Errors name files as the user knows them, and not by where the server put them.</summary>
    public static ScenarioFolder Open(Workspace workspace, IEnumerable<string> overrides, Action<Phrase> warn) =>
        new(workspace.Root, overrides, warn, uploaded: true);

    /// <summary>What was uploaded is all that the farm cannot make again by itself.</summary>
    public async Task CheckOut(string name, string hash, Workspace workspace)
    {
        try
        {
            await store.GetFile(hash, workspace.PathFor(name));
        }
        catch (DamagedBlobException)
        {
            throw new InputException(new(name), "the farm's copy of this file is damaged", "Upload it again");
        }
    }
}
