using System.Net;
using RailGrid.Cli;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Clusters;

/// <summary>A farm of real processes on Azurite: one api node, and workers of one thread each.</summary>
internal sealed class Cluster : IDisposable
{
    public const string Token = "a-token-for-tests";
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("railgrid-azurite");
    private readonly int blobPort = FarmNode.FreePort(IPAddress.Loopback);
    private readonly int tablePort = FarmNode.FreePort(IPAddress.Loopback);
    private readonly List<Daemon> started = [];
    private readonly int apiPort = FarmNode.FreePort(IPAddress.Loopback);
    private readonly string[] options;
    private Daemon? azurite;
    private Daemon? api;

    private Cluster(string[] options) => this.options = options;

    /// <summary>Where <c>.ci/install</c> puts it.</summary>
    public static string Azurite { get; } =
        Path.Combine(Repository(), "artifacts", "azurite", "node_modules", "azurite", "dist", "src", "azurite.js");

    public string AccountKey { get; } = Convert.ToBase64String(Guid.NewGuid().ToByteArray());

    public string Url { get; private set; } = "";

    public RemoteFarm Farm { get; private set; } = null!;

    /// <summary>The live ones, by the name that the API gives them.</summary>
    public Dictionary<string, Daemon> Workers { get; } = [];

    /// <summary>Of each worker, if the storage is faulty.</summary>
    public Dictionary<string, Surroundings> Surroundings { get; } = [];

    /// <summary>The folder of the program for nodes that start from now on. Null for this one.</summary>
    public string? Build { get; set; }

    public string Log => string.Join("\n\n", started.Select(service => service.Log));

    /// <summary>Null unless the nodes reach their blobs through it.</summary>
    public FaultyStorage? Storage { get; private set; }

    public string StorageFolder => data.FullName;

    /// <summary>Of Azurite itself.</summary>
    public string Connection => ConnectionTo(blobPort, tablePort);

    /// <param name="options">For every node.</param>
    public static Task<Cluster> Start(int workers, params string[] options) => Start(workers, options, _ => { });

    public static Task<Cluster> StartWithFaultyStorage(int workers) =>
        Start(workers, [], cluster => cluster.Storage = new FaultyStorage(cluster.blobPort));

    public static Task<Cluster> StartOf(string? build, int workers) =>
        Start(workers, [], cluster => cluster.Build = build);

