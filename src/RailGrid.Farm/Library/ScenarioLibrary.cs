using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>An uploaded scenario.</summary>
/// <param name="Files">The hash of each file, by its name. They alone decide the id.</param>
/// <param name="Notes">What was assumed when it was made.</param>
/// <param name="MadeBy">Who first brought these files. Null if an earlier release stored them.</param>
/// <param name="Feed">The hash of the feed that it was imported from, if the farm has that.</param>
internal sealed record StoredScenario(
    string Id,
    string Name,
    int Stations,
    int Lines,
    DateTimeOffset Uploaded,
    Dictionary<string, string> Files,
    int Format = Records.Format,
    string[]? Notes = null,
    string? MadeBy = null,
    string? Feed = null
) : IRecord
{
    public const string Folder = "scenarios";
}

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
}

/// <summary>The scenarios and demand that users have uploaded, as the files that they sent.</summary>
internal sealed class ScenarioLibrary(IBlobStore store, ReadingThreads readers, FarmClock clock)
{
    /// <summary>Stores the files of a workspace, once they are seen to be a scenario.</summary>
    /// <param name="notes">What has been assumed so far. Its own warnings are added.</param>
    /// <param name="feed">As in <see cref="StoredScenario"/>.</param>
    public async Task<StoredScenario> Add(Workspace workspace, List<string> notes, string user, string? feed = null)
    {
        var (name, network) = await readers.Run(() =>
        {
            // The period may be left to a job's settings, so only what no setting can mend is refused here.
            var folder = Open(workspace, [], notes.Add);
            return (folder.Settings.Get(ScenarioSettings.Name) ?? "Unnamed scenario", folder.ReadNetwork());
        });
        var files = new Dictionary<string, string>();
        var paths = Directory.GetFiles(workspace.Root, "*", SearchOption.AllDirectories);
        foreach (var path in paths.Order(StringComparer.Ordinal))
            files[Path.GetRelativePath(workspace.Root, path).Replace('\\', '/')] = await store.PutFile(path);
        var scenario = new StoredScenario(
            ContentAddressing.ShortHash(string.Join('\n', files)),
            name,
            network.Stations.Length,
            network.Lines().Length,
            clock.Now,
            files,
            Notes: [.. notes.Distinct()]
        );
        var key = $"{StoredScenario.Folder}/{scenario.Id}";

        // The same files again, as a command line sends them, have lost the notes of their import.
        return await store.Update<StoredScenario>(key, held =>
            scenario with
            {
                Notes = scenario.Notes is [] ? held?.Notes : scenario.Notes,
                MadeBy = held?.MadeBy ?? user,
                Feed = feed ?? held?.Feed,
            }
        );
    }

    /// <summary>Returns the hash of a feed, once it is seen to be one.</summary>
    public async Task<string> StoreFeed(string path)
    {
        await readers.Run(() => new FeedFiles(path, ReadOptions.Quiet).Dispose());
        return await store.PutFile(path);
    }

    public Task<StoredScenario> GiveFeed(StoredScenario scenario, string feed) =>
        store.Update<StoredScenario>($"{StoredScenario.Folder}/{scenario.Id}", held =>
            (held ?? scenario) with
            {
                Feed = feed,
            }
        );

    /// <summary>Its stations are checked when a job meets it with a scenario.</summary>
    public async Task<StoredDemand> AddDemand(string name, string path, string user)
    {
        UserNames.Require(name, "the demand's name");
        await readers.Run(() =>
        {
            // Opening it checks its header.
            var file = InputFile.At(path, Demand.File);
            TableReader.Open(file, DemandReader.Shape, ReadOptions.Quiet).Dispose();
        });
        var demand = new StoredDemand(
            name,
            await store.PutFile(path),
            new FileInfo(path).Length,
            clock.Now,
            MadeBy: user
        );
        return await store.Update<StoredDemand>(UserNames.Key(StoredDemand.Folder, name), _ => demand);
    }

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
    public static ScenarioFolder Open(Workspace workspace, IEnumerable<string> overrides, Action<string> warn) =>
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
