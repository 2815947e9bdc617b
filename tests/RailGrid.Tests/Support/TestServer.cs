using System.Net;
using System.Net.Http.Json;
using System.Text;
using RailGrid.Cli;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Tests;

/// <summary>A farm of one node inside the test's process, with a date that can be moved.</summary>
internal sealed class TestServer : TimeProvider, IAsyncDisposable
{
    /// <summary>Settings under which the example first-trains runs until it is cancelled.</summary>
    public static readonly string[] Endless =
    [
        "search.evaluations=2000000000",
        "search.patience=0",
        "search.epoch_evaluations=2000",
    ];
    private FarmServer? server;
    private HookedStore? store;

    public TempFolder State { get; init; } = new();

    /// <summary>Called with the verb and key of every call to the store, which it may hold up or fail.</summary>
    public Func<string, string, Task>? BeforeStoring { get; set; }

    public TimeSpan? Retention { get; init; }

    public int Threads { get; init; } = 1;

    public string? Token { get; init; }

    public SignInProvider? Provider { get; init; }

    /// <summary>0 for any that is free.</summary>
    public int Port { get; init; }

    public int MostQueued { get; init; } = 100;

    public TimeSpan Ahead { get; set; }

    public string Url => server!.Urls.First();

    public RemoteFarm Farm { get; private set; } = null!;

    /// <summary>Sends no token, and does not retry.</summary>
    public HttpClient Http { get; private set; } = null!;

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;

    public async Task<TestServer> Start()
    {
        store = new HookedStore(new FolderBlobStore(State.Root), (verb, key) => BeforeStoring?.Invoke(verb, key));
        server = await FarmServer.Start(
            new ServerOptions(
                ServerRole.All,
                [$"http://127.0.0.1:{Port}"],
                State.Root,
                Token,
                new FarmNode(null, Threads, IPAddress.Loopback),
                new QueueLimits(MostQueued, Retention),
                new UploadLimits(1 << 20, 4 << 20)
            )
            {
                Provider = Provider,
            },
            store,
            hold: null,
            this
        );
        Farm = new RemoteFarm(Url, Token);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"{Url}{Api.Root}/") };
        return this;
    }

    public async Task Stop()
    {
        Farm.Dispose();
        Http.Dispose();
        await server!.DisposeAsync();
    }

    /// <summary>From now on it can store nothing, as if its process had been killed.</summary>
    public void Die() => store!.IsCutOff = true;

    public async Task Restart()
    {
        await Stop();
        await Start();
    }

    /// <summary>The job of its one schedule a week later, on this file as the demand named counts.</summary>
    public async Task<JobView> NextWeek(string demand)
    {
        await Farm.Upload<DemandView>(HttpMethod.Put, "demand/counts", InputFile.At(demand));
        await Stop();
        Ahead += TimeSpan.FromDays(7);
        await Start();
        var schedules = await Daemon.Until(
            () => Farm.Get<ScheduleView[]>("schedules"),
            all => all[0].Next > GetUtcNow()
        );
        return await Ended((await Jobs($"schedule={schedules[0].Name}"))[0]);
    }

    /// <summary>Adds a user, and returns a token of theirs.</summary>
    public async Task<string> AddUser(string name, string role)
    {
        await Farm.Send<UserView>(HttpMethod.Put, $"users/{name}", new UserBody(role));
        return (await Farm.Send<TokenView>(HttpMethod.Put, $"users/{name}/tokens/first", new TokenBody())).Token!;
    }

    public Task<AuditView[]> Audit() => Farm.Get<AuditView[]>("audit?take=1000");

    public Task<JobView> Cancel(JobView job) => Farm.Send<JobView>(HttpMethod.Post, $"jobs/{job.Id}/cancel");

    public Task<JobView[]> Jobs(string query = "") => Farm.Get<JobView[]>($"jobs?{query}");

    public Task<Pruned> Prune(double days) => Farm.Send<Pruned>(HttpMethod.Post, "prune", new PruneBody(days));

    /// <summary>Waits until every ended job is in a page of the history.</summary>
    public Task Filed() =>
        Daemon.Until(
            () => new FolderBlobStore(State.Root).Load<QueueIndex>(QueueIndex.Key),
            index => index is { IsWhole: true, Live: [], Withdrawn: [] }
        );

    public Task<string> Upload(string example) => UploadFolder(Places.Example(example));

    public Task<string> UploadFolder(string path)
    {
        var folder = new ScenarioFolder(path, [], _ => { });
        folder.Read();
        return Farm.Upload(folder);
    }

    public Task<JobView> Submit(JobBody request) => Farm.Send<JobView>(HttpMethod.Post, "jobs", request);

    public Task<HttpResponseMessage> Post(string route, object body) =>
        Http.PostAsync(route, body as HttpContent ?? JsonContent.Create(body, options: Api.Json));

    public Task<JobView> Until(JobView job, Func<JobView, bool> willDo) =>
        Daemon.Until(() => Farm.Get<JobView>($"jobs/{job.Id}"), now => willDo(now) || now.Ended is not null);

    public Task<JobView> Ended(JobView job) => Until(job, _ => false);

    public async Task<string> Text(JobView job, string file) =>
        Encoding.UTF8.GetString(await Farm.Download($"jobs/{job.Id}/files/{file}"));

    public async ValueTask DisposeAsync()
    {
        await Stop();
        State.Dispose();
    }
}