    public static string Repository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "RailGrid.sln")))
            folder = folder.Parent!;
        return folder.FullName;
    }

    /// <summary>Returns once the api node lists the workers.</summary>
    public async Task StartNodes(int workers)
    {
        StartApi();
        await AddWorkers(workers);
        Url = await api!.Says("Listening on ");
        Farm?.Dispose();
        Farm = new RemoteFarm(Url, Token);
        await Settle();
    }

    /// <summary>
    /// At the same address. One that is refused by the storage as it starts exits, and is started again.
    /// </summary>
    public async Task ReplaceApi()
    {
        await api!.Terminate();
        await Daemon.Until(
            () => Task.FromResult(api.HasExited ? StartApi() : api),
            node => node.Log.Contains("Listening on ")
        );
    }

    public async Task StopNodes()
    {
        await Task.WhenAll(started.Where(node => !node.HasExited).Select(node => node.Terminate()));
        Workers.Clear();
    }

    public async Task AddWorkers(int count)
    {
        var joining = new List<Task>();
        for (var added = 0; added < count; added++)
        {
            var port = FarmNode.FreePort(IPAddress.Loopback);
            var name = $"127.0.0.1:{port}";
            if (Storage is not null)
                Surroundings[name] = new Surroundings(Storage.Port, tablePort);
            var own = Surroundings.GetValueOrDefault(name);
            var worker = Serve(own, "--role", "worker", "--threads", "1", "--silo-port", $"{port}");
            Workers[name] = worker;
            joining.Add(worker.Says("Listening on "));
        }
        await Task.WhenAll(joining);
    }

    /// <summary>Waits until the farm lists the live workers, and no others.</summary>
    public Task<FarmLoad> Settle() =>
        Daemon.Until(
            () => Farm.Get<FarmLoad>("farm"),
            load => load.Silos.Select(silo => silo.Address).ToHashSet().SetEquals(Workers.Keys)
        );

    /// <summary>Returns once the farm has noticed, with the cause that it gives.</summary>
    public async Task<string?> SetHealth(string worker, Sickness sickness, bool isSick)
    {
        Surroundings[worker].Set(sickness, isSick);
        async Task<string?> Cause() =>
            Array.Find((await Farm.Get<FarmLoad>("farm")).Silos, silo => silo.Address == worker)?.Unwell;
        return await Daemon.Until(Cause, cause => isSick == cause is not null);
    }

    /// <summary>The worker, no longer counted as live.</summary>
    public Daemon Take(string worker)
    {
        if (!Workers.Remove(worker, out var service))
            throw new ArgumentException($"{worker} is not a live worker");
        return service;
    }

    public async Task StartStorage()
    {
        string[] quiet = ["--skipApiVersionCheck", "--disableTelemetry", "--silent"];
        string[] ports = ["--blobPort", $"{blobPort}", "--tablePort", $"{tablePort}", "--queuePort", "0"];
        var variables = new Dictionary<string, string?> { ["AZURITE_ACCOUNTS"] = $"railgrid:{AccountKey}" };
        azurite = new Daemon("node", [Azurite, .. quiet, "--location", data.FullName, .. ports], variables);
        await azurite.Says("Table service is successfully listening");
    }

    public Task StopStorage() => azurite!.Terminate();

    public Task<string> Upload(string scenario, params string[] settings)
    {
        var folder = new ScenarioFolder(scenario, settings, _ => { });
        folder.Read();
        return Farm.Upload(folder);
    }

    public async Task<JobView> Submit(string problem, string scenario, int seed, params string[] settings)
    {
        var request = new JobBody(problem, await Upload(scenario, settings), settings, Seed: seed);
        return await Farm.Send<JobView>(HttpMethod.Post, "jobs", request);
    }

    public Task<JobView> Until(JobView job, Func<JobView, bool> willDo) =>
        Daemon.Until(() => Farm.Get<JobView>($"jobs/{job.Id}"), now => willDo(now) || now.Ended is not null);

    public Task<JobView> Ended(JobView job) => Until(job, _ => false);

    public void Dispose()
    {
        Farm?.Dispose();
        started.ForEach(service => service.Dispose());
        foreach (var own in Surroundings.Values)
            own.Dispose();
        Storage?.Dispose();
        azurite?.Dispose();
        data.Delete(recursive: true);
    }

    private static async Task<Cluster> Start(int workers, string[] options, Action<Cluster> prepare)
    {
        var cluster = new Cluster(options);
        try
        {
            await cluster.StartStorage();
            prepare(cluster);
            await cluster.StartNodes(workers);
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    private string ConnectionTo(int blobs, int tables) =>
        $"DefaultEndpointsProtocol=http;AccountName=railgrid;AccountKey={AccountKey};"
        + $"BlobEndpoint=http://127.0.0.1:{blobs}/railgrid;"
        + $"TableEndpoint=http://127.0.0.1:{tables}/railgrid";

    private Daemon StartApi()
    {
        api = Serve(null, "--role", "api", "--urls", $"http://127.0.0.1:{apiPort}");
        return api;
    }

    private Daemon Serve(Surroundings? own, params string[] arguments)
    {
        var variables = new Dictionary<string, string?>
        {
            [ServerOptions.TokenVariable] = Token,
            [StorageAccount.Variable] = ConnectionTo(
                own?.Blobs.Port ?? Storage?.Port ?? blobPort,
                own?.Tables.Port ?? tablePort
            ),
            ["TMPDIR"] = own?.Scratch ?? Path.GetTempPath(),
        };
        var service = Daemon.RailGrid(["serve", .. arguments, .. options], variables, Build);
        started.Add(service);
        return service;
    }
}
