using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>One process of a farm that runs as a service: a silo, the API and console, or both.</summary>
internal sealed class FarmServer : IAsyncDisposable
{
    private static readonly TimeSpan LeaveWithin = TimeSpan.FromSeconds(25);
    private readonly WebApplication app;
    private readonly FileStream? hold;
    private bool leaving;

    private FarmServer(ServerOptions options, IBlobStore store, FileStream? hold, TimeProvider time)
    {
        this.hold = hold;

        // The empty builder reads no settings files or variables, so nothing but the options can open a port.
        var builder = WebApplication.CreateEmptyBuilder(
            new()
            {
                ApplicationName = typeof(FarmServer).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        if (options.Role == ServerRole.Api)
            options.Node.AddClient(builder);
        else
            options.Node.AddSilo(builder);
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(options.Urls)
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = options.Uploads.Bytes;
            });
        var place = options.Node.Account is null ? "the farm's state folder" : "the farm's storage";
        builder
            .Services.Configure<HostOptions>(host => host.ShutdownTimeout = LeaveWithin)
            .AddSingleton(known => new WatchedStore(store, place, known.GetRequiredService<ILogger<WatchedStore>>()))
            .AddSingleton<IBlobStore>(known => known.GetRequiredService<WatchedStore>())
            .AddSingleton<StorageProbe>()
            .AddSingleton(new FarmClock(time))
            .AddSingleton(options.Queue)
            .AddSingleton(options.Uploads)
            .AddSingleton<ReadingThreads>()
            .AddSingleton<ScenarioLibrary>()
            .AddSingleton<ResultExports>()
            .AddSingleton<WholeFeeds>()
            .AddSingleton<TickComparer>()
            .AddSingleton<Intake>()
            .AddSingleton<OpenPlans>()
            .AddSingleton<EditedJobs>()
            .AddSingleton<DerivedScenarios>()
            .AddSingleton<FollowerServices>()
            .AddSingleton<Pruner>();
        Api.AddTo(builder.Services);
        Access.AddTo(builder.Services, options);
        Observability.AddTo(builder, options.Role, () => Volatile.Read(ref leaving));

        app = builder.Build();
        app.Lifetime.ApplicationStopping.Register(() => Volatile.Write(ref leaving, true));
        app.Use(Problems.Answer);
        Access.Use(app, options);
        Probes.Map(app);
        if (options.Role == ServerRole.Worker)
            return;
        Api.Map(app);
        ConsolePages.Map(app, options);
    }

    public ICollection<string> Urls => app.Urls;

    /// <summary>Returns once the server takes jobs, or null if it was told to stop first.</summary>
    public static async Task<FarmServer?> Start(ServerOptions options, TimeProvider time)
    {
        options.Validate();
        return options.Node.Account is { } account
            ? await Start(options, await account.Open(), null, time)
            : await Start(options, new FolderBlobStore(options.State, durable: true), Hold(options.State), time);
    }

    /// <param name="hold">What keeps other farms from the store, if anything does.</param>
    public static async Task<FarmServer?> Start(
        ServerOptions options,
        IBlobStore store,
        FileStream? hold,
        TimeProvider time
    )
    {
        var server = new FarmServer(options, store, hold, time);
        try
        {
            await server.app.StartAsync();
            return server;
        }
        catch (Exception error)
        {
            var stopped = server.app.Lifetime.ApplicationStopping.IsCancellationRequested;
            await server.DisposeAsync();
            if (stopped)
                return null;
            throw new InputException(
                new("serve"),
                $"the server could not start: {error.GetBaseException().Message.TrimEnd('.')}",
                "Check that the ports of --urls, --silo-port and --gateway-port are free, "
                    + "and that the other silos can be reached"
            );
        }
    }

    /// <summary>Ends on SIGTERM or Ctrl-C, once jobs are checkpointed and the silo has left.</summary>
    public Task Serve() => app.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        if (!app.Lifetime.ApplicationStopped.IsCancellationRequested)
            await app.StopAsync();
        await app.DisposeAsync();
        hold?.Dispose();
    }

    /// <summary>Two farms on one folder would each run every job.</summary>
    private static FileStream Hold(string state) =>
        FolderLock.TryTake(state)
        ?? throw new InputException(
            new(state),
            "another server is using this folder",
            $"Give --state another, or set {StorageAccount.Variable} to form a cluster"
        );
}
